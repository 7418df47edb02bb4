// Turns a Mesh into a Workpiece: order, adjacency and sizes.

#include "base/parallel.h"
#include "geometry/lanes.h"
#include "geometry/morton.h"
#include "mesh/attachments.h"

namespace meshwright {
namespace {

bool is_tet(ElementType type) { return shape_of(type).linear == ElementType::tet4; }

std::vector<Index> in_morton_order(const Context& context, const Mesh& mesh,
                                   const std::vector<Index>& nodes) {
  const auto keys =
      morton_keys(context, nodes.size(), [&](size_t i) { return mesh.point(nodes[i]); });
  std::vector<Index> sorted = sorted_order(context, keys);
  for (Index& entry : sorted) entry = nodes[entry];
  return sorted;
}

/// The input with every array in memory of its own. Fields move to the ledgers.
Mesh retained(Mesh mesh) {
  mesh.points = mesh.points.owned();
  mesh.node_ids = mesh.element_ids = {};
  mesh.regions = mesh.regions.owned();
  mesh.deck.node_labels = mesh.deck.node_labels.owned();
  mesh.deck.element_labels = mesh.deck.element_labels.owned();
  mesh.node_fields.clear();
  mesh.element_fields.clear();
  return mesh;
}

/// Volume gives the size, and not edge length, so that remeshing keeps the number of elements
/// whatever their shapes were.
float edge_for_volume(const TetMesh& mesh, Node node, const std::vector<float>& volumes) {
  double sum = 0;
  for (const Tet tet : mesh.star(node)) sum += volumes[index_of(tet)];
  const double mean = sum / static_cast<double>(mesh.star(node).size());
  return static_cast<float>(std::cbrt(mean / kVolumeOfUnitSize));
}

/// `tets` holds the first node of each.
MESHWRIGHT_VECTORISED QualityTotals total_stretches(const Mesh& mesh, Span<const Index*> tets) {
  QualityTotals totals;
  for (size_t start = 0; start < tets.size(); start += kLanes) {
    const size_t count = std::min(kLanes, tets.size() - start);
    VectorLanes<double> u, v, w;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const Index* n = tets[start + std::min(lane, count - 1)];
      const Vec3 origin = mesh.point(n[0]);
      u.set(lane, mesh.point(n[1]) - origin);
      v.set(lane, mesh.point(n[2]) - origin);
      w.set(lane, mesh.point(n[3]) - origin);
    }
    Lanes<double> result;
    for (size_t lane = 0; lane < kLanes; ++lane) result[lane] = stretch(u[lane], v[lane], w[lane]);
    for (size_t lane = 0; lane < count; ++lane) totals.add({result[lane], result[lane], 1});
  }
  return totals;
}

/// The qualities of the tetrahedra that are not to be edited.
QualityTotals measure_riders(const Context& context, const Mesh& mesh,
                             FunctionRef<bool(size_t)> is_editable) {
  constexpr size_t kGrain = 8192;
  QualityTotals totals;
  size_t first = 0;
  for (const Block& block : mesh.blocks) {
    const auto width = static_cast<size_t>(shape_of(block.type).nodes);
    std::vector<QualityTotals> parts(is_tet(block.type) ? chunk_count(block.size(), kGrain) : 0);
    parallel_tasks(context, parts.size(), [&](size_t part) {
      std::vector<const Index*> tets;
      tets.reserve(kGrain);
      for (size_t i = part * kGrain, end = std::min(i + kGrain, block.size()); i < end; ++i) {
        if (!is_editable(first + i)) tets.push_back(&block.nodes[i * width]);
      }
      parts[part] = total_stretches(mesh, tets);
    });
    for (const QualityTotals& part : parts) totals.add(part);
    first += block.size();
  }
  return totals;
}

}  // namespace

Workpiece::Workpiece(const Context& context, const Mesh& mesh,
                     FunctionRef<bool(size_t)> is_editable, const Licence& licence)
    : input_(retained(mesh)) {
  // Loading is mostly serial, which leaves a thread free for the riders.
  parallel_tasks(context, 2, [&](size_t task) {
    if (task == 1) {
      riders_ = measure_riders(context, input_, is_editable);
    } else {
      open_ledgers(mesh, is_editable);
      load_tets(context);
    }
  });
  measure_input(context);
  context.checkpoint();
  Attachments attachments = attach(*this, tets_, licence, model_);
  wall_elements_ = WallElements(std::move(attachments.skin));
  border_ = std::move(attachments.border);
}

void Workpiece::open_ledgers(const Mesh& mesh, FunctionRef<bool(size_t)> is_editable) {
  const Deck& deck = input_.deck;
  const auto node_traits = [&](size_t node) {
    Traits traits;
    traits.deck_label = deck.node_labels.empty() ? 0 : deck.node_labels[node];
    return traits;
  };
  // Elements are asked for in order, so the block only ever advances.
  size_t block = 0, block_end = 0;
  const auto element_traits = [&](size_t element) {
    while (element >= block_end) block_end += input_.blocks[block++].size();
    return Traits{input_.blocks[block - 1].type, is_editable(element), input_.region(element),
                  deck.element_labels.empty() ? 0 : deck.element_labels[element]};
  };
  nodes_ = Ledger(mesh.node_count(), mesh.node_ids, node_traits, mesh.node_sets, mesh.node_fields);
  elements_ = Ledger(mesh.element_count(), mesh.element_ids, element_traits, mesh.element_sets,
                     mesh.element_fields);
}

