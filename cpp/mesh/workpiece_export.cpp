#include "mesh/workpiece_export.h"

#include <numeric>

#include "base/parallel.h"
#include "mesh/attachments.h"
#include "mesh/mid_placement.h"

namespace meshwright {
namespace {

constexpr size_t kGrain = 16384;

template <class T, class ValueOf>
Array<T> gather(const Context& context, const Numbering& numbering, const ValueOf& value_of) {
  std::vector<T> values = large_vector<T>(numbering.rows.size());
  parallel_for(context, values.size(), kGrain,
               [&](size_t i) { values[i] = value_of(numbering.rows[i]); });
  return values;
}

std::vector<Field> export_fields(const Context& context, const Ledger& ledger,
                                 const Numbering& numbering) {
  std::vector<Field> fields;
  for (const Ledger::Column& column : ledger.columns()) {
    std::vector<double> values(numbering.rows.size() * column.components);
    parallel_for(context, numbering.rows.size(), kGrain, [&](size_t i) {
      std::copy_n(column.at(numbering.rows[i]), column.components, &values[i * column.components]);
    });
    fields.push_back({column.name, static_cast<uint32_t>(column.components), column.transfer,
                      std::move(values)});
  }
  return fields;
}

std::vector<Index> survivors(const Ledger& ledger, const Numbering& numbering, Span<Index> input) {
  std::vector<Index> indices;
  for (const Index index : input) {
    const Row row{index};
    // A shelved row has an index only as an alias.
    if ((ledger.is_from_input(row) || ledger.is_shelved(row)) &&
        numbering.row_to_index[row] != kNoIndex) {
      indices.push_back(numbering.row_to_index[row]);
    }
  }
  return indices;
}

/// Survivors keep their order, which some cards depend on, and new members follow.
std::vector<Set> export_sets(const std::vector<Set>& input, const Ledger& ledger,
                             const Numbering& numbering, const Guests* guests) {
  if (input.empty()) return {};
  std::vector<std::vector<Index>> added(ledger.groups().size());
  for (Index i = 0; i < numbering.rows.size(); ++i) {
    const Row row = numbering.rows[i];
    if (!ledger.is_from_input(row)) added[index_of(ledger.group(row))].push_back(i);
  }
  if (guests != nullptr) {
    for (const auto& [row, group] : guests->memberships)
      added[index_of(group)].push_back(numbering.row_to_index[row]);
  }
  std::vector<std::vector<Index>> members(input.size());
  for (size_t s = 0; s < input.size(); ++s) {
    members[s] = survivors(ledger, numbering, input[s].members);
  }
  for (uint32_t g = 0; g < added.size(); ++g) {
    if (added[g].empty()) continue;
    for (const uint32_t s : ledger.groups().sets(Group{g})) {
      members[s].insert(members[s].end(), added[g].begin(), added[g].end());
    }
  }
  std::vector<Set> sets;
  Marks<Index> listed;
  for (size_t s = 0; s < input.size(); ++s) {
    listed.reset(numbering.rows.size());
    const auto is_repeat = [&](Index member) { return !listed.insert(member); };
    members[s].erase(std::remove_if(members[s].begin(), members[s].end(), is_repeat),
                     members[s].end());
    sets.push_back({input[s].name, std::move(members[s])});
  }
  return sets;
}

constexpr std::array<uint8_t, 4> kSideOpposite{2, 3, 1, 0};

struct FaceList {
  std::vector<Index> elements;
  std::vector<uint8_t> sides;
};

/// A set's faces on frozen walls all still exist, though perhaps on new elements. Those on other
/// walls keep their place in the list if their elements do.
FaceList surviving_faces(const Workpiece& work, const Numbering& elements, const FaceSet& set,
                         Marks<Side>& listed) {
  const TetMesh& mesh = work.tets();
  FaceList list;
  for (size_t i = 0; i < set.elements.size(); ++i) {
    const Row row{set.elements[i]};
    const ElementView view = element_at(work.input(), set.elements[i]);
    const auto& corners = shape_of(view.type).sides[set.sides[i]];
    if (work.elements().is_from_input(row) && !work.elements().traits(row).editable) {
      list.elements.push_back(elements.row_to_index[row]);
      list.sides.push_back(set.sides[i]);
      continue;
    }
    const Side side = input_side(work, view.nodes, corners);
    if (!side.exists() || !mesh.is_wall(side)) continue;
    if (!is_frozen(mesh.wall(side)) && !work.elements().is_from_input(row)) continue;
    listed.insert(side);
    list.elements.push_back(elements.row_to_index[work.row(side.tet())]);
    list.sides.push_back(kSideOpposite[side.corner()]);
  }
  return list;
}

std::vector<FaceSet> export_face_sets(const Workpiece& work, const Numbering& elements) {
  const TetMesh& mesh = work.tets();
  const std::vector<FaceSet>& input = work.input().face_sets;
  std::vector<std::vector<Side>> on_sheets(input.size());
  for (uint32_t i = 0; mesh.model() != nullptr && !input.empty() && i < 4 * mesh.tet_slots(); ++i) {
    const Side side(Tet{i / 4}, i % 4);
    const Wall wall = mesh.is_alive(side.tet()) ? mesh.wall(side) : Wall::none;
    if (!has_sheet(wall) || is_frozen(wall)) continue;
    for (const uint32_t s : mesh.model()->sheets[sheet_of(wall)].face_sets[is_back(wall)]) {
      on_sheets[s].push_back(side);
    }
  }
  std::vector<FaceSet> sets;
  Marks<Side> listed;
  for (size_t s = 0; s < input.size(); ++s) {
    listed.reset(4 * mesh.tet_slots());
    FaceList list = surviving_faces(work, elements, input[s], listed);
    for (const Side side : on_sheets[s]) {
      if (listed.contains(side)) continue;
      list.elements.push_back(elements.row_to_index[work.row(side.tet())]);
      list.sides.push_back(kSideOpposite[side.corner()]);
    }
    sets.push_back({input[s].name, std::move(list.elements), std::move(list.sides)});
  }
  return sets;
}

std::vector<double> export_points(const Context& context, const Workpiece& work,
                                  const Numbering& nodes,
                                  FunctionRef<Vec3(Index, const Vec3&)> place) {
  std::vector<double> points = large_vector<double>(3 * nodes.rows.size());
  const auto store = [&](Row row, const Vec3& point) {
    for (int axis = 0; axis < 3; ++axis) {
      points[size_t{3} * nodes.row_to_index[row] + static_cast<size_t>(axis)] = point[axis];
    }
  };
  parallel_for(context, work.input().node_count(), kGrain, [&](size_t i) {
    const auto index = static_cast<Index>(i);
    if (!work.nodes().is_from_input(Row{index}) || work.input_node(index)) return;
    store(Row{index}, place(index, work.input().point(index)));
  });
  for (const auto& [row, point] : work.guests().points) store(row, point.at);
  parallel_for(context, work.tets().node_slots(), kGrain, [&](size_t n) {
    const auto node = static_cast<Node>(n);
    if (work.tets().is_alive(node)) store(work.row(node), work.tets().point(node));
  });
  return points;
}

Block export_block(const Context& context, const Workpiece& work, const Numbering& nodes,
                   const Numbering& elements, ElementType type) {
  const Ledger& ledger = work.elements();
  const auto count_up_to = [&](auto is_before) {
    return static_cast<size_t>(
        std::partition_point(elements.rows.begin(), elements.rows.end(),
                             [&](Row row) { return is_before(ledger.traits(row).type, type); }) -
        elements.rows.begin());
  };
  const size_t first = count_up_to(std::less<>()), count = count_up_to(std::less_equal<>()) - first;
  const auto width = static_cast<size_t>(shape_of(type).nodes);
  std::vector<Index> indices = large_vector<Index>(count * width);
  parallel_for(context, count, kGrain, [&](size_t i) {
    const Row row = elements.rows[first + i];
    if (ledger.traits(row).editable) return;
    if (!ledger.is_from_input(row)) {
      const Guests::Nodes& own = work.guests().elements.at(row);
      for (size_t k = 0; k < width; ++k) indices[i * width + k] = nodes.row_to_index[own[k]];
      return;
    }
    const Span<Index> old = element_at(work.input(), index_of(row)).nodes;
    for (size_t k = 0; k < width; ++k) indices[i * width + k] = nodes.row_to_index[Row{old[k]}];
  });
  if (type != (work.mids() != nullptr ? ElementType::tet10 : ElementType::tet4))
    return {type, std::move(indices)};
  parallel_for(context, work.tets().tet_slots(), kGrain, [&](size_t t) {
    const auto tet = static_cast<Tet>(t);
    if (!work.tets().is_alive(tet)) return;
    Index* out = &indices[(elements.row_to_index[work.row(tet)] - first) * width];
    for (const Node node : work.tets().corners(tet)) *out++ = nodes.row_to_index[work.row(node)];
    if (work.mids() == nullptr) return;
    for (const Row mid : work.mids()->rows[tet]) *out++ = nodes.row_to_index[mid];
  });
  return {type, std::move(indices)};
}

Deck export_deck(const Context& context, const Workpiece& work, const Numbering& nodes,
                 const Numbering& elements) {
  Deck deck = work.input().deck;
  const auto labels = [&](const Ledger& ledger, const Numbering& numbering) {
    return gather<int32_t>(context, numbering,
                           [&](Row row) { return ledger.traits(row).deck_label; });
  };
  if (!deck.node_labels.empty()) deck.node_labels = labels(work.nodes(), nodes);
  if (!deck.element_labels.empty()) deck.element_labels = labels(work.elements(), elements);
  for (Anchor& anchor : deck.anchors) {
    anchor.nodes = survivors(work.nodes(), nodes, anchor.nodes);
    anchor.elements = survivors(work.elements(), elements, anchor.elements);
  }
  return deck;
}

}  // namespace

Numbering::Numbering(const Ledger& ledger, Span<std::pair<Row, Row>> aliases)
    : rows(ledger.alive()), row_to_index(ledger.rows(), kNoIndex) {
  std::array<Index, kElementTypeCount> next{};
  const auto type_of = [&](uint32_t r) { return static_cast<size_t>(ledger.traits(Row{r}).type); };
  for (uint32_t r = 0; r < ledger.rows(); ++r) {
    if (ledger.is_alive(Row{r})) ++next[type_of(r)];
  }
  std::exclusive_scan(next.begin(), next.end(), next.begin(), Index{0});
  for (uint32_t r = 0; r < ledger.rows(); ++r) {
    if (!ledger.is_alive(Row{r})) continue;
    row_to_index[Row{r}] = next[type_of(r)]++;
    rows[row_to_index[Row{r}]] = Row{r};
  }
  for (const auto& [row, stand_in] : aliases) row_to_index[row] = row_to_index[stand_in];
}

std::vector<Index> Numbering::indices_of(const std::vector<Row>& some) const {
  std::vector<Index> indices(some.size());
  for (size_t i = 0; i < some.size(); ++i) indices[i] = row_to_index[some[i]];
  // They come in long runs, which a merge is quick with and `sort` is not.
  std::stable_sort(indices.begin(), indices.end());
  return indices;
}

Mesh export_mesh(const Context& context, const Workpiece& work, const Numbering& nodes,
                 const Numbering& elements, FunctionRef<Vec3(Index, const Vec3&)> place,
                 BentValues bent) {
  const Mesh& input = work.input();
  Mesh mesh;
  for (const Block& block : input.blocks) {
    mesh.blocks.push_back(export_block(context, work, nodes, elements, block.type));
  }
  std::vector<double> points = export_points(context, work, nodes, place);
  const auto is_curved = [](const Block& block) { return block.type == ElementType::tet10; };
  const bool has_curved_guests = !work.guests().points.empty() &&
                                 std::any_of(mesh.blocks.begin(), mesh.blocks.end(), is_curved);
  std::vector<Bend> bends;
  if (work.mids() != nullptr || has_curved_guests)
    bends = place_mid_nodes(context, work, nodes, elements, mesh, points);
  mesh.points = std::move(points);
  mesh.node_ids = gather<Id>(context, nodes, [&](Row row) { return work.nodes().id(row); });
  mesh.element_ids =
      gather<Id>(context, elements, [&](Row row) { return work.elements().id(row); });
  mesh.regions = gather<int32_t>(context, elements,
                                 [&](Row row) { return work.elements().traits(row).region; });
  mesh.region_names = input.region_names;
  mesh.node_sets = export_sets(input.node_sets, work.nodes(), nodes, &work.guests());
  mesh.element_sets = export_sets(input.element_sets, work.elements(), elements, nullptr);
  mesh.face_sets = export_face_sets(work, elements);
  mesh.node_fields = export_fields(context, work.nodes(), nodes);
  if (bent == BentValues::resampled) resample_bends(bends, mesh);
  mesh.element_fields = export_fields(context, work.elements(), elements);
  mesh.deck = export_deck(context, work, nodes, elements);
  return mesh;
}

EditedMesh export_edit(const Context& context, const Workpiece& work,
                       FunctionRef<Vec3(Index, const Vec3&)> place, BentValues bent) {
  const Numbering nodes(work.nodes(), work.guests().aliases), elements(work.elements());
  return {export_mesh(context, work, nodes, elements, place, bent),
          nodes.indices_of(work.nodes().latest()), elements.indices_of(work.elements().latest())};
}

void finish_edit(const Context& context, Workpiece& work, EditedMesh& result) {
  const double volume = work.settle().volume;
  result = export_edit(
      context, work, [](Index, const Vec3& point) { return point; }, BentValues::resampled);
  result.remeshed_volume = volume;
}

}  // namespace meshwright
