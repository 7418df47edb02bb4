// lib/motion/engine.ts sees to it that the jobs of one session do not overlap.

#include <chrono>
#include <exception>

#include "contact_value.h"
#include "handle.h"
#include "job.h"
#include "mesh_value.h"
#include "motion/motion.h"
#include "output.h"
#include "part_name.h"

namespace meshwright::binding {
namespace {

/// About what a session takes, for the garbage collector.
constexpr size_t kSessionBytesPerElement = 200;

/// A run of steps ends after this long, so that progress stays live.
constexpr std::chrono::milliseconds kRunTime{30};

/// Takes several steps in one job, since going back to JavaScript for each leaves the caches cold.
class Session : public MotionSession {
 public:
  using MotionSession::MotionSession;

  /// Takes the first of the steps at least, and `most` at most. If a later one fails, the reports
  /// so far are returned and the next call throws the error.
  std::vector<StepReport> run(const Context& context, const std::vector<Waypoints>& steps,
                              size_t most) {
    if (deferred_) std::rethrow_exception(std::exchange(deferred_, nullptr));
    const auto until = std::chrono::steady_clock::now() + kRunTime;
    std::vector<StepReport> reports;
    try {
      for (size_t i = 0; i < std::min(most, steps.size()); ++i) {
        reports.push_back(
            advance(context, steps[i], i + 1 < steps.size() ? steps[i + 1] : Waypoints()));
        if (std::chrono::steady_clock::now() > until) break;
      }
    } catch (...) {
      if (reports.empty()) throw;
      deferred_ = std::current_exception();
    }
    return reports;
  }

 private:
  std::exception_ptr deferred_;
};

/// The poses come as one flat array: by step, then by waypoint, then by body.
std::vector<Waypoints> steps_from(const Input& arguments) {
  const Array<double> numbers = arguments["poses"].array<double>();
  const size_t bodies = arguments["bodies"].count();
  const size_t legs = arguments["legs"].count();
  const size_t width = legs * bodies * std::tuple_size_v<PoseMatrix>;
  if (width == 0 || numbers.size() % width != 0) {
    arguments["poses"].refuse("must have 16 numbers for each body at each waypoint");
  }
  std::vector<Waypoints> steps(numbers.size() / width,
                               Waypoints(legs, std::vector<PoseMatrix>(bodies)));
  const double* next = numbers.data();
  for (Waypoints& waypoints : steps) {
    for (auto& poses : waypoints) {
      for (PoseMatrix& pose : poses) {
        for (double& number : pose) number = *next++;
      }
    }
  }
  return steps;
}

Napi::Value seconds_to_js(Napi::Env env, const StageSeconds& seconds) {
  return Output(env)
      .set("collision", seconds.collision)
      .set("contact", seconds.contact)
      .set("region", seconds.region)
      .set("morph", seconds.morph)
      .set("repair", seconds.repair)
      .set("report", seconds.report);
}

Napi::Value report_to_js(Napi::Env env, const StepReport& report) {
  return Output(env)
      .set("step", report.step)
      .set("substeps", report.substeps)
      .set("minStretch", report.min_stretch)
      .set("meanStretch", report.mean_stretch)
      .set("nodes", report.nodes)
      .set("elements", report.elements)
      .set("remeshedVolume", report.remeshed_volume)
      .set("contacts", report.contacts, contact_to_js)
      .set("newNodeIds", typed(report.new_node_ids))
      .set("newElementIds", typed(report.new_element_ids))
      .set("seconds", seconds_to_js(env, report.seconds));
}

std::shared_ptr<Session> session_from(const Input& arguments) {
  return handle_object<Session>(arguments["session"].value());
}

Work prepare_open(const Input& arguments) {
  MotionSetup setup;
  setup.space = part_names_from(arguments["space"]);
  setup.bodies = arguments["bodies"].list(part_names_from);
  if (!arguments["minStretch"].absent()) setup.min_stretch = arguments["minStretch"].number();
  setup.contact_tolerance = arguments["contactTolerance"].optional_number();
  if (const Input start = arguments["start"]; !start.absent()) {
    setup.start_step = static_cast<uint32_t>(start["step"].count());
    setup.start_poses = steps_from(start).at(0).at(0);
  }
  const Mesh mesh = mesh_from(arguments["mesh"]);
  return work(
      [mesh, setup](const Context& context) {
        return std::make_shared<Session>(context, private_copy(context, mesh), setup);
      },
      [bytes = mesh.element_count() * kSessionBytesPerElement](Napi::Env env, const auto& session) {
        return make_handle(env, session, bytes);
      });
}

Work prepare_advance(const Input& arguments) {
  return work([session = session_from(arguments), steps = steps_from(arguments),
               most = arguments["most"].count()](
                  const Context& context) { return session->run(context, steps, most); },
              [](Napi::Env env, const auto& reports) { return to_js(env, reports, report_to_js); });
}

Work prepare_mesh(const Input& arguments) {
  return work([session = session_from(arguments)](
                  const Context& context) { return session->mesh(context); },
              edited_mesh_to_js);
}

Work prepare_set_field(const Input& arguments) {
  const auto place = arguments["place"].text() == "node" ? FieldPlace::nodes : FieldPlace::elements;
  return [session = session_from(arguments), place,
          field = field_from(arguments["field"])](const Context& context) -> Finish {
    Field own = field;
    own.values = field.values.owned();
    session->set_field(context, place, own);
    return [](Napi::Env env) { return env.Undefined(); };
  };
}

const JobKind kOpen("openMotion", prepare_open);
const JobKind kAdvance("advanceMotion", prepare_advance);
const JobKind kMesh("motionMesh", prepare_mesh);
const JobKind kSetField("setMotionField", prepare_set_field);

}  // namespace
}  // namespace meshwright::binding