void Workpiece::load_tets(const Context& context) {
  context.checkpoint();
  std::vector<Index> elements;
  std::vector<const Index*> corners;
  reserve_exactly(elements, input_.element_count());
  reserve_exactly(corners, input_.element_count());
  row_to_node_.assign(input_.node_count(), kNoIndex);
  for_each_element(input_, [&](Index element, const ElementView& view) {
    if (!elements_.traits(Row{element}).editable) return;
    const Span<Index>& n = view.nodes;
    if (n[0] == n[1] || n[0] == n[2] || n[0] == n[3] || n[1] == n[2] || n[1] == n[3] ||
        n[2] == n[3]) {
      fail(ErrorCode::invalid_mesh, "element ", elements_.id(Row{element}), " has a node twice");
    }
    if (elements.empty() && view.type == ElementType::tet10) mids_.emplace();
    if (view.type != (mids_ ? ElementType::tet10 : ElementType::tet4)) {
      fail(ErrorCode::unsupported, "element ", elements_.id(Row{element}), " is a ",
           shape_of(view.type).name, ", but the elements to edit must be all tet4 or all tet10");
    }
    elements.push_back(element);
    corners.push_back(n.data());
    for (size_t k = 0; k < 4; ++k) row_to_node_[n[k]] = 0;
  });

  context.checkpoint();
  std::vector<Index> used;
  for (Index node = 0; node < row_to_node_.size(); ++node) {
    if (row_to_node_[node] != kNoIndex) used.push_back(node);
  }
  std::vector<NodeData> nodes;
  nodes.reserve(used.size());
  node_rows_.extend(used.size());
  for (const Index index : in_morton_order(context, input_, used)) {
    row_to_node_[index] = static_cast<uint32_t>(nodes.size());
    node_rows_[static_cast<Node>(nodes.size())] = Row{index};
    nodes.push_back({input_.point(index)});
  }

  std::vector<Corners> unsorted = large_vector<Corners>(elements.size());
  std::vector<uint32_t> lowest_node(elements.size());
  parallel_for(context, elements.size(), 16384, [&](size_t i) {
    Corners& c = unsorted[i];
    for (size_t k = 0; k < 4; ++k) c[k] = Node{row_to_node_[corners[i][k]]};
    lowest_node[i] = index_of(std::min({c[0], c[1], c[2], c[3]}));
  });
  const std::vector<uint32_t> order = sorted_order(context, lowest_node);
  tet_rows_.extend(order.size());
  for (uint32_t t = 0; t < order.size(); ++t) tet_rows_[Tet{t}] = Row{elements[order[t]]};
  context.checkpoint();
  tets_.reset(nodes, order.size(), [&](Tet tet) {
    prefetch(&unsorted[order[std::min<size_t>(index_of(tet) + 16, order.size() - 1)]]);
    return unsorted[order[index_of(tet)]];
  });

  if (mids_) {
    mids_->rows.extend(order.size());
    for (uint32_t t = 0; t < order.size(); ++t) {
      for (size_t e = 0; e < 6; ++e) mids_->rows[Tet{t}][e] = Row{corners[order[t]][4 + e]};
    }
  }

  if (const auto clash = tets_.connect(context)) {
    fail(ErrorCode::invalid_mesh, "elements ", elements_.id(row((*clash)[0])), " and ",
         elements_.id(row((*clash)[1])),
         " overlap: they lie on the same side of a face, so one is doubled or inside out");
  }
}

void Workpiece::remeasure(const Context& context) {
  parallel_chunks(context, tets_.tet_slots(), 4096, [&](size_t begin, size_t end) {
    std::vector<Tet> tets;
    for (size_t t = begin; t < end; ++t) {
      if (tets_.is_alive(static_cast<Tet>(t))) tets.push_back(static_cast<Tet>(t));
    }
    std::vector<float> qualities(tets.size());
    tets_.measure(tets, qualities.data());
    for (size_t i = 0; i < tets.size(); ++i) tets_.set_quality(tets[i], qualities[i]);
  });
  summary_.extend(tets_.tet_slots());
  for (uint32_t t = 0; t < tets_.tet_slots(); ++t) summary_.touch(Tet{t});
}

void Workpiece::measure_input(const Context& context) {
  remeasure(context);
  std::vector<float> volumes(tets_.tet_slots());
  parallel_for(context, volumes.size(), 16384, [&](size_t t) {
    volumes[t] = static_cast<float>(std::abs(tets_.volume(static_cast<Tet>(t))));
  });
  parallel_for(context, tets_.node_slots(), 2048, [&](size_t n) {
    set_size(static_cast<Node>(n), edge_for_volume(tets_, static_cast<Node>(n), volumes));
  });
}

}  // namespace meshwright
