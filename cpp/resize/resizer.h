#pragma once

#include <string>

#include "morph/stride.h"
#include "remesh/remesher.h"
#include "resize/clash.h"
#include "resize/job.h"

namespace meshwright {

/// One attempt at a resize, on a workpiece of its own.
class Resizer {
 public:
  struct Stop {
    double time;  ///< The share of the edit that was possible.
    std::string cause;
    bool is_clash = false;
  };

  Resizer(const Context& context, const ResizeJob& job);

  /// See `Holds::hold_named`.
  bool hold_named() { return Holds::hold_named(work_, deformer_); }

  /// Fills the faces' way with new layers. False if the edit does not suit that, or if it ends in a
  /// clash or in worse quality than the input's; the resizer is then of no more use.
  bool extrude(const Context& context);

  /// Deforms in substeps, with repair after each. Unless `is_wary`, the surface is checked for
  /// passing through itself only at the end, and the stop's time then means nothing.
  std::optional<Stop> remesh(const Context& context, bool is_wary);

  /// Only moves nodes, in one step.
  std::optional<Stop> morph(const Context& context);

  /// The derivative of `morph`'s nodes by one dimension, for each node of the input. Call it first.
  Array<double> derivative(const Context& context, size_t dimension);

  ResizeResult finish(const Context& context);

 private:
  Damage attempt(const Context& context, double time, bool is_wary);
  void accept();
  std::optional<Stop> repair(const Context& context, Remesher& remesher, double mean);
  std::string describe_crush(Tet tet) const;
  std::string describe_faces_at(Span<Node> nodes) const;

  const ResizeJob& job_;
  Workpiece work_;
  Deformer deformer_;
  ClashFinder clashes_;
  NodeShift shift_;
  std::vector<Surface> tried_;
  std::vector<Vec3> points_;
  std::string cause_;  ///< Why the last attempt failed, unless it crushed this:
  Tet crushed_{};
  uint32_t substeps_ = 0;
};

}  // namespace meshwright
