#pragma once

#include <optional>
#include <vector>

#include "mesh/loci.h"
#include "resize/design.h"

namespace meshwright {

/// Where a locus takes a point as the surfaces change from `from` to `to`: along with whichever of
/// its faces moves most, and then back onto all of them.
Meeting carry_point(const Locus& locus, const std::vector<Surface>& from,
                    const std::vector<Surface>& to, const Vec3& point, double scale);

/// The part of the mesh that an edit may touch.
struct Zone {
  double travel = 0;                 ///< The longest way that a changed face goes.
  double size = 0;                   ///< The typical edge of the changed faces.
  double depth = 0;                  ///< How far from them nodes give way.
  std::vector<uint8_t> is_editable;  ///< By element.
};

/// With `keep_topology` the zone does not depend on the edits' targets, so that the result is
/// smooth in them, unless it is to be `travels_deep` times as deep as the faces' way is long.
/// Throws `unsupported` if a changed face is on neither tetrahedra nor tri3.
Zone find_zone(const Context& context, const Mesh& mesh, const Shape& shape, const Design& design,
               const std::vector<uint8_t>& changed, bool keep_topology, double travels_deep = 0);

/// The few layers of tetrahedra at the changed faces, if those may suit `extrude`: they are outer
/// faces with ridges for rims, and all move out by two elements or more. Throws as `find_zone`
/// does, and `impossible` if the solid would grow by too many elements.
std::optional<Zone> find_rising_zone(const Context& context, const Mesh& mesh, const Shape& shape,
                                     const Design& design, const std::vector<uint8_t>& changed);

}  // namespace meshwright
