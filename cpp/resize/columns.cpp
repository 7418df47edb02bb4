#include "resize/columns.h"

#include "base/small_vector.h"
#include "mesh/boundary_model.h"

namespace meshwright {
namespace {

// Steps, over the lid's edges. Inside, they give as many elements as the mesh has, within what
// keeps them well shaped: the lattice's own step is 1.06.
constexpr double kWallStep = 1.1;
constexpr double kLeastStep = 0.9;
constexpr double kMostStep = 1.65;
/// How much an edge of the lid may grow or shrink on the way.
constexpr double kMostGrowth = 1.2;
/// Columns stay staggered only if they have as many steps, so small differences are ignored.
constexpr double kLeastDifference = 1.4;

using Neighbours = std::vector<SmallVector<uint32_t, 8>>;

Neighbours neighbours_in(const Lid& lid) {
  Neighbours neighbours(lid.sites_below.size());
  for (const Lid::Facet& facet : lid.facets) {
    for (size_t k = 0; k < 3; ++k) neighbours[facet.nodes[k]].push_back(facet.nodes[(k + 1) % 3]);
  }
  for (const Lid::RimEdge& edge : lid.rim) neighbours[edge.nodes[1]].push_back(edge.nodes[0]);
  return neighbours;
}

/// 0, 1 or 2 for each node, different from its neighbours' where that can be. Nodes between two
/// that have theirs go first, since they have no choice.
std::vector<int> phases_of(const Neighbours& neighbours) {
  constexpr int kOpen = 3;
  std::vector<int> phases(neighbours.size(), kOpen);
  std::vector<uint32_t> settled(neighbours.size()), forced, reached;
  const auto settle = [&](uint32_t node) {
    if (phases[node] != kOpen) return;
    std::array<int, 4> uses{};
    for (const uint32_t other : neighbours[node]) {
      ++uses[static_cast<size_t>(phases[other])];
      if (++settled[other] <= 2) (settled[other] == 2 ? forced : reached).push_back(other);
    }
    phases[node] = static_cast<int>(std::min_element(uses.begin(), uses.end() - 1) - uses.begin());
  };
  size_t next_forced = 0, next_reached = 0;
  for (uint32_t seed = 0; seed < neighbours.size(); ++seed) {
    settle(seed);
    while (next_forced < forced.size() || next_reached < reached.size())
      settle(next_forced < forced.size() ? forced[next_forced++] : reached[next_reached++]);
  }
  return phases;
}

/// The mean edge at each node; nothing if one changes too much.
std::optional<std::vector<double>> spacings_of(const TetMesh& mesh, const Neighbours& neighbours,
                                               Span<Node> nodes, Span<Vec3> ends) {
  std::vector<double> spacings(nodes.size());
  for (size_t i = 0; i < nodes.size(); ++i) {
    for (const uint32_t other : neighbours[i]) {
      const double edge = distance(mesh.point(nodes[i]), mesh.point(nodes[other]));
      const double growth = distance(ends[i], ends[other]) / edge;
      if (!(std::max(growth, 1 / growth) <= kMostGrowth)) return std::nullopt;
      spacings[i] += edge / static_cast<double>(neighbours[i].size());
    }
  }
  return spacings;
}

double median(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// The size just under a node. On a wall it is smaller than inside.
double size_under(const TetMesh& mesh, Node node) {
  float size = 0;
  for (const Tet tet : mesh.star(node)) {
    for (const Node corner : mesh.corners(tet)) size = std::max(size, mesh.node(corner).size);
  }
  return size;
}

/// A step over a triangle makes three tetrahedra.
double inner_step(const TetMesh& mesh, const Lid& lid, Span<Node> nodes,
                  const std::vector<double>& spacings) {
  std::vector<double> steps;
  steps.reserve(lid.facets.size());
  for (const Lid::Facet& facet : lid.facets) {
    const auto [a, b, c] = facet.nodes;
    const Vec3& start = mesh.point(nodes[a]);
    const double area = norm(cross(mesh.point(nodes[b]) - start, mesh.point(nodes[c]) - start)) / 2;
    steps.push_back(3 * volume_for_size(size_under(mesh, nodes[a])) / (area * spacings[a]));
  }
  return std::clamp(median(std::move(steps)), kLeastStep, kMostStep);
}

/// Both ends are level, so the stagger sets in by halves.
std::vector<double> shares_of(size_t steps, int phase) {
  std::vector<double> shares(steps + 1);
  for (size_t k = 0; k <= steps; ++k) {
    const auto sixths = static_cast<double>(std::min({k, steps - k, size_t{2}})) * (phase - 1);
    shares[k] = (static_cast<double>(k) + sixths / 6) / static_cast<double>(steps);
  }
  return shares;
}

/// False if the wall at `site` does not reach all the way.
bool trace(const BoundaryModel& model, Site site, const NodeData& start, const Vec3& end,
           Column& column) {
  for (const double share : column.shares)
    column.points.push_back(start.point + (end - start.point) * share);
  column.points.back() = end;
  if (site == Site::inner) return true;
  const Locus& locus = model.site(site).locus;
  const double allowed = meet(model.surfaces, locus, start.point, start.size).miss +
                         model.allowance(locus, start.size);
  for (size_t k = 1; k + 1 < column.points.size(); ++k) {
    const Meeting on_wall = meet(model.surfaces, locus, column.points[k], start.size);
    if (!(on_wall.miss <= allowed)) return false;
    column.points[k] = on_wall.point;
  }
  return true;
}

}  // namespace

Columns Columns::between(double from, double to) const {
  Columns part;
  part.all.reserve(all.size());
  for (const auto& [shares, points] : all) {
    const auto first = std::upper_bound(shares.begin(), shares.end(), from) - 1;
    const auto end = std::upper_bound(first, shares.end(), to);
    part.all.push_back(
        {{first, end},
         {points.begin() + (first - shares.begin()), points.begin() + (end - shares.begin())}});
  }
  return part;
}

std::optional<Columns> plan_columns(const Context& context, const TetMesh& mesh, const Lid& lid,
                                    Span<Node> nodes, Span<Vec3> ends) {
  const Neighbours neighbours = neighbours_in(lid);
  const std::optional<std::vector<double>> spacings = spacings_of(mesh, neighbours, nodes, ends);
  if (!spacings) return std::nullopt;
  std::vector<double> lengths(nodes.size());
  for (size_t i = 0; i < nodes.size(); ++i)
    lengths[i] = distance(mesh.point(nodes[i]), ends[i]) / (*spacings)[i];
  const double usual = median(lengths), step = inner_step(mesh, lid, nodes, *spacings);
  const std::vector<int> phases = phases_of(neighbours);
  std::vector<Column> columns(nodes.size());
  for (size_t i = 0; i < nodes.size(); ++i) {
    context.checkpoint();
    const bool is_usual = std::max(lengths[i] / usual, usual / lengths[i]) < kLeastDifference;
    const double length = is_usual ? usual : lengths[i];
    const double steps = length / (lid.sites_below[i] == Site::inner ? step : kWallStep);
    if (!(steps >= 0.75)) return std::nullopt;
    columns[i].shares = shares_of(static_cast<size_t>(std::lround(steps)), phases[i]);
    if (!trace(*mesh.model(), lid.sites_below[i], mesh.node(nodes[i]), ends[i], columns[i]))
      return std::nullopt;
  }
  return Columns{std::move(columns)};
}

}  // namespace meshwright
