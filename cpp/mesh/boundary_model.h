#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "geometry/facets.h"
#include "geometry/locus.h"
#include "geometry/triangle.h"
#include "mesh/membership.h"
#include "mesh/shape.h"
#include "mesh/walls.h"

namespace meshwright {

/// A Shape as edits see it: what lets them remesh walls and keep them on their surfaces.
struct BoundaryModel {
  /// Triangles of one face that are alike in every set, so that any may stand in for any other.
  struct Sheet {
    Index face = 0;
    std::array<int32_t, 2> regions{};                ///< Behind, and in front if there is one.
    std::array<std::vector<uint32_t>, 2> face_sets;  ///< Of the front side and of the back.
    std::optional<Group> shell;                      ///< Of the surface elements that cover it.
    bool is_shell_reversed = false;
    Group nodes{};  ///< The sets that hold all its nodes.
  };

  struct SiteData {
    int dimension = 3;
    Locus locus;
    /// One for the inside of a sheet, several for a border between sheets, and none for a point
    /// where borders end. Ascending.
    std::vector<uint32_t> sheets;
    std::optional<Group> line;  ///< Of the line elements along it.
    Group nodes{};
    bool is_faceted = false;  ///< On a free-form face.

    /// A border inside a face or beside a free-form one has no geometry of its own, so its nodes
    /// hold it in place.
    bool lets_nodes_slide() const {
      return sheets.size() == 1 ? dimension == 2 : !sheets.empty() && dimension == 1 && !is_faceted;
    }
  };

  struct FaceData {
    bool is_reversed = false;
    double tolerance = 0;
    double chord_limit = 0;  ///< How far an edge's middle may lie from the surface.
  };

  std::vector<Surface> surfaces;  ///< By face. Resizing changes them.
  std::vector<FaceData> faces;
  std::vector<std::shared_ptr<Facets>> facets;  ///< What the free-form surfaces point to.
  std::vector<Sheet> sheets;
  std::vector<SiteData> sites{SiteData()};
  std::map<std::vector<uint32_t>, Site> sites_by_sheets;

  double edge_scale = 1;  ///< The mean edge on walls, over the size of its nodes.

  /// Takes a shape's faces. Edges may stray from each a little more than its worst edge does in the
  /// mesh, or by `tolerance`.
  void add_faces(const Shape& shape, const Mesh& mesh, double tolerance);

  const SiteData& site(Site site) const { return sites[static_cast<size_t>(site)]; }
  const Surface& surface_of(Wall wall) const { return surfaces[sheets[sheet_of(wall)].face]; }

  Vec3 project(Site where, const Vec3& point, double size) const {
    return where == Site::inner ? point : meet(surfaces, site(where).locus, point, size).point;
  }

  /// How far a locus may be missed. Faces that are known only roughly meet only roughly.
  double allowance(const Locus& locus, double size) const;

  /// How far an edge strays from a wall's surface, over what is allowed.
  double chord_error(Wall wall, const Vec3& a, const Vec3& b) const;

  /// How badly a triangle of a wall follows its surface, by chord error, arc and tilt. Up to 1 is
  /// as good as the input.
  double misfit(Wall wall, const Triangle& triangle) const;
};

}  // namespace meshwright
