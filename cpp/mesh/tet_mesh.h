#pragma once

#include <optional>
#include <vector>

#include "base/context.h"
#include "base/function_ref.h"
#include "base/simd.h"
#include "geometry/objective.h"
#include "geometry/warp.h"
#include "mesh/handles.h"
#include "mesh/stars.h"
#include "mesh/walls.h"

namespace meshwright {

struct BoundaryModel;
struct Cavity;

struct NodeData {
  Vec3 point;
  float size = 0;       ///< The edge length wanted here.
  bool pinned = false;  ///< Repair may not move it. Nodes of frozen walls are pinned.
  bool kept = false;    ///< Repair may not remove or smooth it. Every pinned node is kept.
  Site site = Site::inner;
};

/// The tetrahedra of a good unstructured mesh have this share of their size cubed.
constexpr double kVolumeOfUnitSize = 0.1;
inline double volume_for_size(double size) { return kVolumeOfUnitSize * size * size * size; }

/// Holds vacant slots. The common one never runs out, and is for a thread that edits alone.
enum class Account : uint32_t { common = 0 };

/// The slots that a commit filled, in the order of the cavity's lists, and the nodes that it freed.
struct Committed {
  std::vector<Tet> tets;
  std::vector<Node> nodes;
  std::vector<Node> removed_nodes;
};

/// Tetrahedra with their adjacency and cached quality. Connectivity changes only through `commit`.
/// A wall is the boundary, or an inner face marked as one. Edits keep its triangles, unless a
/// BoundaryModel says what surface they lie on.
class TetMesh {
 public:
  /// The quality of an empty slot: above that of any tetrahedron.
  static constexpr float kVacant = 2;

  /// Starts again from these nodes and tetrahedra, keeping the memory. Call `connect` or
  /// `set_across` next, and `set_quality`.
  void reset(Span<NodeData> nodes, size_t tets, FunctionRef<Corners(Tet)> corners_of);

  /// Finds each face's neighbour and makes a wall of the boundary. Returns two tetrahedra that
  /// have one face on the same side, if there are any.
  std::optional<std::array<Tet, 2>> connect(const Context& context);

  size_t node_slots() const { return nodes_.size(); }
  size_t tet_slots() const { return tets_.size(); }
  bool is_alive(Tet tet) const { return quality_[tet] != kVacant; }
  std::vector<Tet> living_tets() const;
  /// Flat or worse, by the exact test. The objective must be stretch.
  bool is_inverted(Tet tet) const;
  bool is_alive(Node node) const { return !stars_[node].empty(); }

  const NodeData& node(Node node) const { return nodes_[node]; }
  NodeData& node(Node node) { return nodes_[node]; }
  const Vec3& point(Node node) const { return nodes_[node].point; }
  Span<Tet> star(Node node) const { return stars_[node]; }

  const Corners& corners(Tet tet) const { return tets_[tet].corners; }
  Node apex(Side side) const { return corners(side.tet())[side.corner()]; }
  FaceNodes face(Side side) const { return face_of(corners(side.tet()), side.corner()); }
  Side across(Side side) const { return tets_[side.tet()].across[side.corner()]; }
  void set_across(Side side, Side other) { tets_[side.tet()].across[side.corner()] = other; }

  bool is_wall(Side side) const { return ((walls_[side.tet()] >> side.corner()) & 1U) != 0; }
  bool has_wall(Tet tet) const { return walls_[tet] != 0; }
  Wall wall(Side side) const {
    if (!is_wall(side)) return Wall::none;
    return model_ == nullptr ? Wall::frozen : wall_kinds_[side.tet()][side.corner()];
  }
  /// Freezes both sides of the face.
  void make_wall(Side side);
  /// Marks one side. Anything but `none` and `frozen` needs a model.
  void set_wall(Side side, Wall wall);
  void pin_frozen_walls();

  /// The model must outlive the mesh and its copies. Walls start frozen.
  void use_model(const BoundaryModel& model);
  const BoundaryModel* model() const { return model_; }

  void pin(Node node) { nodes_[node].pinned = nodes_[node].kept = true; }

  /// Edges that edits keep although they lie on no wall, such as beams. Their ends are pinned.
  void lock_edges(std::vector<Edge> edges);
  /// Its ends stay pinned.
  void unlock_edge(Node a, Node b);
  bool has_locked_edges() const { return !locked_edges_.empty(); }
  bool is_locked(Node a, Node b) const;

  float quality(Tet tet) const { return quality_[tet]; }
  void set_quality(Tet tet, float quality) { quality_[tet] = quality; }

