#include "mesh/cavity.h"

#include "base/flat_map.h"
#include "base/small_vector.h"
#include "geometry/predicates.h"

namespace meshwright {
namespace {

/// Most cavities are flips of two to four tetrahedra.
constexpr size_t kFewLanes = 4;

/// The faces of a cavity, each with the removed and the added tetrahedron on either side of it.
class FaceTable {
 public:
  /// Indexed by `FaceKey::turned`. Values count sides from 1, with 0 for none.
  struct Face {
    FaceNodes nodes;
    std::array<uint32_t, 2> removed;
    std::array<uint32_t, 2> added;
    std::array<Wall, 2> declared;
    uint32_t is_on_wall;
  };

  explicit FaceTable(size_t tets) : slots_(capacity_for(tets), 0), is_large_(tets > 4096) {
    faces_.resize(4 * tets + 2);
  }

  /// Whether a face is new cannot be predicted, so it is always written after the last, and only
  /// counted if it is new. The one branch is for a clash, which the sparse table makes rare.
  Face& operator[](const FaceNodes& nodes) {
    const uint32_t hash = index_of(nodes[0]) * 0x9E3779B1U + index_of(nodes[1]) * 0x85EBCA77U +
                          index_of(nodes[2]) * 0xC2B2AE3DU;
    const size_t mask = slots_.size() - 1;
    faces_[count_ + 1] = {nodes, {0, 0}, {0, 0}, {Wall::none, Wall::none}, 0};
    // A table too large for the cache keeps the faces of neighbouring nodes together.
    const size_t first =
        is_large_ ? 47 * size_t{index_of(nodes[2])} + (hash >> 26) : hash >> 8 ^ hash >> 20;
    for (size_t at = first & mask;; at = (at + 1) & mask) {
      const uint32_t is_new = slots_[at] == 0 ? 1 : 0;
      const uint32_t place = slots_[at] + is_new * (count_ + 1);
      Face& face = faces_[place];
      const auto differs = [&](size_t k) { return index_of(face.nodes[k]) ^ index_of(nodes[k]); };
      if ((differs(0) | differs(1) | differs(2)) != 0) continue;
      slots_[at] = place;
      count_ += is_new;
      return face;
    }
  }

  Span<Face> faces() const { return {faces_.data() + 1, count_}; }

 private:
  static size_t capacity_for(size_t tets) {
    size_t capacity = 256;
    while (capacity < (tets <= 128 ? 32 : 8) * tets) capacity *= 2;
    return capacity;
  }

