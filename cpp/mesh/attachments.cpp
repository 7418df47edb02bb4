#include "mesh/attachments.h"

#include "mesh/sheets.h"

namespace meshwright {
namespace {

class Attacher {
 public:
  Attacher(Workpiece& work, TetMesh& tets, const Licence& licence)
      : work_(work), input_(work.input()), tets_(tets), sheets_(work, tets, licence) {}

  Attachments run(const std::vector<uint8_t>& locked, BoundaryModel& model) {
    for (const Anchor& anchor : input_.deck.anchors) {
      anchored_.insert(anchored_.end(), anchor.elements.begin(), anchor.elements.end());
    }
    std::sort(anchored_.begin(), anchored_.end());
    part_regions();
    for_each_element(input_, [&](Index element, const ElementView& view) {
      if (!is_editable(element) && touches_edit(view.nodes)) attach_rider(element, view);
    });
    attach_face_sets();
    for (const Index element : anchored_) {
      if (!is_editable(element)) continue;
      const ElementView view = element_at(input_, element);
      for (const auto& side : shape_of(view.type).sides)
        freeze(input_side(work_, view.nodes, side));
    }
    if (!locked.empty()) lock(locked);
    sheets_.build(model, result_.skin, locked_edges_);
    keep_named_nodes(model);
    tets_.lock_edges(std::move(locked_edges_));
    return std::move(result_);
  }

 private:
  bool is_editable(Index element) const { return work_.elements().traits(Row{element}).editable; }

  bool touches_edit(Span<Index> nodes) const {
    return std::any_of(nodes.begin(), nodes.end(),
                       [&](Index node) { return work_.input_node(node).has_value(); });
  }

  void freeze(Side side) {
    if (!side.exists()) return;
    tets_.make_wall(side);
    sheets_.freeze(side);
  }

  void part_regions() {
    for (uint32_t t = 0; t < tets_.tet_slots(); ++t) {
      const Group group = work_.elements().group(work_.row(Tet{t}));
      const int32_t region = work_.elements().groups().traits(group).region;
      for (size_t k = 0; k < 4; ++k) {
        const Side other = tets_.across({Tet{t}, k});
        if (other.exists() && work_.elements().traits(work_.row(other.tet())).region != region) {
          tets_.make_wall(other);
        }
      }
    }
  }

  void attach_rider(Index element, const ElementView& view) {
    const ElementShape& shape = shape_of(view.type);
    const bool is_named = std::binary_search(anchored_.begin(), anchored_.end(), element);
    if (shape.dimension == 2) {
      const Side front = input_side(work_, view.nodes, shape.sides[0]);
      const Side side = front.exists() ? front : input_side(work_, view.nodes, shape.sides[1]);
      if (side.exists() && !is_named && sheets_.add_shell(side, !front.exists(), Row{element})) {
        return;
      }
      freeze(side);
    } else if (shape.dimension == 1) {
      const auto a = work_.input_node(view.nodes[0]), b = work_.input_node(view.nodes[1]);
      if (a && b && !is_named && sheets_.add_line({*a, *b}, Row{element})) return;
      if (a && b) locked_edges_.push_back({*a, *b});
    }
    for (const Index index : view.nodes) {
      const std::optional<Node> node = work_.input_node(index);
      if (!node) continue;
      tets_.pin(*node);
      if (shape.dimension == 3) result_.border.push_back(*node);
    }
  }

  void attach_face_sets() {
    for (uint32_t s = 0; s < input_.face_sets.size(); ++s) {
      const FaceSet& set = input_.face_sets[s];
      for (size_t i = 0; i < set.elements.size(); ++i) {
        const ElementView view = element_at(input_, set.elements[i]);
        const Side side = input_side(work_, view.nodes, shape_of(view.type).sides[set.sides[i]]);
        // A set of shells' sides names the shells themselves.
        if (!is_editable(set.elements[i]) || !sheets_.add_to_set(side, s)) freeze(side);
      }
    }
  }

