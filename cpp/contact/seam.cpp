#include "contact/seam.h"

namespace meshwright {
namespace {

TriMesh mesh_at_rest(const Skins& skins) {
  std::vector<Vec3> points(skins.rows.size());
  for (uint32_t n = 0; n < points.size(); ++n) points[n] = skins.rest(Node{n});
  return {points, skins.tiles};
}

SurfaceEditor::Traits traits_at_rest(const Skins& skins, Node node) {
  return {skins.sizes[node], skins.is_named[index_of(skins.rows[node])] != 0};
}

}  // namespace

Seam::Seam(const Skins& skins, double tolerance)
    : skins_(skins),
      model_(skins.model),
      editor_(mesh_at_rest(skins), model_, skins.loci.value(), skins.face_bodies),
      tolerance_(tolerance),
      poses_(skins.bodies.size()),
      inverses_(skins.bodies.size()) {
  for (uint32_t n = 0; n < skins.rows.size(); ++n)
    editor_.traits[Node{n}] = traits_at_rest(skins, Node{n});
  editor_.on_commit = [this](const SurfaceEdit& edit, Tri first) { record(edit, first); };
}

void Seam::reset(const std::vector<Pose>& poses) {
  editor_.mesh().rewind(removed_);
  editor_.forget_spare();
  for (const auto& weld : welds_) {
    if (skins_.is_input(weld.second.first))
      editor_.traits[weld.second.first] = traits_at_rest(skins_, weld.second.first);
  }
  removed_.clear();
  near_bodies.clear();
  origins_.clear();
  welds_.clear();
  parents_.clear();
  for (uint32_t body = 0; body < poses.size(); ++body) {
    if (!(std::exchange(poses_[body], poses[body]) == poses[body])) place(body);
  }
}

void Seam::place(uint32_t body) {
  const Pose& pose = poses_[body];
  inverses_[body] = inverse(pose);
  for (const Node node : skins_.bodies[body].nodes)
    editor_.mesh().set_point(node, pose(skins_.rest(node)));
  for (const Index face : skins_.bodies[body].faces) {
    const Surface& rest = skins_.shape.faces[face].surface;
    model_.surfaces[face].origin = pose(rest.origin);
    model_.surfaces[face].axis = pose.turn(rest.axis);
  }
}

void Seam::record(const SurfaceEdit& edit, Tri first) {
  successors_.extend(mesh().tri_slots());
  for (const Tri tri : edit.removed) {
    successors_[tri] = {index_of(first), static_cast<uint32_t>(edit.added.size())};
    if (skins_.is_input(tri)) removed_.push_back(tri);
  }
  origins_.resize(origins_.size() + edit.added.size(), {kNoTri, kNoTri});
  if (edit.parents) {
    const FaceNodes& nodes = edit.added[0].nodes;
    parents_.emplace(std::max({nodes[0], nodes[1], nodes[2]}), *edit.parents);
  }
}

bool Seam::has_body(const Tile& tile, uint32_t body) const {
  return skins_.role(tile.back).body == body ||
         (tile.front != Wall::none && skins_.role(tile.front).body == body);
}

bool Seam::has_body(Node node, uint32_t body) const { return has_edge(node, node, body); }

bool Seam::has_edge(Node a, Node b, uint32_t body) const {
  const Span<Tri> fan = mesh().fan(a);
  return std::any_of(fan.begin(), fan.end(), [&](Tri tri) {
    return mesh().tile(tri).has(b) && has_body(mesh().tile(tri), body);
  });
}

bool Seam::is_on_face_of(const Tile& tile, const Vec3& point) const {
  const Surface& surface = model_.surface_of(tile.back);
  return surface.has_geometry() && std::abs(surface.offset(point).distance) <= tolerance_;
}

void Seam::find_near(uint32_t body, const Vec3& point, double reach, std::vector<Tri>& tris) {
  const Skins::Body& own = skins_.bodies[body];
  const Vec3 at_rest = inverses_[body](point);
  tris.clear();
  seen_.reset(mesh().tri_slots());
  // A triangle's successors cover it, but stray from it as far as it does from its surface.
  const double wide = reach + own.sag;
  own.hull.tree().search({at_rest, at_rest}, wide * wide,
                         [&](uint32_t item) { pending_.push_back(own.tris[item]); });
  while (!pending_.empty()) {
    const Tri tri = pending_.back();
    pending_.pop_back();
    if (!seen_.insert(tri) ||
        squared_distance(box_of(mesh().triangle(tri)), {point, point}) > wide * wide)
      continue;
    if (mesh().is_alive(tri)) {
      if (has_body(mesh().tile(tri), body)) tris.push_back(tri);
      continue;
    }
    for (uint32_t i = 0; i < successors_[tri].count; ++i)
      pending_.push_back(Tri{successors_[tri].first + i});
  }
}

Node Seam::survivor(Node node) const {
  while (mesh().fan(node).empty()) {
    const auto found = welds_.find(node);
    if (found == welds_.end()) break;
    node = found->second.first;
  }
  return node;
}

Node Seam::weld(Node a, Node b) {
  const auto [kept, lost] = sorted_edge(a, b);
  // Beyond this, a flat element at the lost node could turn over.
  const bool is_same_place =
      distance(mesh().point(a), mesh().point(b)) <= 1e-6 * editor_.traits[lost].size;
  editor_.plan_substitution(lost, kept, edit_);
  const auto first = static_cast<uint32_t>(mesh().tri_slots());
  editor_.commit(edit_);
  for (uint32_t i = 0; i < edit_.removed.size(); ++i) {
    successors_[edit_.removed[i]] = {first + i, 1};
    if (is_same_place) origins_[first + i - skins_.tiles.size()] = origins(edit_.removed[i]);
  }
  editor_.traits[kept].kept = editor_.traits[kept].kept || editor_.traits[lost].kept;
  welds_.emplace(lost, std::pair(kept, is_same_place));
  return kept;
}

void Seam::bond(Span<Tri> kept, Span<Tri> dropped) {
  // The lower body is always behind, so that neighbouring overlaps have like triangles.
  const bool is_turned = body_of(dropped[0]) < body_of(kept[0]);
  const Wall back = mesh().tile((is_turned ? dropped : kept)[0]).back;
  const Wall front =
      wall_on(sheet_of(mesh().tile((is_turned ? kept : dropped)[0]).back), true, false);
  std::map<FaceNodes, Tri> same;
  edit_.clear();
  for (const Tri tri : dropped) {
    edit_.removed.push_back(tri);
    if (origins(tri)[0] != kNoTri)
      same.emplace(FaceKey(mesh().tile(tri).nodes).nodes, origins(tri)[0]);
  }
  for (const Tri tri : kept) {
    edit_.removed.push_back(tri);
    const auto [a, b, c] = mesh().tile(tri).nodes;
    edit_.added.push_back({is_turned ? FaceNodes{a, c, b} : FaceNodes{a, b, c}, back, front});
  }
  const size_t first = origins_.size();
  editor_.commit(edit_);
  for (size_t i = 0; i < kept.size(); ++i) {
    const auto found = same.find(FaceKey(mesh().tile(kept[i]).nodes).nodes);
    origins_[first + i] = {origins(kept[i])[0], found == same.end() ? kNoTri : found->second};
    if (is_turned) std::swap(origins_[first + i][0], origins_[first + i][1]);
    successors_[kept[i]] = {static_cast<uint32_t>(skins_.tiles.size() + first + i), 1};
  }
  for (const Tri tri : dropped) successors_[tri] = {};
}

Seam::Origins Seam::origins(Tri tri) const {
  if (!skins_.is_input(tri)) return origins_[index_of(tri) - skins_.tiles.size()];
  return {tri, mesh().tile(tri).front == Wall::none ? kNoTri : tri};
}

std::vector<Tri> Seam::added() const {
  std::vector<Tri> tris;
  for (size_t t = skins_.tiles.size(); t < mesh().tri_slots(); ++t) {
    if (mesh().is_alive(static_cast<Tri>(t))) tris.push_back(static_cast<Tri>(t));
  }
  return tris;
}

std::optional<Edge> Seam::parents(Node node) const {
  const auto found = parents_.find(node);
  return found == parents_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace meshwright
