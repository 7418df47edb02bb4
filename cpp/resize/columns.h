#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "resize/lid.h"

namespace meshwright {

/// The nodes along the path of one node of a lid, from where it starts to where it ends.
struct Column {
  std::vector<double> shares;  ///< Of the path, from 0 to 1.
  std::vector<Vec3> points;
};

/// A node of a column.
struct Rung {
  uint32_t column;
  uint32_t level;
};

struct Columns {
  std::vector<Column> all;

  const Vec3& point(const Rung& rung) const { return all[rung.column].points[rung.level]; }
  bool is_top(const Rung& rung) const { return rung.level + 1 == all[rung.column].points.size(); }

  /// Goes up some columns, always by the lowest next node, and calls `visit(at, next)` for each
  /// step. Two columns thus have the same edges between them whichever others they are climbed
  /// with.
  template <size_t kCount, class Visit>
  void climb(const std::array<uint32_t, kCount>& columns, const Visit& visit) const {
    const auto rank = [&](const Rung& rung) {
      return std::pair(is_top(rung) ? HUGE_VAL : all[rung.column].shares[rung.level + 1],
                       rung.column);
    };
    std::array<Rung, kCount> at{};
    for (size_t k = 0; k < kCount; ++k) at[k].column = columns[k];
    while (true) {
      Rung& lowest = *std::min_element(
          at.begin(), at.end(), [&](const Rung& a, const Rung& b) { return rank(a) < rank(b); });
      if (is_top(lowest)) return;
      visit(at, Rung{lowest.column, lowest.level + 1});
      ++lowest.level;
    }
  }

  /// The part of a climb from one share of the way to another.
  Columns between(double from, double to) const;
};

/// Divides each path into steps about as long as the lid's edges there. Neighbours are staggered,
/// which makes the tetrahedra between them nearly those of a body-centred lattice. Nothing if a
/// path is too short for a step or leaves its wall, or if the lid's triangles change size.
std::optional<Columns> plan_columns(const Context& context, const TetMesh& mesh, const Lid& lid,
                                    Span<Node> nodes, Span<Vec3> ends);

}  // namespace meshwright