  Objective objective() const { return objective_; }
  void set_objective(Objective objective) { objective_ = objective; }

  /// With warps, a tetrahedron is measured after the mean of its corners' warps.
  bool is_warped() const { return warps_.size() != 0; }
  Warp warp(Node node) const { return is_warped() ? warps_[node] : Warp(); }
  void set_warp(Node node, const Warp& warp) {
    warps_.extend(node_slots());
    warps_[node] = warp;
  }
  Warp mean_warp(Span<Node> nodes) const {
    Warp sum{{}, {}};
    for (const Node node : nodes) sum = sum + warps_[node];
    return sum * (1 / static_cast<float>(nodes.size()));
  }

  /// The squared length of a vector at a node, after its warp.
  double squared_length(Node node, const Vec3& v) const {
    return squared_norm(is_warped() ? warps_[node](v) : v);
  }
  double squared_length(const Edge& edge) const {
    const Vec3 along = point(edge[1]) - point(edge[0]);
    return squared_norm(is_warped() ? mean_warp(edge)(along) : along);
  }

  /// The quality of the tetrahedron with these edges from one corner, among these nodes.
  float measure(const Vec3& u, const Vec3& v, const Vec3& w, Span<Node> nodes) const {
    if (!is_warped()) return static_cast<float>(quality_by(objective_, u, v, w));
    const Warp warp = mean_warp(nodes);
    return static_cast<float>(quality_by(objective_, warp(u), warp(v), warp(w)));
  }
  /// The quality that a tetrahedron on these nodes has or would have.
  float measure(Node a, Node b, Node c, Node d) const {
    return measure(point(b) - point(a), point(c) - point(a), point(d) - point(a),
                   Corners{a, b, c, d});
  }
  /// The same if it is above `bar`, which is not negative; otherwise anything up to `bar`.
  float measure_above(float bar, Node a, Node b, Node c, Node d) const {
    const Vec3 u = point(b) - point(a), v = point(c) - point(a), w = point(d) - point(a);
    const bool is_plain = objective_ == Objective::stretch && !is_warped();
    return may_have_stretch(is_plain ? bar : 0, u, v, w) ? measure(u, v, w, Corners{a, b, c, d})
                                                         : 0;
  }
  /// `measure` for each of these tetrahedra, vectorised.
  void measure(Span<Tet> tets, float* qualities) const;

  double volume(Tet tet) const {
    const Corners& c = corners(tet);
    return tet_volume(point(c[0]), point(c[1]), point(c[2]), point(c[3]));
  }

  /// Loops over a region wait on memory more than they compute, so they ask ahead.
  void prefetch(Tet tet) const { meshwright::prefetch(&tets_[tet]); }
  void prefetch_star(Node node) const {
    const Span<Tet> tets = star(node);
    meshwright::prefetch(tets.data());
    meshwright::prefetch(tets.data() + tets.size());
  }

  /// The side that has these nodes anticlockwise from outside, if there is one.
  Side find_side(const FaceNodes& face) const;

  /// Applies a cavity that `seal` accepted, none of whose tetrahedra has changed since.
  /// Threads may commit at once if their cavities share no node and each uses its own account,
  /// which must afford the cavity.
  void commit(const Cavity& cavity, Committed& result, Account account = Account::common);

  void open(Account account);
  /// Gives an open account about this many vacant slots for tetrahedra, and some for nodes.
  void stock(Account account, size_t tets);
  bool can_afford(Account account, const Cavity& cavity) const;

 private:
  struct alignas(32) TetData {
    Corners corners{};
    std::array<Side, 4> across;
  };

  struct alignas(kCacheLine) Vacancies {
    std::vector<Node> nodes;
    std::vector<Tet> tets;
    std::vector<Side> outer_sides;  ///< Scratch of `commit`.
  };

  void add_node_slots(size_t count, std::vector<Node>& vacant);
  void add_tet_slots(size_t count, std::vector<Tet>& vacant);
  void leave_stars(Span<Tet> tets);
  void link(const Cavity& cavity, const Committed& result, Span<Side> outer_sides);

  Table<Node, NodeData> nodes_;
  Table<Tet, TetData> tets_;
  Table<Tet, float> quality_;
  Table<Tet, uint8_t> walls_;
  const BoundaryModel* model_ = nullptr;
  Table<Tet, std::array<Wall, 4>> wall_kinds_;  ///< Only with a model.
  Objective objective_ = Objective::stretch;
  Table<Node, Warp> warps_;
  Stars stars_;
  std::vector<Edge> locked_edges_;
  std::vector<Vacancies> accounts_ = std::vector<Vacancies>(1);
};

}  // namespace meshwright
