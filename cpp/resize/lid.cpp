#include "resize/lid.h"

#include "base/flat_map.h"
#include "base/sorted.h"
#include "mesh/wall_fan.h"

namespace meshwright {
namespace {

class LidFinder {
 public:
  LidFinder(const TetMesh& mesh, Span<Node> nodes, const std::vector<uint8_t>& faces)
      : mesh_(mesh), faces_(faces), places_(nodes.size()) {
    for (uint32_t i = 0; i < nodes.size(); ++i) places_.insert(nodes[i], i);
  }

  /// Adds the facets and rim edges that start at the next node. False if it cannot be lifted.
  bool add(Node node, Lid& lid) const {
    WallFan fan;
    append_fan(mesh_, node, fan);
    const auto is_odd = [](const Blade& each) {
      return is_frozen(each.wall) || is_back(each.wall);
    };
    if (std::any_of(fan.begin(), fan.end(), is_odd)) return false;
    const auto own = static_cast<uint32_t>(lid.sites_below.size());
    std::vector<uint32_t> beside, at_rim;
    for (const Blade& blade : fan) {
      if (!is_lid(blade)) {
        beside.push_back(sheet_of(blade.wall));
        continue;
      }
      const uint32_t u = place_of(blade.u), v = place_of(blade.v);
      const Blade *left = only_blade(fan, &Blade::v, blade.u),
                  *right = only_blade(fan, &Blade::u, blade.v);
      if (u == kNoIndex || v == kNoIndex || left == nullptr || right == nullptr) return false;
      if (own < u && own < v) lid.facets.push_back({{own, u, v}, blade.wall});
      if (!is_lid(*left)) lid.rim.push_back({{own, u}, left->wall});
      for (const Blade* next : {left, right}) {
        if (!is_lid(*next)) at_rim.push_back(sheet_of(next->wall));
      }
    }
    const std::optional<Site> site = site_between(at_rim, beside);
    if (site) lid.sites_below.push_back(*site);
    return site.has_value();
  }

 private:
  bool is_lid(const Blade& blade) const {
    return faces_[mesh_.model()->sheets[sheet_of(blade.wall)].face] != 0;
  }

  uint32_t place_of(Node node) const { return places_.find(node).value_or(kNoIndex); }

  /// Null where the solid touches itself along the edge.
  static const Blade* only_blade(const WallFan& fan, Node Blade::*end, Node node) {
    const auto matches = [&](const Blade& blade) { return blade.*end == node; };
    if (std::count_if(fan.begin(), fan.end(), matches) != 1) return nullptr;
    return std::find_if(fan.begin(), fan.end(), matches);
  }

  std::optional<Site> site_between(std::vector<uint32_t> at_rim,
                                   std::vector<uint32_t> beside) const {
    if (beside.empty()) return Site::inner;
    if (at_rim.size() != 2) return std::nullopt;
    sort_unique(at_rim);
    sort_unique(beside);
    const auto& sites = mesh_.model()->sites_by_sheets;
    const auto found = sites.find(at_rim);
    return at_rim != beside || found == sites.end() ? std::nullopt : std::optional(found->second);
  }

  const TetMesh& mesh_;
  const std::vector<uint8_t>& faces_;
  FlatMap<Node, uint32_t> places_;
};

}  // namespace

std::optional<Lid> find_lid(const TetMesh& mesh, Span<Node> nodes,
                            const std::vector<uint8_t>& faces) {
  const LidFinder finder(mesh, nodes, faces);
  Lid lid;
  for (const Node node : nodes) {
    if (!finder.add(node, lid)) return std::nullopt;
  }
  return lid;
}

}  // namespace meshwright
