#include "resize/deformer.h"

#include "base/parallel.h"
#include "mesh/wall_fan.h"
#include "resize/zone.h"

namespace meshwright {

Deformer::Deformer(const Workpiece& work, const std::vector<uint8_t>& changed, double depth)
    : work_(work), depth_(depth), held_(work.tets().node_slots(), 0) {
  for (const BoundaryModel::SiteData& site : work.tets().model()->sites) {
    const auto& faces = site.locus.surfaces;
    const bool moves =
        std::any_of(faces.begin(), faces.end(), [&](uint32_t face) { return changed[face] != 0; });
    changed_sites_.push_back(moves ? 1 : 0);
  }
}

void Deformer::hold(Node node) { held_[node] = 1; }

int Deformer::dimension_of(Node node) const {
  return work_.tets().model()->site(work_.tets().node(node).site).dimension;
}

std::vector<Node> Deformer::nodes_on_changed_faces() const {
  const TetMesh& mesh = work_.tets();
  std::vector<Node> nodes;
  for (uint32_t n = 0; n < mesh.node_slots(); ++n) {
    if (mesh.is_alive(Node{n}) && is_on_changed_face(Node{n})) nodes.push_back(Node{n});
  }
  return nodes;
}

void Deformer::find_region(const Context& context) {
  const TetMesh& mesh = work_.tets();
  field_.spread(context, mesh, nodes_on_changed_faces(), [&](const DistanceField::Entry& entry) {
    return entry.distance < std::max(depth_, 2.0 * mesh.node(entry.node).size);
  });
  std::vector<Node> region;
  region.reserve(field_.entries().size());
  for (const DistanceField::Entry& entry : field_.entries()) region.push_back(entry.node);
  set_region(context, region);
}

void Deformer::set_region(const Context& context, Span<Node> region) {
  const TetMesh& mesh = work_.tets();
  for (auto& [key, group] : groups_) group.nodes.clear();
  nodes_.clear();
  origins_.clear();
  places_.extend(mesh.node_slots());
  in_region_.reset(mesh.node_slots());
  double sizes = 0;
  std::vector<Group*> site_groups(changed_sites_.size(), nullptr);
  for (const Node node : region) {
    const NodeData& data = mesh.node(node);
    const BoundaryModel::SiteData& site = mesh.model()->site(data.site);
    if (!is_changed(data.site) && (is_held(node) || site.dimension == 0)) continue;
    places_[node] = static_cast<uint32_t>(nodes_.size());
    in_region_.insert(node);
    nodes_.push_back(node);
    origins_.push_back(data.point);
    sizes += data.size;
    Group*& group = site_groups[static_cast<size_t>(data.site)];
    if (group == nullptr) {
      group = &groups_[{site.dimension, site.locus.surfaces}];
      group->locus = &site.locus;
      group->dimension = site.dimension;
      group->is_changed = is_changed(data.site);
    }
    group->nodes.push_back(node);
  }
  layers_ = std::max(2.0, depth_ * static_cast<double>(nodes_.size()) / sizes);
  for (auto& [key, group] : groups_) {
    add_handles(group);
    if (group.dimension > 0) group.embedding.build(context, mesh, group.nodes, group.handles);
  }
}

void Deformer::add_handles(Group& group) {
  std::vector<Node> handles;
  const auto is_handle = [&](Node node) {
    return in_region_.contains(node) && dimension_of(node) < group.dimension;
  };
  if (group.dimension == 3) {
    std::copy_if(nodes_.begin(), nodes_.end(), std::back_inserter(handles), is_handle);
  } else {
    seen_.reset(work_.tets().node_slots());
    WallFan fan;
    for (const Node node : group.nodes) append_fan(work_.tets(), node, fan);
    for (const Blade& blade : fan) {
      for (const Node node : {blade.u, blade.v}) {
        if (is_handle(node) && seen_.insert(node)) handles.push_back(node);
      }
    }
  }
  group.handles = handles.size();
  group.nodes.insert(group.nodes.begin(), handles.begin(), handles.end());
}

std::optional<Deformer::Snag> Deformer::place(const Context& context,
                                              const std::vector<Surface>& from,
                                              const std::vector<Surface>& to, bool keep_offsets,
                                              std::vector<Vec3>& points) {
  const TetMesh& mesh = work_.tets();
  // With no repair to follow, a deep region needs a field that has converged.
  const bool is_deep = keep_offsets && layers_ > 7;
  const double momentum = std::min(is_deep ? 1 : 0.7, (layers_ - 2) / (layers_ + 2));
  points = origins_;
  std::vector<Vec3> carried, rest;
  std::vector<uint8_t> is_snagged;
  for (auto& entry : groups_) {
    Group& group = entry.second;
    const size_t count = group.nodes.size();
    // A changed face carries its nodes, and only what its rim does besides is spread over it.
    carried.assign(count, {});
    rest.assign(count, {});
    parallel_for(context, count, 256, [&](size_t i) {
      const uint32_t place = places_[group.nodes[i]];
      if (group.is_changed) {
        const double size = mesh.node(group.nodes[i]).size;
        carried[i] = carry_point(*group.locus, from, to, origins_[place], size).point -
                     meet(from, *group.locus, origins_[place], size).point;
      }
      if (i < group.handles) rest[i] = points[place] - origins_[place] - carried[i];
    });
    if (group.dimension > 0) {
      const double sweeps = group.dimension == 3 && !is_deep ? 4 + 3 * layers_ : 10 + 8 * layers_;
      group.embedding.relax(context, rest,
                            static_cast<int>(std::min(sweeps, is_deep ? 4000.0 : 400.0)), momentum);
    }

    is_snagged.assign(count, 0);
    parallel_for(context, count - group.handles, 256, [&](size_t k) {
      const size_t i = group.handles + k;
      const Node node = group.nodes[i];
      const double size = mesh.node(node).size;
      const Vec3 &origin = origins_[places_[node]], shift = carried[i] + rest[i];
      if (is_held(node)) {
        is_snagged[i] = norm(carried[i]) > 1e-7 * size ? 1 : 0;
      } else if (group.dimension == 3) {
        points[places_[node]] = origin + shift;
      } else if (group.is_changed || norm(shift) > 1e-9 * size) {
        const Meeting before = meet(from, *group.locus, origin, size);
        const Meeting after = meet(to, *group.locus, origin + shift, size);
        points[places_[node]] = keep_offsets ? origin + (after.point - before.point) : after.point;
        const double allowed = before.miss + mesh.model()->allowance(*group.locus, size);
        is_snagged[i] = after.miss <= allowed ? 0 : 1;
      }
    });
    const auto snagged = std::find(is_snagged.begin(), is_snagged.end(), 1);
    if (snagged != is_snagged.end()) {
      const Node node = group.nodes[static_cast<size_t>(snagged - is_snagged.begin())];
      return Snag{node, is_held(node)};
    }
  }
  return std::nullopt;
}

}  // namespace meshwright
