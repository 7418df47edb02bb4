#include "resize/extrusion.h"

#include "base/flat_map.h"
#include "base/sorted.h"
#include "mesh/node_shift.h"
#include "resize/columns.h"

namespace meshwright {
namespace {

/// Repair raises a few tetrahedra from this quality at little cost.
constexpr double kLeastQuality = 0.12;

/// False where a wall does not go on along the columns, as when the lid sinks along it.
bool walls_fit(const Context& context, const BoundaryModel& model, const Lid& lid,
               const Columns& columns) {
  bool fits = true;
  for (const Lid::RimEdge& edge : lid.rim) {
    context.checkpoint();
    columns.climb(edge.nodes, [&](const std::array<Rung, 2>& at, const Rung& next) {
      const Triangle triangle{columns.point(at[0]), columns.point(at[1]), columns.point(next)};
      fits = fits && model.misfit(edge.wall, triangle) <= 1;
    });
  }
  return fits;
}

QualityTotals quality_between(const Context& context, const Lid& lid, const Columns& columns) {
  QualityTotals totals;
  for (const Lid::Facet& facet : lid.facets) {
    context.checkpoint();
    columns.climb(facet.nodes, [&](const std::array<Rung, 3>& at, const Rung& next) {
      const double quality = stretch(columns.point(at[0]), columns.point(at[1]),
                                     columns.point(at[2]), columns.point(next));
      totals.add({quality, quality, 1});
    });
  }
  return totals;
}

/// Puts layers under a lid. They are committed folded flat, with each column's nodes at its foot.
/// So they take their sets and fields from there as any new node does, and are then drawn out.
class Lifter {
 public:
  Lifter(Workpiece& work, const Lid& lid, Span<Node> tops, const std::vector<uint8_t>& faces)
      : work_(work), mesh_(work.tets()), lid_(lid), tops_(tops), faces_(faces) {}

  /// The columns start at the lid. False if the tetrahedra at it may not be replaced.
  bool lift(const Context& context, const Columns& columns, std::vector<Tet>& made) {
    cavity_.clear();
    add_nodes(columns);
    add_layers(columns);
    replace_tets_at_lid();
    context.checkpoint();
    if (seal_redrawn(mesh_, cavity_, dropped_) != Verdict::accepted) return false;
    context.checkpoint();
    const Committed& committed = work_.commit(cavity_);
    made.insert(made.end(), committed.tets.begin(), committed.tets.end());
    draw_out(context, columns, committed.nodes);
    return true;
  }

 private:
  void add_nodes(const Columns& columns) {
    feet_.clear();
    for (size_t i = 0; i < tops_.size(); ++i) {
      const Site site = lid_.sites_below[i];
      const bool is_kept = site != Site::inner && !mesh_.model()->site(site).lets_nodes_slide();
      const NodeData data{mesh_.point(tops_[i]), mesh_.node(tops_[i]).size, false, is_kept, site};
      feet_.push_back(cavity_.add_node(data));
      for (size_t k = 2; k < columns.all[i].points.size(); ++k) cavity_.add_node(data);
    }
  }

  void add_layers(const Columns& columns) {
    const auto node = [&](const Rung& rung) {
      return columns.is_top(rung) ? tops_[rung.column]
                                  : Node{index_of(feet_[rung.column]) + rung.level};
    };
    for (const Lid::RimEdge& edge : lid_.rim) {
      columns.climb(edge.nodes, [&](const std::array<Rung, 2>& at, const Rung& next) {
        cavity_.new_walls.push_back({{node(at[0]), node(at[1]), node(next)}, edge.wall});
      });
    }
    for (const Lid::Facet& facet : lid_.facets) {
      const auto [a, b, c] = facet.nodes;
      cavity_.new_walls.push_back({{tops_[a], tops_[b], tops_[c]}, facet.wall});
      columns.climb(facet.nodes, [&](const std::array<Rung, 3>& at, const Rung& next) {
        cavity_.added.push_back({node(at[0]), node(at[1]), node(at[2]), node(next)});
      });
    }
  }

