#pragma once

#include "mesh/workpiece_export.h"

namespace meshwright {

/// A mid-side node that has given way, with the corners of one of its tetrahedra.
struct Bend {
  Index node;
  Vec3 shift;
  std::array<Index, 4> corners;
};

/// Completes the points of an exported second-order mesh. A mid-side node of the input stays where
/// `points` has it if its edge has not moved or is on a frozen wall; any other goes on the true
/// surface or halfway along its edge. Then edges are bent until every Jacobian is positive, or it
/// throws `impossible`.
std::vector<Bend> place_mid_nodes(const Context& context, const Workpiece& work,
                                  const Numbering& nodes, const Numbering& elements,
                                  const Mesh& mesh, std::vector<double>& points);

/// Gives bent nodes the field values of their new places, by the slope between the corners.
void resample_bends(Span<Bend> bends, Mesh& mesh);

}  // namespace meshwright
