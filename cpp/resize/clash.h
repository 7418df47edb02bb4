#pragma once

#include <array>
#include <optional>
#include <set>
#include <vector>

#include "mesh/workpiece.h"

namespace meshwright {

/// Finds where the outer surface passes through itself. Positive volumes cannot show that, as when
/// a boss grows into the part above it.
class ClashFinder {
 public:
  struct Clash {
    std::array<Index, 2> faces;
    Vec3 point;
  };

  /// Faces that already touch in the input, as in an assembly, are let be. `watched`
  /// marks the faces whose triangles will move.
  ClashFinder(const Workpiece& work, const Shape& shape, std::vector<uint8_t> watched);

  /// `surfaces` are those that the nodes are on. Rims that cross give their face twice.
  std::optional<Clash> find(const Context& context, const std::vector<Surface>& surfaces);

 private:
  struct Piece {
    Triangle triangle;
    std::array<Row, 3> nodes;
    Index face;
  };

  Piece input_piece(size_t triangle) const;
  /// Of the watched ones among the first `moving` pieces, with any.
  std::vector<Clash> crossings(const Context& context, const std::vector<Piece>& pieces,
                               size_t moving) const;

  const Workpiece& work_;
  const Shape& shape_;
  std::vector<uint8_t> watched_;
  std::optional<std::set<std::array<Index, 2>>> touching_;  ///< Found at the first clash.
};

}  // namespace meshwright
