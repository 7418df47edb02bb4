#include "mesh/mid_placement.h"

#include "base/sorted.h"
#include "mesh/curving.h"
#include "mesh/wall_fan.h"

namespace meshwright {
namespace {

struct Spot {
  std::optional<Vec3> point;  ///< Nothing to leave it.
  MidFreedom freedom;
  bool is_reserve = false;  ///< Fixed on a wall that could be edited, unless nothing else helps.
};

/// How far a corner is from where the input had it; nothing for a new one.
std::optional<Vec3> shift_of(const Workpiece& work, Node node) {
  const Row row = work.row(node);
  if (!work.nodes().is_from_input(row)) return std::nullopt;
  return work.tets().point(node) - work.input().point(index_of(row));
}

/// The nodes that have taken the place of another body's, ascending.
std::vector<Row> stand_ins_of(const Workpiece& work) {
  std::vector<Row> rows;
  for (const auto& alias : work.guests().aliases) rows.push_back(alias.second);
  sort_unique(rows);
  return rows;
}

Spot spot_for(const Workpiece& work, const std::vector<Row>& stand_ins, Row mid, Node a, Node b,
              const Vec3& placed) {
  const TetMesh& mesh = work.tets();
  const auto shift_a = shift_of(work, a), shift_b = shift_of(work, b);
  const bool is_old = work.nodes().is_from_input(mid) && shift_a && shift_b;
  const auto is_inner = [&](Node node) {
    return !mesh.node(node).pinned && mesh.node(node).site == Site::inner;
  };
  const std::optional<Site> site =
      is_inner(a) || is_inner(b) ? Site::inner : site_of_edge(mesh, a, b);
  const Vec3 middle = (mesh.point(a) + mesh.point(b)) / 2;
  const bool is_still = is_old && *shift_a == Vec3{} && *shift_b == Vec3{};
  if (is_still && site == Site::inner) return {std::nullopt, MidFreedom::inner};
  if (is_still) return {std::nullopt, MidFreedom::fixed, site.has_value()};
  // A stand-in may have come with another body, so its shift says nothing of this edge's.
  const bool has_own_ends =
      !sorted_has(stand_ins, work.row(a)) && !sorted_has(stand_ins, work.row(b));
  if (site) {
    const double length = distance(mesh.point(a), mesh.point(b));
    Vec3 start = middle;
    // An old edge keeps its bend, so that the mesh goes smoothly to the input as its change
    // shrinks.
    if (is_old && has_own_ends && mesh.model() != nullptr) {
      const Vec3 old_a = mesh.point(a) - *shift_a, old_b = mesh.point(b) - *shift_b;
      const Vec3 bend = work.input().point(index_of(mid)) - (old_a + old_b) / 2;
      start += bend * (length / distance(old_a, old_b));
    }
    if (site == Site::inner) return {start, MidFreedom::inner};
    return {mesh.model()->project(*site, start, length), MidFreedom::surface};
  }
  // On a frozen wall or a locked edge. A body's nodes are placed already; others follow their ends.
  if (!is_old) return {middle, MidFreedom::fixed};
  if (!has_own_ends || placed != work.input().point(index_of(mid)))
    return {std::nullopt, MidFreedom::fixed};
  Vec3 point = placed + (*shift_a + *shift_b) / 2;
  if (mesh.model() != nullptr) {
    WallFan fan;
    append_fan(mesh, a, fan);
    const auto found = mesh.model()->sites_by_sheets.find(sheets_towards(fan, b));
    if (found != mesh.model()->sites_by_sheets.end()) {
      point = mesh.model()->project(found->second, point, distance(mesh.point(a), mesh.point(b)));
    }
  }
  return {point, MidFreedom::fixed};
}

/// Lets the bodies' own mid-side nodes give way in the elements that a contact has added a node to.
void loosen_at_seams(const Workpiece& work, const Numbering& nodes, Span<Index> tets,
                     std::vector<MidFreedom>& freedoms) {
  const auto is_guest = [&](Index node) { return work.guests().points.count(nodes.rows[node]); };
  for (size_t at = 0; at < tets.size() && !work.guests().points.empty(); at += 10) {
    if (std::none_of(&tets[at], &tets[at] + 10, is_guest)) continue;
    for (size_t k = 4; k < 10; ++k) {
      MidFreedom& freedom = freedoms[tets[at + k]];
      if (freedom == MidFreedom::fixed) freedom = MidFreedom::surface;
    }
  }
}

std::vector<Bend> bends_between(Span<Index> tets, std::vector<double> before,
                                const std::vector<double>& after) {
  std::vector<Bend> bends;
  for (size_t at = 0; at < tets.size(); at += 10) {
    for (size_t k = 4; k < 10; ++k) {
      const size_t x = size_t{3} * tets[at + k];
      const auto take = [&](size_t i) { return after[i] - std::exchange(before[i], after[i]); };
      const Vec3 shift{take(x), take(x + 1), take(x + 2)};
      if (shift == Vec3{}) continue;
      bends.push_back({tets[at + k], shift, {tets[at], tets[at + 1], tets[at + 2], tets[at + 3]}});
    }
  }
  return bends;
}

void resample_bend(const Mesh& mesh, const Bend& bend, size_t width, std::vector<double>& values) {
  const auto edge = [&](size_t k) {
    return mesh.point(bend.corners[1 + k % 3]) - mesh.point(bend.corners[0]);
  };
  const double volume = dot(edge(0), cross(edge(1), edge(2)));
  for (size_t c = 0; c < width; ++c) {
    const auto value = [&](size_t k) { return values[bend.corners[k] * width + c]; };
    double change = 0;
    for (size_t k = 0; k < 3; ++k)
      change +=
          (value(k + 1) - value(0)) * dot(bend.shift, cross(edge(k + 1), edge(k + 2))) / volume;
    if (std::isfinite(change)) values[bend.node * width + c] += change;
  }
}

}  // namespace

void resample_bends(Span<Bend> bends, Mesh& mesh) {
  for (Field& field : mesh.node_fields) {
    if (bends.empty() || field.transfer == Transfer::inherit) continue;
    std::vector<double> values = field.values.to_vector();
    for (const Bend& bend : bends) resample_bend(mesh, bend, field.components, values);
    field.values = std::move(values);
  }
}

std::vector<Bend> place_mid_nodes(const Context& context, const Workpiece& work,
                                  const Numbering& nodes, const Numbering& elements,
                                  const Mesh& mesh, std::vector<double>& points) {
  const TetMesh& tets = work.tets();
  std::vector<MidFreedom> freedoms(nodes.rows.size(), MidFreedom::fixed);
  std::vector<bool> is_done(nodes.rows.size());
  std::vector<size_t> reserves;
  const std::vector<Row> stand_ins = stand_ins_of(work);
  for (const auto& [row, point] : work.guests().points) {
    freedoms[nodes.row_to_index[row]] = point.freedom;
    is_done[nodes.row_to_index[row]] = true;
  }
  for (uint32_t t = 0; work.mids() != nullptr && t < tets.tet_slots(); ++t) {
    if (t % 16384 == 0) context.checkpoint();
    for (size_t e = 0; e < 6 && tets.is_alive(Tet{t}); ++e) {
      const Row mid = work.mids()->rows[Tet{t}][e];
      const size_t index = nodes.row_to_index[mid];
      if (index == kNoIndex) fail(ErrorCode::internal, "an edge has lost its mid-side node");
      if (is_done[index]) continue;
      is_done[index] = true;
      const Corners& corners = tets.corners(Tet{t});
      double* xyz = &points[3 * index];
      const Spot spot = spot_for(work, stand_ins, mid, corners[kEdgeCorners[e][0]],
                                 corners[kEdgeCorners[e][1]], {xyz[0], xyz[1], xyz[2]});
      freedoms[index] = spot.freedom;
      if (spot.is_reserve) reserves.push_back(index);
      for (int axis = 0; axis < 3 && spot.point; ++axis) xyz[axis] = (*spot.point)[axis];
    }
  }
  const size_t first = mesh.blocks[0].type == ElementType::tet10 ? 0 : mesh.blocks[0].size();
  const Block& block = mesh.blocks[first == 0 && mesh.blocks[0].type == ElementType::tet10 ? 0 : 1];
  std::vector<double> placed = points;
  std::optional<Index> bad = mend_curved_tets(context, block.nodes, freedoms, points);
  if (bad) {
    for (const size_t index : reserves) freedoms[index] = MidFreedom::surface;
    loosen_at_seams(work, nodes, block.nodes, freedoms);
    bad = mend_curved_tets(context, block.nodes, freedoms, points);
  }
  if (bad) {
    fail(ErrorCode::impossible, "element ", work.elements().id(elements.rows[first + *bad]),
         " cannot be given a positive Jacobian: the curved wall beside it bulges through it; "
         "refine that wall, or edit the mesh at first order");
  }
  return placed == points ? std::vector<Bend>()
                          : bends_between(block.nodes, std::move(placed), points);
}

}  // namespace meshwright