  /// They get the feet in place of the lid's nodes, which go up with its sets and loads.
  void replace_tets_at_lid() {
    FlatMap<Node, Node> top_to_foot(tops_.size());
    for (size_t i = 0; i < tops_.size(); ++i) top_to_foot.insert(tops_[i], feet_[i]);
    seen_.reset(mesh_.tet_slots());
    dropped_.reset(4 * mesh_.tet_slots());
    for (const Node top : tops_) {
      for (const Tet tet : mesh_.star(top)) {
        if (!seen_.insert(tet)) continue;
        Corners corners = mesh_.corners(tet);
        for (Node& corner : corners) corner = top_to_foot.find(corner).value_or(corner);
        replace(tet, corners);
      }
    }
  }

  void replace(Tet tet, const Corners& corners) {
    cavity_.removed.push_back(tet);
    cavity_.added.push_back(corners);
    for (size_t k = 0; k < 4; ++k) {
      const Wall wall = mesh_.wall({tet, k});
      if (wall == Wall::none || face_of(corners, k) == mesh_.face({tet, k})) continue;
      dropped_.insert({tet, k});
      if (faces_[mesh_.model()->sheets[sheet_of(wall)].face] == 0)
        cavity_.new_walls.push_back({face_of(corners, k), wall});
    }
  }

  void draw_out(const Context& context, const Columns& columns, std::vector<Node> nodes) {
    nodes.insert(nodes.end(), tops_.begin(), tops_.end());
    std::vector<Vec3> points;
    for (const Column& column : columns.all)
      points.insert(points.end(), column.points.begin(), column.points.end() - 1);
    for (const Column& column : columns.all) points.push_back(column.points.back());
    shift_.begin(work_, nodes, NodeShift::Fields::carried);
    shift_.try_points(context, points);
    shift_.accept();
  }

  Workpiece& work_;
  const TetMesh& mesh_;
  const Lid& lid_;
  Span<Node> tops_;
  const std::vector<uint8_t>& faces_;
  std::vector<Node> feet_;  ///< Stand-ins. Those of the nodes above follow in order.
  Cavity cavity_;
  Marks<Tet> seen_;
  Marks<Side> dropped_;
  NodeShift shift_;
};

/// A commit cannot be aborted, so many tetrahedra come in several slabs. Each replaces the last
/// one's top, and is a few steps high to make that worth it.
size_t slab_count(const Columns& columns, size_t tets) {
  size_t slabs = tets / 32768;
  for (const Column& column : columns.all) slabs = std::min(slabs, (column.points.size() - 1) / 4);
  return std::max<size_t>(slabs, 1);
}

}  // namespace

std::vector<Tet> extrude(const Context& context, Workpiece& work, const std::vector<uint8_t>& faces,
                         Span<Node> nodes, Span<Vec3> ends, double mean) {
  const TetMesh& mesh = work.tets();
  const std::optional<Lid> lid = find_lid(mesh, nodes, faces);
  if (!lid || lid->facets.empty()) return {};
  const std::optional<Columns> columns = plan_columns(context, mesh, *lid, nodes, ends);
  if (!columns || !walls_fit(context, *mesh.model(), *lid, *columns)) return {};
  const QualityTotals quality = quality_between(context, *lid, *columns);
  if (!(quality.min >= kLeastQuality && quality.mean() >= mean)) return {};

  Lifter lifter(work, *lid, nodes, faces);
  std::vector<Tet> made;
  const size_t slabs = slab_count(*columns, quality.count);
  const auto share = [&](size_t k) { return static_cast<double>(k) / static_cast<double>(slabs); };
  for (size_t k = 0; k < slabs; ++k) {
    if (!lifter.lift(context, columns->between(share(k), share(k + 1)), made)) return {};
    context.progress("resize", share(k + 1));
  }
  made.erase(std::remove_if(made.begin(), made.end(), [&](Tet tet) { return !mesh.is_alive(tet); }),
             made.end());
  sort_unique(made);
  return made;
}

}  // namespace meshwright
