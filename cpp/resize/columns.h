#pragma once

#include <optional>
#include <vector>

#include "resize/lid.h"

namespace meshwright {

/// The nodes along the path of one node of a lid, from where it starts to where it ends.
struct Column {
  std::vector<double> shares;  ///< Of the path, from 0 to 1.
  std::vector<Vec3> points;
};

/// Divides each path into steps about as long as the lid's edges there. Neighbours are staggered,
/// which makes the tetrahedra between them nearly those of a body-centred lattice. Nothing if a
/// path is too short for a step or leaves its wall, or if the lid's triangles change size.
std::optional<std::vector<Column>> plan_columns(const TetMesh& mesh, const Lid& lid,
                                                Span<Node> nodes, Span<Vec3> ends);

}  // namespace meshwright
