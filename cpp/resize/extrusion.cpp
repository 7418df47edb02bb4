#include "resize/extrusion.h"

#include "base/flat_map.h"
#include "mesh/node_shift.h"
#include "resize/columns.h"

namespace meshwright {
namespace {

/// Repair raises a few tetrahedra from this quality at little cost.
constexpr double kLeastQuality = 0.12;

/// A node of a column.
struct Rung {
  uint32_t column;
  size_t level;
};

/// Plans the layers folded flat, with each column's nodes at its foot. They so take their sets and
/// fields from there as any new node does, and carry them along when they are drawn out.
class Layers {
 public:
  Layers(const TetMesh& mesh, const Lid& lid, Span<Node> tops, std::vector<Column> columns)
      : mesh_(mesh), tops_(tops), columns_(std::move(columns)) {
    for (size_t i = 0; i < tops.size(); ++i) {
      const Site site = lid.sites_below[i];
      const bool is_kept = site != Site::inner && !mesh.model()->site(site).lets_nodes_slide();
      const NodeData data{mesh.point(tops[i]), mesh.node(tops[i]).size, false, is_kept, site};
      feet_.push_back(cavity_.add_node(data));
      for (size_t k = 2; k < columns_[i].points.size(); ++k) cavity_.add_node(data);
    }
  }

  /// False if a new triangle would not follow its wall, as where the lid sinks along it.
  bool add_walls(Span<Lid::RimEdge> rim) {
    bool fits = true;
    for (const Lid::RimEdge& edge : rim) {
      climb(edge.nodes, [&](const std::array<Rung, 2>& at, const Rung& next) {
        cavity_.new_walls.push_back({{node(at[0]), node(at[1]), node(next)}, edge.wall});
        const Triangle triangle{point(at[0]), point(at[1]), point(next)};
        fits = fits && mesh_.model()->misfit(edge.wall, triangle) <= 1;
      });
    }
    return fits;
  }

  QualityTotals add_tets(const Context& context, Span<Lid::Facet> facets) {
    QualityTotals totals;
    for (const Lid::Facet& facet : facets) {
      context.checkpoint();
      const auto [a, b, c] = facet.nodes;
      cavity_.new_walls.push_back({{tops_[a], tops_[b], tops_[c]}, facet.wall});
      climb(facet.nodes, [&](const std::array<Rung, 3>& at, const Rung& next) {
        cavity_.added.push_back({node(at[0]), node(at[1]), node(at[2]), node(next)});
        const double quality = stretch(point(at[0]), point(at[1]), point(at[2]), point(next));
        totals.add({quality, quality, 1});
      });
    }
    return totals;
  }

  /// Gives the tetrahedra at the lid the feet in its nodes' place, and seals the cavity.
  bool join(const std::vector<uint8_t>& faces) {
    FlatMap<Node, Node> top_to_foot(tops_.size());
    for (size_t i = 0; i < tops_.size(); ++i) top_to_foot.insert(tops_[i], feet_[i]);
    Marks<Tet> seen;
    seen.reset(mesh_.tet_slots());
    dropped_.reset(4 * mesh_.tet_slots());
    for (const Node top : tops_) {
      for (const Tet tet : mesh_.star(top)) {
        if (!seen.insert(tet)) continue;
        Corners corners = mesh_.corners(tet);
        for (Node& corner : corners) corner = top_to_foot.find(corner).value_or(corner);
        replace(tet, corners, faces);
      }
    }
    return seal_redrawn(mesh_, cavity_, dropped_) == Verdict::accepted;
  }

  std::vector<Tet> commit(const Context& context, Workpiece& work) const {
    Committed made = work.commit(cavity_);
    made.nodes.insert(made.nodes.end(), tops_.begin(), tops_.end());
    std::vector<Vec3> points;
    for (const Column& column : columns_)
      points.insert(points.end(), column.points.begin(), column.points.end() - 1);
    for (const Column& column : columns_) points.push_back(column.points.back());
    NodeShift shift;
    shift.begin(work, made.nodes, NodeShift::Fields::carried);
    shift.try_points(context, points);
    shift.accept();
    return std::move(made.tets);
  }

 private:
  bool is_top(const Rung& rung) const {
    return rung.level + 1 == columns_[rung.column].points.size();
  }
  const Vec3& point(const Rung& rung) const { return columns_[rung.column].points[rung.level]; }
  Node node(const Rung& rung) const {
    return is_top(rung) ? tops_[rung.column]
                        : Node{index_of(feet_[rung.column]) + static_cast<uint32_t>(rung.level)};
  }

  /// Goes up some columns, always by the lowest next node. Two columns thus have the same edges
  /// between them whichever others they are climbed with.
  template <size_t kCount, class Visit>
  void climb(const std::array<uint32_t, kCount>& columns, const Visit& visit) const {
    const auto rank = [&](const Rung& rung) {
      return std::pair(is_top(rung) ? HUGE_VAL : columns_[rung.column].shares[rung.level + 1],
                       rung.column);
    };
    std::array<Rung, kCount> at{};
    for (size_t k = 0; k < kCount; ++k) at[k].column = columns[k];
    while (true) {
      Rung& lowest = *std::min_element(
          at.begin(), at.end(), [&](const Rung& a, const Rung& b) { return rank(a) < rank(b); });
      if (is_top(lowest)) return;
      visit(at, Rung{lowest.column, lowest.level + 1});
      ++lowest.level;
    }
  }

  void replace(Tet tet, const Corners& corners, const std::vector<uint8_t>& faces) {
    cavity_.removed.push_back(tet);
    cavity_.added.push_back(corners);
    for (size_t k = 0; k < 4; ++k) {
      const Wall wall = mesh_.wall({tet, k});
      if (wall == Wall::none || face_of(corners, k) == mesh_.face({tet, k})) continue;
      dropped_.insert({tet, k});
      if (faces[mesh_.model()->sheets[sheet_of(wall)].face] == 0)
        cavity_.new_walls.push_back({face_of(corners, k), wall});
    }
  }

  const TetMesh& mesh_;
  Span<Node> tops_;
  std::vector<Column> columns_;
  std::vector<Node> feet_;  ///< Stand-ins. Those of the nodes above follow in order.
  Cavity cavity_;
  Marks<Side> dropped_;
};

}  // namespace

std::vector<Tet> extrude(const Context& context, Workpiece& work, const std::vector<uint8_t>& faces,
                         Span<Node> nodes, Span<Vec3> ends, double mean) {
  const TetMesh& mesh = work.tets();
  const std::optional<Lid> lid = find_lid(mesh, nodes, faces);
  if (!lid || lid->facets.empty()) return {};
  std::optional<std::vector<Column>> columns = plan_columns(mesh, *lid, nodes, ends);
  if (!columns) return {};
  Layers layers(mesh, *lid, nodes, std::move(*columns));
  if (!layers.add_walls(lid->rim)) return {};
  const QualityTotals quality = layers.add_tets(context, lid->facets);
  const bool is_good = quality.min >= kLeastQuality && quality.mean() >= mean;
  return is_good && layers.join(faces) ? layers.commit(context, work) : std::vector<Tet>();
}

}  // namespace meshwright
