#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/context.h"
#include "contact/contact.h"
#include "mesh/edited_mesh.h"
#include "mesh/parts.h"

namespace meshwright {

/// A row-major 4×4 rigid matrix from a body's place in the input to its place now.
using PoseMatrix = std::array<double, 16>;

/// The way of one step: places to pass, each with a pose for every body. The last is its end.
using Waypoints = std::vector<std::vector<PoseMatrix>>;

struct MotionSetup {
  std::vector<PartName> space;                ///< The regions that give way.
  std::vector<std::vector<PartName>> bodies;  ///< The parts of each rigid body.
  double min_stretch = 0.25;                  ///< The quality that repair aims to keep.
  std::optional<double> contact_tolerance;    ///< See `Assembly`.
  /// To go on from the mesh of an earlier step: that step, and the poses that it ended at. Later
  /// poses still count from the motion's first mesh.
  uint32_t start_step = 0;
  std::vector<PoseMatrix> start_poses{};
};

/// Wall time. It differs from run to run, and nothing else in a report does.
struct StageSeconds {
  double collision = 0;
  double contact = 0;
  double region = 0;
  double morph = 0;
  double repair = 0;
  double report = 0;
};

/// Counts and stretches are over the whole mesh; stretch is over its tetrahedra.
struct StepReport {
  uint32_t step = 0;  ///< From 1.
  uint32_t substeps = 0;
  double min_stretch = 0;
  double mean_stretch = 0;
  size_t nodes = 0;
  size_t elements = 0;
  double remeshed_volume = 0;  ///< The volume of the new elements.
  std::vector<Contact> contacts;
  std::vector<Id> new_node_ids;
  std::vector<Id> new_element_ids;
  StageSeconds seconds;
};

class MixedView;

enum class FieldPlace { nodes, elements };

/// Moves rigid bodies through a space mesh and into contact, one step at a time.
/// Calls must not overlap.
class MotionSession {
 public:
  /// The mesh must have passed `secured`. The session keeps no borrowed array.
  MotionSession(const Context& context, const Mesh& mesh, const MotionSetup& setup);
  MotionSession(const MotionSession&) = delete;
  MotionSession& operator=(const MotionSession&) = delete;
  ~MotionSession();

  /// Takes one step. After `bad_argument` or `collision` the session is as it was. After any other
  /// error, `aborted` too, it must be discarded. Given the `next` step, if it is known, a second
  /// thread prepares its contacts meanwhile; that changes no result.
  StepReport advance(const Context& context, const Waypoints& waypoints,
                     const Waypoints& next = {});

  /// The mesh as it stands, sharing no array with the session, and what the last step added.
  /// This and `set_field` are the only calls that cost its whole size.
  EditedMesh mesh(const Context& context);

  /// Adds or replaces a field, whose values are in the order of `mesh()`.
  void set_field(const Context& context, FieldPlace place, const Field& field);

 private:
  class State;
  void open(const Context& context, const Mesh& mesh, const MotionSetup& setup);

  std::unique_ptr<MixedView> view_;  ///< If the tetrahedra stand for other solids.
  std::unique_ptr<State> state_;
};

}  // namespace meshwright
