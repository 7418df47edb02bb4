#pragma once

#include <array>
#include <optional>
#include <vector>

#include "mesh/tet_mesh.h"

namespace meshwright {

/// The triangles of some outer faces, and the walls that they end on. Its nodes go by their place
/// in the list that it was found for.
struct Lid {
  struct Facet {
    std::array<uint32_t, 3> nodes;  ///< Anticlockwise from outside.
    Wall wall;
  };
  struct RimEdge {
    std::array<uint32_t, 2> nodes;  ///< As its facet has them.
    Wall wall;                      ///< Beyond the edge.
  };

  std::vector<Facet> facets;
  std::vector<RimEdge> rim;
  /// Where each node would lie if the lid were lifted off it.
  std::vector<Site> sites_below;
};

/// `nodes` are all that lie on the faces that `faces` marks. Nothing if the faces cannot be lifted:
/// a wall at them is frozen or inside the solid, or reaches them at a single node.
std::optional<Lid> find_lid(const TetMesh& mesh, Span<Node> nodes,
                            const std::vector<uint8_t>& faces);

}  // namespace meshwright
