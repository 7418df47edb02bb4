#pragma once

#include <map>
#include <vector>

#include "mesh/workpiece.h"
#include "morph/distance_field.h"
#include "morph/embedding.h"

namespace meshwright {

/// Works out where the nodes near some changed faces go: corners, then the nodes of curves, of
/// faces and of the inside, each following the ones before by mean value embedding (Maehama 2.5.4).
class Deformer {
 public:
  /// A node whose faces no longer meet, or that is held although its face moves.
  struct Snag {
    Node node;
    bool is_held;
  };

  /// `changed` marks faces. Nodes give way within `depth` of them.
  Deformer(const Workpiece& work, const std::vector<uint8_t>& changed, double depth);

  /// A held node never moves. It must be a kept one.
  void hold(Node node);
  bool is_held(Node node) const { return index_of(node) < held_.size() && held_[node] != 0; }
  bool is_on_changed_face(Node node) const { return is_changed(work_.tets().node(node).site); }

  std::vector<Node> nodes_on_changed_faces() const;

  /// Call whenever the mesh has changed.
  void find_region(const Context& context);
  /// The same for a region that is known. It leaves `field` as it was.
  void set_region(const Context& context, Span<Node> region);
  const DistanceField& field() const { return field_; }
  const std::vector<Node>& nodes() const { return nodes_; }

  /// Fills `points`, parallel to `nodes`, for the surfaces changing from `from` to `to`. The mesh
  /// must be as it was at `find_region`. With `keep_offsets`, each node stays as far off its
  /// surfaces as it was, so that the result goes smoothly to the input.
  std::optional<Snag> place(const Context& context, const std::vector<Surface>& from,
                            const std::vector<Surface>& to, bool keep_offsets,
                            std::vector<Vec3>& points);

 private:
  /// The region's nodes on one face or curve, after the neighbours that they follow.
  struct Group {
    const Locus* locus = nullptr;
    int dimension = 3;
    bool is_changed = false;
    std::vector<Node> nodes;
    size_t handles = 0;
    Embedding embedding;
  };

  bool is_changed(Site site) const { return changed_sites_[static_cast<size_t>(site)] != 0; }
  int dimension_of(Node node) const;
  void add_handles(Group& group);

  const Workpiece& work_;
  std::vector<uint8_t> changed_sites_;
  double depth_;
  Table<Node, uint8_t> held_;
  DistanceField field_;
  std::vector<Node> nodes_;
  std::vector<Vec3> origins_;
  Table<Node, uint32_t> places_;
  Marks<Node> in_region_;
  Marks<Node> seen_;
  /// By dimension, so that they are taken in order, and then by faces.
  std::map<std::pair<int, std::vector<uint32_t>>, Group> groups_;
  double layers_ = 1;
};

}  // namespace meshwright
