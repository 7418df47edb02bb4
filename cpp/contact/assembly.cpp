#include "contact/assembly.h"

#include "base/parallel.h"
#include "base/sorted.h"
#include "contact/joining.h"
#include "contact/penetration.h"

namespace meshwright {
namespace {

double tolerance_for(const Skins& skins, std::optional<double> given) {
  double size = HUGE_VAL, shortest = HUGE_VAL, noise = 0;
  for (const Skins::Body& body : skins.bodies) {
    if (!body.tris.empty()) size = std::min(size, body.size);
    for (const Triangle& t : body.hull.triangles())
      shortest =
          std::min({shortest, distance(t[0], t[1]), distance(t[1], t[2]), distance(t[2], t[0])});
    for (const Index face : body.faces) {
      if (skins.model.surfaces[face].has_geometry())
        noise = std::max(noise, skins.model.faces[face].tolerance);
    }
  }
  if (given && !(*given <= 0.15 * size)) {
    fail(ErrorCode::bad_argument, "the contact tolerance is ", *given, "; it must be at most ",
         0.15 * size, ", since the finest body's triangles are about ", size, " long");
  }
  return std::max({given.value_or(std::min(1e-3 * size, 0.1 * shortest)), 2 * noise, 1e-7 * size});
}

float stretch_at_rest(const Mesh& mesh, Index element) {
  const Span<Index> n = element_at(mesh, element).nodes;
  return static_cast<float>(
      stretch(mesh.point(n[0]), mesh.point(n[1]), mesh.point(n[2]), mesh.point(n[3])));
}

/// A wall's corners, and then the mid-side node from each to the next.
using WallRows = std::pair<std::array<Row, 3>, std::array<Row, 3>>;

/// As the space sees a body's triangle, from its lowest row.
WallRows facing(const std::array<Row, 3>& rows, const std::array<Row, 3>& mids) {
  WallRows wall{{rows[0], rows[2], rows[1]}, {mids[2], mids[1], mids[0]}};
  const auto lowest = std::min_element(wall.first.begin(), wall.first.end()) - wall.first.begin();
  for (auto* each : {&wall.first, &wall.second}) {
    std::rotate(each->begin(), each->begin() + lowest, each->end());
  }
  return wall;
}

/// The corners of the walls that only the first list has. One with another mid-side node is
/// another wall, since the tetrahedra on it must take that node.
std::vector<std::array<Row, 3>> walls_only_in(const std::vector<WallRows>& first,
                                              const std::vector<WallRows>& second) {
  std::vector<std::array<Row, 3>> corners;
  for (const WallRows& wall : sorted_without(first, second)) corners.push_back(wall.first);
  return corners;
}

std::array<Row, 3> as_rows(const std::array<Index, 3>& nodes) {
  return {Row{nodes[0]}, Row{nodes[1]}, Row{nodes[2]}};
}

}  // namespace

Assembly::Assembly(const Context& context, Workpiece& work, Parted parted,
                   std::optional<double> tolerance, float floor)
    : work_(work),
      skins_(context, work, std::move(parted)),
      seam_(std::make_unique<Seam>(skins_, tolerance_for(skins_, tolerance))),
      lodging_(work, skins_),
      floor_(floor) {
  for_each_element(skins_.mesh, [&](Index element, const ElementView& view) {
    if (view.type > ElementType::tet10 || !work.elements().is_from_input(Row{element}) ||
        work.elements().traits(Row{element}).editable)
      return;
    stretches_.emplace_back(stretch_at_rest(skins_.mesh, element), element);
    stretch_sum_ += stretches_.back().first;
  });
  double sizes = 0, edges = 0;
  for (uint32_t n = 0; n < skins_.rows.size(); ++n) {
    const std::optional<Node> node = work.input_node(index_of(skins_.rows[Node{n}]));
    sizes += node ? work.tets().node(*node).size : 0;
    edges += node ? skins_.sizes[Node{n}] : 0;
  }
  if (edges > 0) size_per_edge_ = static_cast<float>(sizes / edges);
  join_twins(*seam_);
  // The space has these walls already.
  apply(context, [](Redraw) {});
  has_space_ = work.tets().tet_slots() > 0;
}

std::vector<Pose> Assembly::body_poses(const std::vector<Pose>& poses) const {
  std::vector<Pose> all;
  all.reserve(skins_.bodies.size());
  for (const Skins::Body& body : skins_.bodies)
    all.push_back(body.pose == kNoIndex ? Pose() : poses[body.pose]);
  return all;
}

bool Assembly::has_surface(uint32_t pose) const {
  return std::any_of(skins_.bodies.begin(), skins_.bodies.end(), [&](const Skins::Body& body) {
    return body.pose == pose && !body.tris.empty();
  });
}

bool Assembly::is_at_rest(const std::vector<Pose>& poses) const {
  const std::vector<Pose> all = body_poses(poses);
  for (size_t i = 0; i < touching_.size(); ++i) {
    const auto [a, b] = touching_[i];
    if (!agree(compose(inverse(all[a]), all[b]), relative_poses_[i],
               skins_.bodies[b].hull.tree().branch(0).box, 1e-9))
      return false;
  }
  return true;
}

void Assembly::carry(const std::vector<Pose>& poses) {
  std::vector<Pose> changes = body_poses(poses);
  for (size_t body = 0; body < changes.size(); ++body) {
    const Pose old = std::exchange(poses_[body], changes[body]);
    changes[body] = old == poses_[body] ? Pose() : compose(poses_[body], inverse(old));
  }
  lodging_.carry(changes);
}

void Assembly::check_path(const Context& context, const Path& path) const {
  for (size_t i = 1; i < path.size(); ++i)
    meshwright::check_path(context, skins_, body_poses(path[i - 1]), body_poses(path[i]));
}

void Assembly::plan(const Context& context, const std::vector<Pose>& poses) {
  seam_->reset(body_poses(poses));
  join_surfaces(context, *seam_);
}

void Assembly::look_ahead(const Context& context, Path path) {
  foreseen_.clear();
  if (!next_seam_) next_seam_ = std::make_unique<Seam>(skins_, tolerance());
  try {
    check_path(context, path);
    next_seam_->reset(body_poses(path.back()));
    join_surfaces(context, *next_seam_);
    foreseen_ = std::move(path);
  } catch (const Error& error) {
    if (error.code() == ErrorCode::aborted) throw;
  }
}

bool Assembly::take_foreseen(const Path& path) {
  if (std::exchange(foreseen_, {}) != path) return false;
  seam_.swap(next_seam_);
  return true;
}

double Assembly::clearance(const Vec3& point, double reach) const {
  double least = reach;
  for (size_t body = 0; body < poses_.size(); ++body) {
    const std::optional<Gap> gap = signed_gap(
        skins_.bodies[body].hull, seam_->at_rest(static_cast<uint32_t>(body), point), reach);
    if (gap) least = std::min(least, gap->distance);
  }
  return least;
}

/// Takes the seam's state for its own, and returns how the walls of the space differ from before.
WallChange Assembly::record_surface(const Losses& losses) {
  std::vector<WallRows> before, after;
  const auto list_walls = [&](std::vector<WallRows>& with, std::vector<WallRows>& without) {
    for (const NewTile& made : new_tiles_) {
      if (skins_.is_exposed({{}, made.back, made.front}))
        with.push_back(facing(made.rows, made.mids));
    }
    for (const Tri tri : covered_) {
      const Facet& facet = skins_.facets[index_of(tri)];
      if (!facet.is_inert) without.push_back(facing(as_rows(facet.nodes), as_rows(facet.mids)));
    }
  };
  if (has_space_) list_walls(before, after);
  covered_ = seam_->removed();
  sort_unique(covered_);
  new_tiles_.clear();
  touching_.clear();
  const TriMesh& mesh = seam_->mesh();
  for (const Tri tri : losses.added) {
    const auto& [n, back, front] = mesh.tile(tri);
    NewTile made{{}, {kNoRow, kNoRow, kNoRow}, back, front};
    for (size_t k = 0; k < 3; ++k) made.rows[k] = lodging_.row_of(n[k]);
    for (size_t k = 0; k < 3 && skins_.is_second_order; ++k) {
      made.mids[k] = lodging_.mid_between(made.rows[k], made.rows[(k + 1) % 3]);
    }
    new_tiles_.push_back(made);
  }
  if (!new_tiles_.empty()) touching_ = seam_->near_bodies;
  sort_unique(touching_);
  if (!has_space_) return {};

  list_walls(after, before);
  std::sort(before.begin(), before.end());
  std::sort(after.begin(), after.end());
  WallChange change{walls_only_in(before, after), walls_only_in(after, before), {}};
  const auto add_corner = [&](Node node) {
    float lengths = 0;
    bool is_solid = false;
    for (const Tri tri : mesh.fan(node)) {
      const Tile& tile = mesh.tile(tri);
      lengths += static_cast<float>(distance(mesh.point(node), mesh.point(tile.from(node)[1])));
      is_solid = is_solid || skins_.role(tile.back).is_solid() || tile.front != Wall::none;
    }
    const NodeData data{mesh.point(node),
                        size_per_edge_ * lengths / static_cast<float>(mesh.fan(node).size()), true,
                        true};
    change.corners.emplace(lodging_.row_of(node), WallChange::Corner{data, !is_solid});
  };
  for (const Tri tri : losses.added) {
    for (const Node node : mesh.tile(tri).nodes) {
      if (!skins_.is_input(node) && change.corners.count(lodging_.row_of(node)) == 0)
        add_corner(node);
    }
  }
  for (const auto& rows : change.gained) {
    for (const Row row : rows) {
      if (change.corners.count(row) == 0) add_corner(Node{skins_.input_to_node[index_of(row)]});
    }
  }
  return change;
}

double Assembly::apply(const Context& context, FunctionRef<void(Redraw)> move_space) {
  const Losses losses(*seam_);
  std::vector<Inlay> inlays = order_inlays(*seam_, losses);
  poses_.resize(skins_.bodies.size());
  for (uint32_t body = 0; body < poses_.size(); ++body) poses_[body] = seam_->pose(body);
  lodging_.begin(*seam_, losses);
  const WallChange change = record_surface(losses);
  relative_poses_.clear();
  for (const auto& [a, b] : touching_)
    relative_poses_.push_back(compose(inverse(poses_[a]), poses_[b]));

  const auto redraw = [&](const Strain& strain) {
    const auto is_lent = [&](Row row) { return lodging_.is_lent(row); };
    const auto mid_between = [&](Row a, Row b) { return lodging_.mid_between(a, b); };
    return redraw_space(
        context, work_, change, strain,
        [&](const Vec3& point, double reach) { return clearance(point, reach); },
        {{}, is_lent, mid_between, skins_.space_group}, marks_);
  };
  parallel_tasks(context, 1 + inlays.size(), [&](size_t task) {
    if (task == 0) return move_space(redraw);
    Inlay& inlay = inlays[task - 1];
    const auto old = std::find_if(inlays_.begin(), inlays_.end(), [&](const Inlay& each) {
      return each.order.tied() == inlay.order.tied();
    });
    if (old == inlays_.end()) return make_inlay(context, *seam_, losses, floor_, inlay);
    std::tie(inlay.hidden, inlay.inner_points, inlay.tets, inlay.quality) =
        std::tie(old->hidden, old->inner_points, old->tets, old->quality);
  });
  inlays_ = std::move(inlays);
  inlay_rows_ = lodging_.finish(context, losses, inlays_);
  update_quality();
  list_contacts();
  return lodging_.added_volume();
}

void Assembly::update_quality() {
  QualityTotals totals{TetMesh::kVacant, stretch_sum_, stretches_.size()};
  for (const Inlay& inlay : inlays_) {
    totals.add(inlay.quality);
    totals.count -= inlay.hidden.size();
    for (const Index element : inlay.hidden) totals.sum -= stretch_at_rest(skins_.mesh, element);
  }
  for (size_t i = 0; i < stretches_.size(); ++i) {
    if (i == sorted_stretches_) {
      sorted_stretches_ = std::min(stretches_.size(), 2 * i + 256);
      std::partial_sort(stretches_.begin() + static_cast<ptrdiff_t>(i),
                        stretches_.begin() + static_cast<ptrdiff_t>(sorted_stretches_),
                        stretches_.end());
    }
    if (work_.elements().is_shelved(Row{stretches_[i].second})) continue;
    totals.min = std::min<double>(totals.min, stretches_[i].first);
    break;
  }
  work_.set_rider_quality(totals);
}

void Assembly::for_each_guest(FunctionRef<void(Row, uint32_t)> visit) const {
  for (const Lodging::GuestNode& node : lodging_.nodes()) {
    if (skins_.bodies[node.body].pose != kNoIndex) visit(node.row, skins_.bodies[node.body].pose);
  }
}

}  // namespace meshwright