  void lock(const std::vector<uint8_t>& locked) {
    const auto is_locked = [&](Node node) { return locked[index_of(work_.row(node))] != 0; };
    for (uint32_t t = 0; t < tets_.tet_slots(); ++t) {
      const Corners& corners = tets_.corners(Tet{t});
      const auto count = std::count_if(corners.begin(), corners.end(), is_locked);
      for (size_t k = 0; k < 4; ++k) {
        if (is_locked(corners[k])) tets_.pin(corners[k]);
        const bool is_locked_face = count - (is_locked(corners[k]) ? 1 : 0) == 3;
        if (is_locked_face && (count == 4 || tets_.is_wall({Tet{t}, k}))) freeze({Tet{t}, k});
      }
    }
  }

  /// A node is named on its own, as a probe or a load is, when a card names it or when one of its
  /// sets does not fill the sheet, the curve or a tetrahedron that it lies in.
  void keep_named_nodes(const BoundaryModel& model) {
    std::vector<uint8_t> is_named(input_.node_count(), 0);
    for (const Anchor& anchor : input_.deck.anchors) {
      for (const Index index : anchor.nodes) is_named[index] = 1;
    }
    Marks<Row> members;
    for (uint32_t s = 0; s < input_.node_sets.size(); ++s) {
      members.reset(work_.nodes().rows());
      for (const Index index : input_.node_sets[s].members) members.insert(Row{index});
      for (const Index index : input_.node_sets[s].members) {
        const std::optional<Node> node = work_.input_node(index);
        if (node && !tets_.node(*node).kept && !is_filled(model, *node, s, members)) {
          is_named[index] = 1;
        }
      }
    }
    for (uint32_t n = 0; n < tets_.node_slots(); ++n) {
      if (is_named[index_of(work_.row(Node{n}))] != 0) tets_.node(Node{n}).kept = true;
    }
    if (work_.mids() != nullptr) keep_named_mids(is_named);
  }

  bool is_filled(const BoundaryModel& model, Node node, uint32_t set,
                 const Marks<Row>& members) const {
    if (tets_.node(node).site != Site::inner) {
      const auto sets = work_.nodes().groups().sets(model.site(tets_.node(node).site).nodes);
      return std::binary_search(sets.begin(), sets.end(), set);
    }
    const auto is_member = [&](Node corner) { return members.contains(work_.row(corner)); };
    return std::any_of(tets_.star(node).begin(), tets_.star(node).end(), [&](Tet tet) {
      return std::all_of(tets_.corners(tet).begin(), tets_.corners(tet).end(), is_member);
    });
  }

  /// A mid-side node is named on its own when it is in a set that one of its ends is not in.
  void keep_named_mids(const std::vector<uint8_t>& is_named) {
    Ledger& nodes = work_.nodes();
    for (uint32_t t = 0; t < tets_.tet_slots(); ++t) {
      for (size_t e = 0; e < 6; ++e) {
        const Row mid = work_.mids()->rows[Tet{t}][e];
        const Corners& corners = tets_.corners(Tet{t});
        const Edge edge{corners[kEdgeCorners[e][0]], corners[kEdgeCorners[e][1]]};
        const std::array<Group, 3> groups{nodes.group(mid), nodes.group(work_.row(edge[0])),
                                          nodes.group(work_.row(edge[1]))};
        const Span<Group> own(groups.data(), 1);
        if (is_named[index_of(mid)] != 0 ||
            nodes.groups().common(groups) != nodes.groups().common(own)) {
          locked_edges_.push_back(edge);
        }
      }
    }
  }

  Workpiece& work_;
  const Mesh& input_;
  TetMesh& tets_;
  SheetBuilder sheets_;
  std::vector<Index> anchored_;
  std::vector<Edge> locked_edges_;
  Attachments result_;
};

}  // namespace

Attachments attach(Workpiece& work, TetMesh& tets, const Licence& licence, BoundaryModel& model) {
  return Attacher(work, tets, licence).run(licence.locked, model);
}

Side input_side(const Workpiece& work, Span<Index> nodes, const std::vector<uint8_t>& corners) {
  if (corners.size() != 3) return {};
  FaceNodes face{};
  for (size_t k = 0; k < 3; ++k) {
    const std::optional<Node> node = work.input_node(nodes[corners[k]]);
    if (!node) return {};
    face[k] = *node;
  }
  return work.tets().find_side(face);
}

}  // namespace meshwright
