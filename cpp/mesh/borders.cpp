#include "mesh/borders.h"

#include <algorithm>

#include "base/memory.h"
#include "mesh/grouping.h"

namespace meshwright {
namespace {

/// Odd, so that no product is zero.
uint64_t scrambled(uint64_t value) {
  value = (value + 1) * 0x9E3779B97F4A7C15U;
  return ((value ^ value >> 29) * 0xBF58476D1CE4E5B9U ^ value >> 17) | 1;
}

/// Gives each side a hash of its corners and its region, and each node the exclusive or of its
/// sides' hashes. A side inside a region comes twice and cancels, so only nodes on borders keep
/// any.
std::vector<uint64_t> unmatched_hashes(const Context& context, const Elements& elements,
                                       size_t begin, size_t end) {
  std::vector<uint64_t> sums = large_vector<uint64_t>(elements.mesh().node_count());
  for (size_t i = begin; i < end; ++i) {
    if (i % 65536 == 0) context.checkpoint();
    const Element element = elements[i];
    const Index* nodes = element.nodes;
    const uint64_t region = scrambled(~uint64_t{static_cast<uint32_t>(elements.mesh().region(i))});
    if (element.shape().corners == 4) {
      const uint64_t a = scrambled(nodes[0]), b = scrambled(nodes[1]), c = scrambled(nodes[2]),
                     d = scrambled(nodes[3]), ab = a * b * region, cd = c * d * region;
      const std::array<uint64_t, 4> opposite{b * cd, a * cd, ab * d, ab * c};
      const uint64_t all = opposite[0] ^ opposite[1] ^ opposite[2] ^ opposite[3];
      for (size_t k = 0; k < 4; ++k) sums[nodes[k]] ^= all ^ opposite[k];
      continue;
    }
    for (const Outline& side : element.layout.sides) {
      uint64_t hash = region;
      for (size_t k = 0; k < side.size; ++k) hash *= scrambled(nodes[side.corners[k]]);
      for (size_t k = 0; k < side.size; ++k) sums[nodes[side.corners[k]]] ^= hash;
    }
  }
  return sums;
}

std::vector<uint8_t> nodes_on_borders(const Context& context, const Elements& elements) {
  // Each share needs sums of its own, so more would cost more memory than they save time.
  std::array<std::vector<uint64_t>, 2> sums;
  const size_t count = elements.count_from(3);
  parallel_for(context, 2, count < 65536 ? 2 : 1, [&](size_t half) {
    sums[half] = unmatched_hashes(context, elements, count * half / 2, count * (half + 1) / 2);
  });
  std::vector<uint8_t> is_on_border(sums[0].size());
  for (size_t node = 0; node < is_on_border.size(); ++node)
    is_on_border[node] = sums[0][node] != sums[1][node] ? 1 : 0;
  return is_on_border;
}

/// The corners of a side, ascending.
using SideKey = std::pair<uint64_t, uint64_t>;

struct SideRecord {
  SideKey key;
  uint32_t item = 0;
};

SideKey key_of(const Elements& elements, const Border& border) {
  const Element element = elements[border.element];
  const Outline& side = element.layout.sides[border.side];
  std::array<Index, 4> nodes{kNoIndex, kNoIndex, kNoIndex, kNoIndex};
  for (size_t k = 0; k < side.size; ++k) nodes[k] = element.nodes[side.corners[k]];
  std::sort(nodes.begin(), nodes.end());
  return {uint64_t{nodes[0]} << 32 | nodes[1], uint64_t{nodes[2]} << 32 | nodes[3]};
}

/// The sides whose corners are all on borders.
std::vector<Border> likely_borders(const Context& context, const Elements& elements) {
  const std::vector<uint8_t> is_on_border = nodes_on_borders(context, elements);
  const auto list = [&](size_t i, std::vector<Border>& out) {
    const Element element = elements[i];
    unsigned bits = 0, count = 0;
    for (int k = 0; k < element.shape().corners; ++k) {
      const unsigned bit = is_on_border[element.nodes[k]];
      bits |= bit << k;
      count += bit;
    }
    for (size_t s = 0; count > 2 && s < element.layout.sides.size(); ++s) {
      const Outline& side = element.layout.sides[s];
      unsigned wanted = 0;
      for (size_t k = 0; k < side.size; ++k) wanted |= 1U << side.corners[k];
      if ((bits & wanted) == wanted) {
        out.push_back({static_cast<Index>(i), kNoIndex, static_cast<uint8_t>(s)});
      }
    }
  };
  return parallel_collect<Border>(context, elements.count_from(3), 65536, list);
}

}  // namespace

std::vector<Border> find_borders(const Context& context, const Elements& elements) {
  std::vector<Border> borders = likely_borders(context, elements);
  const Mesh& mesh = elements.mesh();
  std::vector<SideKey> keys = large_vector<SideKey>(borders.size());
  parallel_for(context, keys.size(), 16384,
               [&](size_t i) { keys[i] = key_of(elements, borders[i]); });
  const auto describe = [&](uint32_t i) { return SideRecord{keys[i], i}; };
  const auto list = [&](size_t i, const auto& file) {
    file(static_cast<Index>(keys[i].first >> 32), static_cast<uint32_t>(i));
  };
  const auto visit = [&](Span<SideRecord> group) {
    if (group.size() == 1) return;
    Border *first = &borders[group[0].item], *second = &borders[group[1].item];
    if (mesh.region(first->element) > mesh.region(second->element)) std::swap(first, second);
    const Border kept{first->element, second->element, first->side};
    for (const SideRecord& record : group) borders[record.item].element = kNoIndex;
    if (mesh.region(kept.element) != mesh.region(kept.beyond)) *first = kept;
  };
  for_each_group(context, mesh.node_count(), borders.size(), list, describe, visit);
  const auto is_inside = [](const Border& border) { return border.element == kNoIndex; };
  borders.erase(std::remove_if(borders.begin(), borders.end(), is_inside), borders.end());
  return borders;
}

}  // namespace meshwright
