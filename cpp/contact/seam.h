#pragma once

#include <map>

#include "contact/skins.h"
#include "remesh/surface_editor.h"

namespace meshwright {

/// The bodies' surfaces at some poses, while they are being joined. It remembers what became of
/// the input's triangles and nodes, and can go back to them at the cost of what has changed.
class Seam {
 public:
  /// The input's triangles that a triangle still is, for what lies behind it and in front.
  using Origins = std::array<Tri, 2>;

  Seam(const Skins& skins, double tolerance);
  Seam(const Seam&) = delete;
  Seam& operator=(const Seam&) = delete;

  const Skins& skins() const { return skins_; }
  /// That of the skins, with each surface at its body's pose.
  const BoundaryModel& model() const { return model_; }
  const TriMesh& mesh() const { return editor_.mesh(); }
  SurfaceEditor& editor() { return editor_; }
  const SurfaceEditor& editor() const { return editor_; }
  double tolerance() const { return tolerance_; }
  const Pose& pose(uint32_t body) const { return poses_[body]; }

  Vec3 at_rest(uint32_t body, const Vec3& point) const { return inverses_[body](point); }

  /// The pairs of bodies that joining has looked at, and so may have changed.
  std::vector<std::array<uint32_t, 2>> near_bodies;

  /// Undoes all edits, and puts each body at its pose.
  void reset(const std::vector<Pose>& poses);

  uint32_t body_of(Tri tri) const { return skins_.role(mesh().tile(tri).back).body; }
  bool is_exposed(Tri tri) const {
    return mesh().is_alive(tri) && skins_.is_exposed(mesh().tile(tri));
  }
  bool has_body(const Tile& tile, uint32_t body) const;
  bool has_body(Node node, uint32_t body) const;
  bool has_edge(Node a, Node b, uint32_t body) const;
  /// Whether the triangle's face is analytic and passes within the tolerance of the point.
  bool is_on_face_of(const Tile& tile, const Vec3& point) const;

  /// Replaces `tris` by the living ones of a body within `reach` of a point, and some more.
  void find_near(uint32_t body, const Vec3& point, double reach, std::vector<Tri>& tris);

  /// The node that has taken this one's place.
  Node survivor(Node node) const;
  /// Makes two nodes at one place into one, and returns it.
  Node weld(Node a, Node b);
  /// Makes the triangles `kept` serve the body of `dropped` too, whose triangles cover the same.
  void bond(Span<Tri> kept, Span<Tri> dropped);

  Origins origins(Tri tri) const;
  bool is_intact(Tri tri) const { return origins(tri) != Origins{kNoTri, kNoTri}; }
  const std::vector<Tri>& removed() const { return removed_; }  ///< Of the input's.
  std::vector<Tri> added() const;                               ///< Those that live.
  /// Each node that is gone with its survivor, and whether its elements can just take that one.
  const std::map<Node, std::pair<Node, bool>>& welds() const { return welds_; }
  /// The nodes of a border between which a new node was put.
  std::optional<Edge> parents(Node node) const;

 private:
  struct Span32 {
    uint32_t first = 0;
    uint32_t count = 0;
  };

  void record(const SurfaceEdit& edit, Tri first);
  void place(uint32_t body);

  const Skins& skins_;
  BoundaryModel model_;
  SurfaceEditor editor_;
  double tolerance_;
  std::vector<Pose> poses_;
  std::vector<Pose> inverses_;
  std::vector<Tri> removed_;
  Table<Tri, Span32> successors_;
  std::vector<Origins> origins_;  ///< Of the new triangles.
  std::map<Node, std::pair<Node, bool>> welds_;
  std::map<Node, Edge> parents_;
  Marks<Tri> seen_;
  std::vector<Tri> pending_;
  SurfaceEdit edit_;
};

}  // namespace meshwright
