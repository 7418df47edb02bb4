#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/lists.h"
#include "contact/parting.h"
#include "geometry/hull.h"
#include "mesh/loci.h"
#include "mesh/tri_mesh.h"
#include "mesh/workpiece.h"

namespace meshwright {

constexpr Tri kNoTri{kNoIndex};

/// The bodies as the input has them, which is where every contact starts from. Triangle k is
/// facet k, and its nodes are in the order of their rows.
struct Skins {
  /// In `is_named`, for a node of an element that is not made anew.
  static constexpr uint8_t kHeld = 2;

  struct Body : Cast::Body {
    Hull hull;
    std::vector<Tri> tris;  ///< Of the hull's triangles.
    std::vector<Node> nodes;
    std::vector<Index> faces;
    double size = 0;       ///< Its mean edge.
    double sag = 0;        ///< The most that its triangles stray from its faces.
    double thickness = 0;  ///< Twice its volume over its area.
  };

  /// What a sheet of `model` belongs to. Its first face sets are of the solids behind it, and its
  /// second of the space in front.
  struct Role {
    uint32_t body = 0;
    ElementType solid = ElementType::point1;  ///< What lies behind, if anything does.
    bool is_inert = false;

    bool is_solid() const { return solid != ElementType::point1; }
  };

  /// `work` must be of the parted mesh. Adds to its groups of nodes.
  Skins(const Context& context, Workpiece& work, Parted parted);

  const Role& role(Wall wall) const { return roles[sheet_of(wall)]; }
  const BoundaryModel::Sheet& sheet(Wall wall) const { return model.sheets[sheet_of(wall)]; }
  bool is_exposed(const Tile& tile) const {
    return tile.front == Wall::none && !role(tile.back).is_inert;
  }
  Tile tile(Tri tri) const { return tiles[index_of(tri)]; }
  bool is_input(Tri tri) const { return index_of(tri) < tiles.size(); }
  bool is_input(Node node) const { return index_of(node) < rows.size(); }
  Vec3 rest(Node node) const { return mesh.point(index_of(rows[node])); }

  /// The name of the region behind a sheet, or of a hollow body, or "wall".
  std::string part_name(Wall wall) const;
  /// Such as `body "rotor"`, `region "stator"` or `the wall`.
  std::string describe_part(Wall wall) const;

  /// The card that names an element, if one does.
  const std::string* card_naming(Index element) const;
  /// The card or the kind of element, other than a solid or a line, that needs a node; or empty.
  std::string holder_of(Index node) const;

  const Mesh& mesh;
  bool is_second_order = false;
  bool has_lines = false;
  bool has_inner_walls = false;
  Group space_group{};  ///< Of some tetrahedron of the space.
  std::map<Index, const std::string*> named_elements;
  std::vector<Body> bodies;
  std::vector<Facet> facets;
  std::vector<Tile> tiles;
  std::vector<Row> shells;  ///< By facet: the surface element on it, if any.
  Table<Node, Row> rows;
  Table<Node, uint32_t> node_bodies;
  Table<Node, float> sizes;
  std::vector<Index> input_to_node;
  std::vector<std::array<Node, 2>> twins;  ///< A copy and its original.
  std::vector<uint8_t> is_named;           ///< By input node: not 0 if it should stay as it is.
  std::vector<uint8_t> is_on_skin;         ///< By input node, mid-side ones too.
  std::vector<uint8_t> facet_sides;        ///< By element, a bit for the side opposite each corner.
  Lists<Index> node_elements;              ///< Of the bodies' solids, and of lines.

  Shape shape;
  std::optional<Loci> loci;
  BoundaryModel model;  ///< At rest.
  std::vector<Role> roles;
  std::vector<uint32_t> face_bodies;
};

}  // namespace meshwright