  SmallVector<uint32_t, 4096> slots_;
  SmallVector<Face, 512> faces_;
  uint32_t count_ = 0;
  bool is_large_;
};

struct FaceSide {
  const FaceTable::Face* face;
  bool turned;
};

/// Says what lies across the added sides of one face.
Verdict join_face(const TetMesh& mesh, const FaceTable::Face& face, Cavity& cavity) {
  std::array<Side, 2> old;
  std::array<Wall, 2> walls{};
  for (size_t at = 0; at < 2; ++at) {
    if (face.removed[at] == 0) continue;
    old[at] = Side(cavity.removed[(face.removed[at] - 1) / 4], (face.removed[at] - 1) % 4);
    walls[at] = mesh.wall(old[at]);
  }
  const size_t first = old[0].exists() || (!old[1].exists() && face.added[0] != 0) ? 0 : 1;
  const bool is_lone = old[0].exists() != old[1].exists();
  const int added = int{face.added[0] != 0} + int{face.added[1] != 0};
  const bool was_wall = walls[first] != Wall::none;
  if (is_lone && added == 1 && face.added[first] != 0) {
    cavity.joints[face.added[first] - 1] = {old[first], true, walls[first]};
    return Verdict::accepted;
  }
  if (is_lone && (added != 0 || mesh.across(old[first]).exists())) return Verdict::mismatched;
  if (added == 0) {
    if (face.declared[0] != Wall::none || face.declared[1] != Wall::none)
      return Verdict::mismatched;
    if (!was_wall || (!cavity.new_walls.empty() && !is_frozen(walls[first])))
      return Verdict::accepted;
    return is_lone ? Verdict::mismatched : Verdict::forbidden;
  }
  if (!was_wall) walls = face.declared;
  if (added == 1) {
    const size_t at = face.added[0] != 0 ? 0 : 1;
    if (was_wall || walls[at] == Wall::none || walls[1 - at] != Wall::none)
      return Verdict::mismatched;
    cavity.joints[face.added[at] - 1] = {Side(), true, walls[at]};
    return Verdict::accepted;
  }
  if ((walls[0] == Wall::none) != (walls[1] == Wall::none)) return Verdict::mismatched;
  for (size_t at = 0; at < 2; ++at) {
    const uint32_t other = face.added[1 - at] - 1;
    cavity.joints[face.added[at] - 1] = {Side(Tet{other / 4}, other % 4), false, walls[at]};
  }
  return Verdict::accepted;
}

/// Whether the face is on no wall, and the added tetrahedra bound it as the removed ones did.
bool is_plain(const FaceTable::Face& face) {
  const auto count = [](uint32_t side) { return side != 0 ? 1 : 0; };
  const int surplus =
      count(face.removed[0]) - count(face.removed[1]) - count(face.added[0]) + count(face.added[1]);
  return (surplus | count(face.is_on_wall)) == 0;
}

/// What `join_face` does for a plain face, with no branch.
Cavity::Joint plain_joint(const Cavity& cavity, const FaceTable::Face& face, size_t at) {
  const uint32_t other = face.added[1 - at];
  const bool is_outer = other == 0;
  const uint32_t side = (is_outer ? face.removed[at] : other) - 1;
  const Tet removed = cavity.removed[is_outer ? side / 4 : 0];
  return {Side(is_outer ? removed : Tet{side / 4}, side % 4), is_outer, Wall::none};
}

Verdict join_faces(const TetMesh& mesh, Cavity& cavity, const Marks<Side>* dropped = nullptr) {
  cavity.joints.resize(4 * cavity.added.size());
  const size_t size = cavity.removed.size() + cavity.added.size() + cavity.new_walls.size();
  if (size == 0) return Verdict::accepted;
  FaceTable table(size);
  uint32_t doubled = 0;
  for (uint32_t i = 0; i < 4 * cavity.removed.size(); ++i) {
    const Side side(cavity.removed[i / 4], i % 4);
    if (dropped != nullptr && dropped->contains(side)) continue;
    const FaceKey key(mesh.face(side));
    FaceTable::Face& face = table[key.nodes];
    doubled |= std::exchange(face.removed[key.turned], i + 1);
    face.is_on_wall |= mesh.is_wall(side) ? 1 : 0;
  }
  SmallVector<FaceSide, 256> added;
  added.resize(cavity.joints.size());
  for (uint32_t i = 0; i < added.size(); ++i) {
    const FaceKey key(face_of(cavity.added[i / 4], i % 4));
    FaceTable::Face& face = table[key.nodes];
    doubled |= std::exchange(face.added[key.turned], i + 1);
    added[i] = {&face, key.turned};
  }
  if (doubled != 0) return Verdict::mismatched;
  for (const Cavity::NewWall& wall : cavity.new_walls) {
    const FaceKey key(wall.face);
    FaceTable::Face& face = table[key.nodes];
    face.declared[key.turned] = wall.wall;
    face.is_on_wall = 1;
  }
  const bool is_filling = cavity.removed.empty();
  for (size_t i = 0; i < added.size() && !is_filling; ++i) {
    const auto [face, turned] = added[i];
    if (is_plain(*face)) cavity.joints[i] = plain_joint(cavity, *face, turned ? 1 : 0);
  }
  for (const FaceTable::Face& face : table.faces()) {
    if (is_plain(face) && !is_filling) continue;
    const Verdict verdict = join_face(mesh, face, cavity);
    if (verdict != Verdict::accepted) return verdict;
  }
  return Verdict::accepted;
}

bool is_added(const Cavity& cavity, Node a, Node b) {
  return std::any_of(cavity.added.begin(), cavity.added.end(), [&](const Corners& corners) {
    return has_corner(corners, a) && has_corner(corners, b);
  });
}

/// With the faces matched, a node that no added tetrahedron has lies inside the cavity.
bool find_removed_nodes(const TetMesh& mesh, Cavity& cavity) {
  auto& lost = cavity.removed_nodes;
  lost.clear();
  for (const Tet tet : cavity.removed) {
    for (const Node node : mesh.corners(tet)) {
      if (mesh.star(node).size() > cavity.removed.size() || mesh.star(node)[0] != tet) continue;
      if (is_added(cavity, node, node)) continue;
      if (mesh.node(node).kept) return false;
      lost.push_back(node);
    }
  }
  return true;
}

bool keeps_locked_edges(const TetMesh& mesh, const Cavity& cavity) {
  if (!mesh.has_locked_edges()) return true;
  for (const Tet tet : cavity.removed) {
    for (const auto& edge : kEdgeCorners) {
      const Node a = mesh.corners(tet)[edge[0]], b = mesh.corners(tet)[edge[1]];
      if (mesh.is_locked(a, b) && !is_added(cavity, a, b)) return false;
    }
  }
  return true;
}

/// On a curved wall, positive volumes do not rule out an edge that the mesh already has elsewhere.
bool makes_no_double_edge(const TetMesh& mesh, const Cavity& cavity) {
  const auto is_removed = [&](Tet tet) {
    return std::find(cavity.removed.begin(), cavity.removed.end(), tet) != cavity.removed.end();
  };
  for (const Cavity::NewWall& wall : cavity.new_walls) {
    for (size_t k = 0; k < 3; ++k) {
      const Node a = wall.face[k], b = wall.face[(k + 1) % 3];
      if (Cavity::is_new(a) || Cavity::is_new(b)) continue;
      bool inside = false, outside = false;
      for (const Tet tet : mesh.star(a)) {
        if (has_corner(mesh.corners(tet), b)) (is_removed(tet) ? inside : outside) = true;
      }
      if (outside && !inside) return false;
    }
  }
  return true;
}

bool find_reshaped(const TetMesh& mesh, Cavity& cavity) {
  auto& reshaped = cavity.reshaped;
  reshaped.clear();
  for (const Cavity::Move& move : cavity.moves) {
    if (mesh.node(move.node).pinned) return false;
    for (const Tet tet : mesh.star(move.node)) {
      const auto& removed = cavity.removed;
      if (std::find(removed.begin(), removed.end(), tet) == removed.end()) reshaped.push_back(tet);
    }
  }
  if (cavity.moves.size() > 1) {
    std::sort(reshaped.begin(), reshaped.end());
    reshaped.erase(std::unique(reshaped.begin(), reshaped.end()), reshaped.end());
  }
  return true;
}

bool measure_if_positive(const TetMesh& mesh, const Corners& corners, Cavity& cavity) {
  const Vec3 &a = cavity.point(mesh, corners[0]), &b = cavity.point(mesh, corners[1]);
  const Vec3 &c = cavity.point(mesh, corners[2]), &d = cavity.point(mesh, corners[3]);
  Vec3 u = b - a, v = c - a, w = d - a;
  if (mesh.is_warped()) {
    Warp sum{{}, {}};
    for (const Node node : corners) {
      sum = sum +
            (Cavity::is_new(node) ? cavity.new_warps[Cavity::new_index(node)] : mesh.warp(node));
    }
    for (Vec3* edge : {&u, &v, &w}) *edge = (sum * 0.25F)(*edge);
  }
  const auto quality = static_cast<float>(quality_by(mesh.objective(), u, v, w));
  cavity.qualities.push_back(quality);
  // Needles can have good angles, so only stretch vouches for a volume that rounding did not make.
  return mesh.objective() == Objective::stretch ? is_positive(quality, a, b, c, d)
                                                : quality > 0 && orientation(a, b, c, d) > 0;
}

/// `measure_if_positive` for all that a cavity adds and reshapes, by stretch and with no warp.
MESHWRIGHT_VECTORISED void measure_stretches(const TetMesh& mesh, Cavity& cavity) {
  const size_t added = cavity.added.size(), count = added + cavity.reshaped.size();
  cavity.qualities.resize(count);
  for (size_t start = 0; start < count; start += kFewLanes) {
    std::array<std::array<double, kFewLanes>, 9> edges;
    for (size_t lane = 0; lane < kFewLanes; ++lane) {
      const size_t i = std::min(start + lane, count - 1);
      const Corners& c = i < added ? cavity.added[i] : mesh.corners(cavity.reshaped[i - added]);
      const Vec3& origin = cavity.point(mesh, c[0]);
      for (size_t k = 0; k < 3; ++k) {
        const Vec3 edge = cavity.point(mesh, c[k + 1]) - origin;
        edges[3 * k][lane] = edge.x;
        edges[3 * k + 1][lane] = edge.y;
        edges[3 * k + 2][lane] = edge.z;
      }
    }
    std::array<float, kFewLanes> result;
    for (size_t lane = 0; lane < kFewLanes; ++lane) {
      const auto edge = [&](size_t k) {
        return Vec3{edges[3 * k][lane], edges[3 * k + 1][lane], edges[3 * k + 2][lane]};
      };
      result[lane] = static_cast<float>(stretch(edge(0), edge(1), edge(2)));
    }
    for (size_t lane = 0; lane < kFewLanes; ++lane)
      cavity.qualities[std::min(start + lane, count - 1)] = result[lane];
  }
}

bool measure_all_if_positive(const TetMesh& mesh, Cavity& cavity) {
  if (mesh.objective() == Objective::stretch && !mesh.is_warped()) {
    measure_stretches(mesh, cavity);
    // Rounding changes a stretch by far less than this.
    const auto is_sure = [](float quality) { return quality > 1e-3F; };
    if (std::all_of(cavity.qualities.begin(), cavity.qualities.end(), is_sure)) return true;
  }
  cavity.qualities.clear();
  for (const Corners& corners : cavity.added) {
    if (!measure_if_positive(mesh, corners, cavity)) return false;
  }
  return std::all_of(cavity.reshaped.begin(), cavity.reshaped.end(),
                     [&](Tet tet) { return measure_if_positive(mesh, mesh.corners(tet), cavity); });
}

void find_new_warps(const TetMesh& mesh, Cavity& cavity) {
  cavity.new_warps.clear();
  for (size_t i = 0; i < cavity.new_nodes.size() && mesh.is_warped(); ++i) {
    SmallVector<Node, 96> around;
    for (const Corners& corners : cavity.added) {
      const auto is_this = [&](Node node) {
        return Cavity::is_new(node) && Cavity::new_index(node) == i;
      };
      if (std::none_of(corners.begin(), corners.end(), is_this)) continue;
      for (const Node node : corners) {
        if (!Cavity::is_new(node)) around.push_back(node);
      }
    }
    cavity.new_warps.push_back(around.empty() ? mesh.mean_warp(mesh.corners(cavity.removed[0]))
                                              : mesh.mean_warp(around));
  }
}

}  // namespace

Verdict seal(const TetMesh& mesh, Cavity& cavity) {
  if (!find_reshaped(mesh, cavity)) return Verdict::forbidden;
  find_new_warps(mesh, cavity);
  if (!measure_all_if_positive(mesh, cavity)) return Verdict::inverted;
  const Verdict verdict = join_faces(mesh, cavity);
  if (verdict != Verdict::accepted) return verdict;
  if (!makes_no_double_edge(mesh, cavity)) return Verdict::mismatched;
  const bool allowed = find_removed_nodes(mesh, cavity) && keeps_locked_edges(mesh, cavity);
  return allowed ? Verdict::accepted : Verdict::forbidden;
}

Verdict seal_redrawn(const TetMesh& mesh, Cavity& cavity, const Marks<Side>& dropped) {
  cavity.reshaped.clear();
  cavity.qualities.clear();
  FlatMap<Node, bool> seen(cavity.added.size());
  for (const Corners& corners : cavity.added) {
    measure_if_positive(mesh, corners, cavity);
    for (const Node node : corners) seen.insert(node, true);
  }
  cavity.removed_nodes.clear();
  FlatMap<Tet, bool> is_removed(cavity.removed.size());
  for (const Tet tet : cavity.removed) is_removed.insert(tet, true);
  for (const Tet tet : cavity.removed) {
    for (const Node node : mesh.corners(tet)) {
      const Span<Tet> star = mesh.star(node);
      if (seen.insert(node, true) &&
          std::all_of(star.begin(), star.end(), [&](Tet each) { return is_removed.find(each); })) {
        cavity.removed_nodes.push_back(node);
      }
    }
  }
  const Verdict verdict = join_faces(mesh, cavity, &dropped);
  return verdict == Verdict::accepted && !keeps_locked_edges(mesh, cavity) ? Verdict::forbidden
                                                                           : verdict;
}

}  // namespace meshwright
