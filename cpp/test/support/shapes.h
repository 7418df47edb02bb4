#pragma once

#include <algorithm>

#include "mesh/shape.h"

namespace meshwright {

/// A quarter of a tube around the z axis, with radii 4 and 10 and height 6, of unit cubes bent to
/// shape. With `two_regions` its lower third is region 2.
Mesh quarter_tube(bool two_regions = false);

/// The same mesh with a node in the middle of each edge.
Mesh with_straight_mid_nodes(const Mesh& mesh);

/// The sides of tetrahedra whose corners all have this height.
FaceSet sides_at_height(const Mesh& mesh, double z);

double area_of(const Mesh& mesh, const FaceSet& set);

template <class Test>
std::vector<Index> nodes_where(const Mesh& mesh, const Test& test) {
  std::vector<Index> nodes;
  for (Index node = 0; node < mesh.node_count(); ++node) {
    if (test(mesh.point(node))) nodes.push_back(node);
  }
  return nodes;
}

inline std::vector<Index> sorted_members(const Set& set) {
  std::vector<Index> members = set.members.to_vector();
  std::sort(members.begin(), members.end());
  return members;
}

}  // namespace meshwright
