#pragma once

#include <vector>

#include "mesh/workpiece.h"

namespace meshwright {

/// Takes the faces that `faces` marks out of the solid in one go, and fills their way with layers
/// of new tetrahedra, which have the field values of where the faces were. Only the tetrahedra at
/// the faces are replaced. `nodes` are all that lie on the faces, and `ends` is where they go.
/// Returns the new tetrahedra. There are none, and the workpiece is of no more use, unless the
/// walls around the faces simply grow and the layers' mean quality is at least `mean`.
std::vector<Tet> extrude(const Context& context, Workpiece& work, const std::vector<uint8_t>& faces,
                         Span<Node> nodes, Span<Vec3> ends, double mean);

}  // namespace meshwright
