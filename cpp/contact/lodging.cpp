// The nodes of the seam, and the ledgers' books. Elements are in lodging_elements.cpp.

#include "contact/lodging.h"

#include <cstring>
#include <numeric>

#include "base/sorted.h"
#include "mesh/parts.h"

namespace meshwright {
namespace {

uint64_t mixed(uint64_t hash, uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15U;
  return hash ^ hash >> 29;
}

uint64_t hash_of(const Vec3& point) {
  std::array<uint64_t, 3> bits{};
  std::memcpy(bits.data(), &point, sizeof bits);
  return mixed(mixed(mixed(0, bits[0]), bits[1]), bits[2]);
}

uint64_t hash_of(const Guests::Nodes& nodes) {
  return mixed(mixed(0, uint64_t{index_of(nodes[0])} << 32 | index_of(nodes[1])),
               uint64_t{index_of(nodes[2])} << 32 | index_of(nodes[3]));
}

}  // namespace

Vec3 Lodging::point_of(Row row) const {
  const auto guest = work_.guests().points.find(row);
  return guest != work_.guests().points.end()
             ? guest->second.at
             : seam_->mesh().point(Node{skins_.input_to_node[index_of(row)]});
}

bool Lodging::is_lent(Row row) const {
  const Ledger& nodes = work_.nodes();
  if (nodes.is_from_input(row) || nodes.is_shelved(row))
    return skins_.is_on_skin[index_of(row)] != 0;
  return work_.guests().points.count(row) != 0;
}

Lodging::Lodged Lodging::lodge_node(const Vec3& point, Group group, uint32_t body,
                                    MidFreedom freedom, uint64_t sharers) {
  const uint64_t key = mixed(mixed(hash_of(point), body), sharers);
  const auto old = old_nodes_.find(key);
  const bool is_new = old == old_nodes_.end() ||
                      work_.guests().points.at(old->second).at != point ||
                      work_.nodes().group(old->second) != group;
  const Row row = is_new ? work_.nodes().add(group) : old->second;
  if (!is_new) old_nodes_.erase(old);
  work_.guests().points[row] = {point, freedom};
  nodes_.push_back({row, key, body});
  return {row, is_new};
}

Lodging::Lodged Lodging::lodge_element(Span<Row> nodes, Group group) {
  Guests::Nodes all;
  all.fill(kNoRow);
  std::copy(nodes.begin(), nodes.end(), all.begin());
  const auto old = old_elements_.find(hash_of(all));
  const bool is_new = old == old_elements_.end() ||
                      work_.guests().elements.at(old->second) != all ||
                      work_.elements().group(old->second) != group;
  const Row row = is_new ? work_.elements().add(group) : old->second;
  if (is_new) work_.guests().elements.emplace(row, all);
  if (!is_new) old_elements_.erase(old);
  elements_.push_back(row);
  return {row, is_new};
}

Group Lodging::sheet_group(Span<Tri> tris) {
  Groups& groups = work_.nodes().groups();
  Group group = groups.plain({});
  for (size_t i = 0; i < tris.size() && groups.size() > 1; ++i) {
    for (const Wall wall : {seam_->mesh().tile(tris[i]).back, seam_->mesh().tile(tris[i]).front}) {
      if (wall != Wall::none) group = groups.united(group, skins_.sheet(wall).nodes);
    }
  }
  return group;
}

/// The sets that hold both ends of the edge that a node was put on.
Group Lodging::border_group(Node node) {
  Groups& groups = work_.nodes().groups();
  if (skins_.is_input(node)) return work_.nodes().group(skins_.rows[node]);
  const std::optional<Edge> parents = seam_->parents(node);
  if (!parents || groups.size() == 1) return groups.plain({});
  if (const auto known = border_groups_.find(node); known != border_groups_.end())
    return known->second;
  const Group group =
      groups.common(std::array{border_group((*parents)[0]), border_group((*parents)[1])});
  return border_groups_[node] = group;
}

void Lodging::begin(const Seam& seam, const Losses& losses) {
  seam_ = &seam;
  old_nodes_.clear();
  old_elements_.clear();
  for (const GuestNode& node : std::exchange(nodes_, {})) {
    old_nodes_.emplace(node.key, node.row);
    leaving_nodes_.push_back(node.row);
  }
  leaving_elements_ = std::exchange(elements_, {});
  for (const Row row : leaving_elements_)
    old_elements_.emplace(hash_of(work_.guests().elements.at(row)), row);
  heirs_.clear();
  seam_rows_.clear();
  border_groups_.clear();
  seam_mids_.clear();
  inner_mids_.clear();
  for (std::vector<Row>* rows : {&unsampled_, &maybe_lost_, &used_, &covered_}) rows->clear();
  work_.guests().aliases.clear();
  work_.guests().memberships.clear();

  const TriMesh& mesh = seam_->mesh();
  Groups& groups = work_.nodes().groups();
  std::vector<Node> nodes;
  for (const Tri tri : losses.added)
    nodes.insert(nodes.end(), mesh.tile(tri).nodes.begin(), mesh.tile(tri).nodes.end());
  sort_unique(nodes);
  std::vector<uint32_t> bodies;
  for (const Node node : nodes) {
    const Group group = sheet_group(mesh.fan(node));
    if (skins_.is_input(node)) {
      if (group != groups.plain({}))
        work_.guests().memberships.emplace_back(skins_.rows[node], group);
      continue;
    }
    bodies.clear();
    for (const Tri tri : mesh.fan(node)) bodies.push_back(seam_->body_of(tri));
    sort_unique(bodies);
    const Lodged lodged = lodge_node(
        mesh.point(node), groups.united(group, border_group(node)), bodies[0], MidFreedom::fixed,
        std::accumulate(bodies.begin(), bodies.end(), uint64_t{0}, mixed));
    seam_rows_.emplace(node, lodged.row);
    if (lodged.is_new) unsampled_.push_back(lodged.row);
  }
  sort_unique(unsampled_);
  note_welds(losses);
  if (skins_.is_second_order) lodge_seam_mids(losses);
}

void Lodging::note_welds(const Losses& losses) {
  for (const Index node : losses.nodes) maybe_lost_.push_back(Row{node});
  for (const auto& weld : seam_->welds()) {
    const Node lost = weld.first, survivor = seam_->survivor(lost);
    if (seam_->mesh().fan(survivor).empty()) continue;
    if (skins_.is_input(lost)) {
      work_.guests().aliases.emplace_back(skins_.rows[lost], row_of(survivor));
    } else if (work_.nodes().groups().size() > 1) {
      work_.guests().memberships.emplace_back(row_of(survivor), border_group(lost));
    }
  }
}

Row Lodging::lodge_mid(Row a, Row b, const Vec3& point, Group group, uint32_t body,
                       MidFreedom freedom) {
  const Lodged lodged = lodge_node(point, group, body, freedom);
  if (lodged.is_new) new_mids_.push_back({lodged.row, a, b});
  return lodged.row;
}

Row Lodging::mid_between(Row a, Row b) const {
  if (a == kNoRow || b == kNoRow) return kNoRow;
  if (const auto found = seam_mids_.find(key_of(a, b)); found != seam_mids_.end())
    return found->second;
  const auto is_corner = [&](Row row) {
    return is_lent(row) && work_.guests().points.count(row) == 0;
  };
  if (!is_corner(a) || !is_corner(b)) return kNoRow;
  for (const Tri tri : seam_->mesh().fan(Node{skins_.input_to_node[index_of(a)]})) {
    for (size_t k = 0; k < 3 && skins_.is_input(tri); ++k) {
      const Facet& facet = skins_.facets[index_of(tri)];
      if (key_of(Row{facet.nodes[k]}, Row{facet.nodes[(k + 1) % 3]}) == key_of(a, b))
        return Row{facet.mids[k]};
    }
  }
  return kNoRow;
}

/// An edge that a body had keeps its node; if two had it, the lower.
void Lodging::lodge_seam_mids(const Losses& losses) {
  std::unordered_multimap<uint64_t, Row> old_mids;
  for (const Tri tri : seam_->removed()) {
    const Facet& facet = skins_.facets[index_of(tri)];
    for (size_t k = 0; k < 3; ++k) {
      if (facet.mids[k] == kNoIndex) continue;
      old_mids.emplace(key_of(Row{losses.standing_for(facet.nodes[k])},
                              Row{losses.standing_for(facet.nodes[(k + 1) % 3])}),
                       Row{facet.mids[k]});
      maybe_lost_.push_back(Row{facet.mids[k]});
    }
  }
  Tris tris;
  for (const Tri tri : losses.added) {
    const Tile& tile = seam_->mesh().tile(tri);
    for (const Node node : tile.nodes) {
      const Node next = tile.from(node)[1];
      const Row a = row_of(node), b = row_of(next);
      if (seam_mids_.count(key_of(a, b)) != 0) continue;
      const auto [first, last] = old_mids.equal_range(key_of(a, b));
      Row mid = mid_between(a, b);
      const bool is_settled = mid != kNoRow;
      for (auto old = first; old != last && !is_settled; ++old) mid = std::min(mid, old->second);
      for (auto old = first; old != last; ++old) {
        if (old->second != mid) work_.guests().aliases.emplace_back(old->second, mid);
      }
      seam_->mesh().at_edge(node, next, tris);
      Groups& groups = work_.nodes().groups();
      Group group = sheet_group(tris);
      if (mid != kNoRow) {
        work_.guests().memberships.emplace_back(mid, group);
      } else if (skins_.role(tile.back).solid <= ElementType::tet10 ||
                 !skins_.role(tile.back).is_solid()) {
        if (seam_->editor().is_border(node, next))
          group = groups.united(group,
                                groups.common(std::array{border_group(node), border_group(next)}));
        mid = lodge_mid(a, b, seam_->editor().curve_of(node, next).middle(), group,
                        seam_->body_of(tri), MidFreedom::surface);
      }
      used_.push_back(mid);
      seam_mids_.emplace(key_of(a, b), mid);
    }
  }
}

std::vector<std::vector<Row>> Lodging::finish(const Context& context, const Losses& losses,
                                              const std::vector<Inlay>& inlays) {
  added_volume_ = 0;
  std::vector<std::vector<Row>> rows;
  rows.reserve(inlays.size());
  for (const Inlay& inlay : inlays) rows.push_back(lodge_inlay(context, losses, inlay));
  lodge_shells(losses);
  lodge_lines(losses, inlays);
  for (const auto& [mid, a, b] : std::exchange(new_mids_, {})) {
    for (Ledger::Column& column : work_.nodes().columns()) {
      for (size_t c = 0; c < column.components; ++c) {
        column.at(mid)[c] = column.transfer == Transfer::inherit
                                ? column.at(a)[c]
                                : (column.at(a)[c] + column.at(b)[c]) / 2;
      }
    }
  }
  shelve(inlays);
  release_old();
  return rows;
}

void Lodging::shelve(const std::vector<Inlay>& inlays) {
  sort_unique(maybe_lost_);
  sort_unique(used_);
  std::vector<Row> aliased;
  for (const auto& alias : work_.guests().aliases) aliased.push_back(alias.first);
  sort_unique(aliased);
  std::vector<Row> nodes = sorted_without(sorted_without(maybe_lost_, used_), aliased);
  for (const Row row : nodes) {
    if (const std::string card = skins_.holder_of(index_of(row)); !card.empty()) {
      fail(ErrorCode::unsupported, card, " needs node ", work_.nodes().id(row),
           ", which a contact would remove");
    }
  }
  nodes.insert(nodes.end(), aliased.begin(), aliased.end());
  sort_unique(nodes);
  std::vector<Row> elements = covered_;
  for (const Inlay& inlay : inlays) {
    for (const Index element : inlay.hidden) elements.push_back(Row{element});
  }
  sort_unique(elements);

  for (const Row row : sorted_without(shelved_nodes_, nodes)) work_.nodes().restore(row);
  for (const Row row : sorted_without(nodes, shelved_nodes_)) work_.nodes().shelve(row);
  for (const Row row : sorted_without(elements, shelved_elements_)) work_.elements().shelve(row);
  for (const Row row : sorted_without(shelved_elements_, elements)) {
    work_.elements().restore(row);
    const auto [type, n] = element_at(skins_.mesh, index_of(row));
    const auto point = [&, n = n](size_t k) { return skins_.mesh.point(n[k]); };
    if (type <= ElementType::tet10)
      added_volume_ += tet_volume(point(0), point(1), point(2), point(3));
  }
  shelved_nodes_ = std::move(nodes);
  shelved_elements_ = std::move(elements);
}

void Lodging::release_old() {
  std::vector<Row> staying;
  for (const GuestNode& node : nodes_) staying.push_back(node.row);
  sort_unique(staying);
  sort_unique(leaving_nodes_);
  for (const Row row : sorted_without(std::exchange(leaving_nodes_, {}), staying)) {
    work_.nodes().remove(row);
    work_.guests().points.erase(row);
  }
  staying = elements_;
  sort_unique(staying);
  sort_unique(leaving_elements_);
  for (const Row row : sorted_without(leaving_elements_, staying)) {
    work_.elements().remove(row);
    work_.guests().elements.erase(row);
  }
}

void Lodging::carry(const std::vector<Pose>& changes) {
  for (GuestNode& node : nodes_) {
    if (changes[node.body] == Pose()) continue;
    Vec3& at = work_.guests().points.at(node.row).at;
    at = changes[node.body](at);
    // The space has it with other rounding, so it must not be taken for a later step's node.
    node.key = 0;
  }
}

}  // namespace meshwright
