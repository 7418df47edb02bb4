#pragma once

#include <optional>
#include <vector>

#include "morph/size_field.h"
#include "resize/deformer.h"

namespace meshwright {

/// Where the changed faces are finer than their surroundings, makes that grading travel with them.
/// Sizes that stayed with their nodes would leave a fine trail, and be crushed ahead.
class Grading {
 public:
  Grading(const Context& context, Workpiece& work, const Deformer& deformer) : work_(work) {
    const std::vector<Node> sources = deformer.nodes_on_changed_faces();
    const TetMesh& mesh = work.tets();
    if (!is_needed(mesh, sources)) return;
    growth_ = std::max(kSteepEnough, growth_around(context, mesh, sources));
    sizes_.emplace(context, work.tets()).lift_out(context, work.tets(), sources, growth_);
  }

  static bool is_needed(const TetMesh& mesh, const std::vector<Node>& on_changed_faces) {
    return mean_size(mesh, on_changed_faces) <= kMuchFiner * coarse_size(mesh);
  }

  void apply(const DistanceField& region) {
    if (!sizes_) return;
    const TetMesh& mesh = work_.tets();
    sizes_->prepare(mesh);
    for (const DistanceField::Entry& entry : region.entries()) {
      if (entry.distance == 0) continue;
      const float graded =
          mesh.node(region.entries()[entry.source].node).size + growth_ * entry.distance;
      work_.set_size(entry.node, std::min(graded, sizes_->background(mesh, entry.node)));
    }
  }

 private:
  static constexpr double kMuchFiner = 0.6;
  /// Steep enough for the grading to end within the region that is remeshed.
  static constexpr float kSteepEnough = 0.25F;

  static double mean_size(const TetMesh& mesh, const std::vector<Node>& nodes) {
    double sum = 0;
    for (const Node node : nodes) sum += mesh.node(node).size;
    return sum / static_cast<double>(nodes.size());
  }

  /// The mean by volume, which the coarse elements decide.
  static double coarse_size(const TetMesh& mesh) {
    double sum = 0, weights = 0;
    for (uint32_t n = 0; n < mesh.node_slots(); ++n) {
      const double size = mesh.node(Node{n}).size, weight = size * size * size;
      sum += weight * size;
      weights += weight;
    }
    return sum / weights;
  }

  Workpiece& work_;
  float growth_ = 0;
  std::optional<SizeField> sizes_;
};

}  // namespace meshwright
