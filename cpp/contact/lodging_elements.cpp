#include "base/sorted.h"
#include "contact/inlay_fields.h"
#include "contact/lodging.h"
#include "geometry/measures.h"

namespace meshwright {
namespace {

/// An inlay's hidden tetrahedra, at its body's pose. They have their own body's nodes, not aliases,
/// so that no value passes from one body to another.
Donors hidden_donors(const Context& context, const Skins& skins, const Inlay& inlay) {
  std::vector<Donors::Donor> donors;
  std::vector<Tetrahedron> points;
  for (const Index element : inlay.hidden) {
    const Span<Index> n = element_at(skins.mesh, element).nodes;
    donors.push_back({Row{element}, {Row{n[0]}, Row{n[1]}, Row{n[2]}, Row{n[3]}}});
    for (size_t k = 0; k < 4; ++k)
      (k == 0 ? points.emplace_back() : points.back())[k] =
          inlay.order.pose(skins.mesh.point(n[k]));
  }
  return {context, std::move(donors), points};
}

/// The nodes from one end of a split edge to the other, along borders; none if they are not joined.
std::vector<Node> chain_between(const SurfaceEditor& editor, Node from, Node to) {
  const TriMesh& mesh = editor.mesh();
  std::vector<Node> chain{from};
  SmallVector<Node, 8> ends;
  while (chain.back() != to) {
    const Vec3& here = mesh.point(chain.back());
    const auto turn = [&](Node node) {
      return degrees_between(mesh.point(node) - here, mesh.point(to) - here);
    };
    editor.borders_at(chain.back(), ends);
    const Node* next = std::min_element(ends.begin(), ends.end(),
                                        [&](Node a, Node b) { return turn(a) < turn(b); });
    if (ends.empty() || turn(*next) > 30 ||
        distance(mesh.point(*next), mesh.point(to)) >= distance(here, mesh.point(to)))
      return {};
    chain.push_back(*next);
  }
  return chain;
}

}  // namespace

void Lodging::add_inner_mids(const Inlay& inlay, SmallVector<Row, 10>& nodes, Group group) {
  const auto point = [&](Row row) {
    return work_.guests().points.count(row) != 0 || is_lent(row)
               ? point_of(row)
               : inlay.order.pose(skins_.mesh.point(index_of(row)));
  };
  for (const auto& edge : kEdgeCorners) {
    const Row a = nodes[edge[0]], b = nodes[edge[1]];
    Row mid = mid_between(a, b);
    if (mid == kNoRow) {
      const auto [entry, is_new] = inner_mids_.try_emplace(key_of(a, b));
      if (is_new)
        entry->second =
            lodge_mid(a, b, (point(a) + point(b)) / 2, group, inlay.order.body, MidFreedom::inner);
      mid = entry->second;
    }
    nodes.push_back(mid);
  }
}

std::vector<Row> Lodging::lodge_inlay(const Context& context, const Losses& losses,
                                      const Inlay& inlay) {
  Ledger &nodes = work_.nodes(), &elements = work_.elements();
  const Group first_group = elements.group(Row{inlay.hidden[0]});
  bool is_plain =
      nodes.columns().empty() && elements.columns().empty() && nodes.groups().size() == 1;
  for (const Index element : inlay.hidden) {
    is_plain = is_plain && elements.group(Row{element}) == first_group;
    const Span<Index> n = element_at(skins_.mesh, element).nodes;
    for (size_t k = 0; k < n.size(); ++k) {
      if (skins_.is_on_skin[n[k]] != 0) continue;
      maybe_lost_.push_back(Row{n[k]});
      if (k >= 4)
        inner_mids_.emplace(key_of(Row{losses.standing_for(n[kEdgeCorners[k - 4][0]])},
                                   Row{losses.standing_for(n[kEdgeCorners[k - 4][1]])}),
                            Row{n[k]});
    }
  }
  const std::optional<Donors> donors =
      is_plain ? std::nullopt : std::optional(hidden_donors(context, skins_, inlay));
  const auto common_group = [&](const std::array<Row, 4>& rows) {
    return nodes.groups().common(std::array{nodes.group(rows[0]), nodes.group(rows[1]),
                                            nodes.group(rows[2]), nodes.group(rows[3])});
  };

  std::vector<Row> own_rows;
  for (const Node node : inlay.seam_nodes) {
    own_rows.push_back(row_of(node));
    if (donors && sorted_has(unsampled_, own_rows.back()))
      donors->sample(nodes, own_rows.back(), seam_->mesh().point(node));
  }
  for (const Vec3& point : inlay.inner_points) {
    const Lodged lodged =
        lodge_node(point, donors ? common_group(donors->at(point).nodes) : Group{},
                   inlay.order.body, MidFreedom::fixed);
    own_rows.push_back(lodged.row);
    if (donors && lodged.is_new) donors->sample(nodes, lodged.row, point);
  }

  const size_t first_key = skins_.mesh.node_count();
  std::vector<Row> rows;
  std::vector<Tetrahedron> points;
  bool has_changed = false;
  for (const auto& keys : inlay.tets) {
    SmallVector<Row, 10> tet;
    Tetrahedron& at = points.emplace_back();
    for (size_t k = 0; k < 4; ++k) {
      tet.push_back(keys[k] < first_key ? Row{keys[k]} : own_rows[keys[k] - first_key]);
      at[k] = keys[k] < first_key && skins_.is_on_skin[keys[k]] == 0
                  ? inlay.order.pose(skins_.mesh.point(keys[k]))
                  : point_of(tet[k]);
    }
    const Donors::Donor* donor = donors ? &donors->at(centroid_of(at)) : nullptr;
    const Group group = donor != nullptr ? elements.group(donor->element) : first_group;
    if (elements.groups().traits(group).type == ElementType::tet10)
      add_inner_mids(inlay, tet, donor != nullptr ? common_group(donor->nodes) : Group{});
    used_.insert(used_.end(), tet.begin(), tet.end());
    const Lodged lodged = lodge_element(tet, group);
    rows.push_back(lodged.row);
    added_volume_ += lodged.is_new ? tet_volume(at[0], at[1], at[2], at[3]) : 0;
    has_changed = has_changed || lodged.is_new;
  }
  if (donors && has_changed && !elements.columns().empty()) donors->sample(elements, rows, points);
  return rows;
}

/// A surface or line element like the donor.
void Lodging::lodge_on_seam(Span<Node> corners, Row donor) {
  SmallVector<Row, 6> nodes;
  for (const Node node : corners) nodes.push_back(row_of(node));
  const auto count = static_cast<size_t>(shape_of(work_.elements().traits(donor).type).nodes);
  for (size_t k = 0; nodes.size() < count; ++k) {
    nodes.push_back(mid_between(nodes[k], nodes[(k + 1) % corners.size()]));
    if (nodes[nodes.size() - 1] == kNoRow)
      fail(ErrorCode::unsupported, "element ", work_.elements().id(donor),
           " is of second order, at a contact of solids that are not");
  }
  const Lodged lodged = lodge_element(nodes, work_.elements().group(donor));
  if (lodged.is_new) copy_values(work_.elements(), donor, lodged.row);
  heirs_.push_back({lodged.row, donor});
}

void Lodging::refresh_covered() {
  Ledger& elements = work_.elements();
  std::map<Group, Row> of_a_kind;
  for (const auto& [heir, donor] : heirs_) of_a_kind.emplace(elements.group(donor), heir);
  for (const Row row : covered_) {
    if (const auto found = of_a_kind.find(elements.group(row)); found != of_a_kind.end())
      copy_values(elements, found->second, row);
  }
  for (const auto& [heir, donor] : heirs_) copy_values(elements, heir, donor);
}

void Lodging::lodge_shells(const Losses& losses) {
  std::map<uint32_t, std::vector<Tri>> donors;
  for (const Tri tri : losses.tris) {
    if (skins_.shells[index_of(tri)] == kNoRow) continue;
    covered_.push_back(skins_.shells[index_of(tri)]);
    donors[sheet_of(skins_.tile(tri).back)].push_back(tri);
  }
  for (size_t i = 0; i < 2 * losses.added.size() && !donors.empty(); ++i) {
    const Tile& tile = seam_->mesh().tile(losses.added[i / 2]);
    const Wall wall = i % 2 == 0 ? tile.back : tile.front;
    if (wall == Wall::none || !skins_.sheet(wall).shell ||
        seam_->origins(losses.added[i / 2])[i % 2] != kNoTri)
      continue;
    const std::vector<Tri>& own = donors.at(sheet_of(wall));
    const auto gap = [&](Tri tri) {
      return squared_norm(seam_->mesh().triangle(tri)[0] - seam_->mesh().point(tile.nodes[0]));
    };
    const auto is_nearer = [&](Tri a, Tri b) { return gap(a) < gap(b); };
    const Tri donor = work_.elements().columns().empty()
                          ? own[0]
                          : *std::min_element(own.begin(), own.end(), is_nearer);
    FaceNodes corners = tile.nodes;
    if (is_back(wall) != skins_.sheet(wall).is_shell_reversed) std::swap(corners[1], corners[2]);
    lodge_on_seam(corners, skins_.shells[index_of(donor)]);
  }
}

void Lodging::lodge_lines(const Losses& losses, const std::vector<Inlay>& inlays) {
  if (!skins_.has_lines) return;
  std::vector<Index> lines;
  const auto add_lines_at = [&](Index node) {
    for (const Index element : skins_.node_elements[node]) {
      if (shape_of(element_at(skins_.mesh, element).type).dimension == 1) lines.push_back(element);
    }
  };
  for (const Tri tri : losses.tris)
    std::for_each(skins_.facets[index_of(tri)].nodes.begin(),
                  skins_.facets[index_of(tri)].nodes.end(), add_lines_at);
  for (const Inlay& inlay : inlays) {
    for (const Index element : inlay.hidden)
      std::for_each_n(element_at(skins_.mesh, element).nodes.begin(), 4, add_lines_at);
  }
  sort_unique(lines);
  for (const Index line : lines) {
    const Span<Index> nodes = element_at(skins_.mesh, line).nodes;
    const Index a = skins_.input_to_node[nodes[0]], b = skins_.input_to_node[nodes[1]];
    const bool is_on_seam = a != kNoIndex && b != kNoIndex && skins_.card_naming(line) == nullptr;
    const std::vector<Node> chain =
        is_on_seam
            ? chain_between(seam_->editor(), seam_->survivor(Node{a}), seam_->survivor(Node{b}))
            : std::vector<Node>();
    if (chain.size() < 3) {
      for (const Index node : nodes) used_.push_back(Row{node});
      continue;
    }
    covered_.push_back(Row{line});
    for (size_t i = 0; i + 1 < chain.size(); ++i) lodge_on_seam({&chain[i], 2}, Row{line});
  }
}

}  // namespace meshwright
