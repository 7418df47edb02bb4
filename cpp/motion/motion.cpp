#include "motion/motion.h"

#include "base/parallel.h"
#include "base/stopwatch.h"
#include "mesh/workpiece_export.h"
#include "motion/collision.h"
#include "motion/mixed_view.h"
#include "motion/mover.h"
#include "remesh/untangle.h"

namespace meshwright {
namespace {

using Path = Assembly::Path;

/// What this adds counts as part of the input, not of the first step.
Workpiece& untangled(const Context& context, Workpiece& work) {
  untangle(context, work);
  work.settle();
  return work;
}

/// The digits that people write.
constexpr double kSamePose = 1e-6;

/// From `start` to `end`, for a body whose centre is here at `start`.
std::optional<Pose> pose_since(const PoseMatrix& start, const PoseMatrix& end, const Vec3& centre) {
  const std::optional<Pose> rough = rigid_pose(start, {});
  if (!rough) return std::nullopt;
  const Vec3 first_centre = inverse(*rough)(centre);
  const std::optional<Pose> from = rigid_pose(start, first_centre),
                            to = rigid_pose(end, first_centre);
  if (!from || !to) return std::nullopt;
  return start == end ? Pose() : compose(*to, inverse(*from));
}

bool has_joined_bodies(const Roles& roles) {
  for (uint32_t i = 0; i < roles.bodies.size(); ++i) {
    if (roles.bodies[i].leader != i || !roles.bodies[i].attached_to.empty()) return true;
  }
  return false;
}

}  // namespace

class MotionSession::State {
 public:
  /// Until bodies touch, only the space is looked at. With `parted` they do from the start.
  State(const Context& context, const Mesh& mesh, const MotionSetup& setup, Roles roles,
        std::optional<Parted> parted)
      : setup_(setup),
        roles_(std::move(roles)),
        work_(context, mesh, [&](size_t element) { return roles_.is_space[element] != 0; }),
        scene_(context, work_, roles_),
        remesher_(untangled(context, work_), static_cast<float>(setup.min_stretch)),
        steps_(setup.start_step) {
    roles_.is_space = {};
    roles_.named_by = {};
    if (!setup.space.empty()) mover_.emplace(context, work_, scene_, remesher_);
    if (parted) assemble(context, std::move(*parted));
    if (parted && !mover_) {
      assembly_->plan(context, poses_of_setup(current_poses()));
      assembly_->apply(context, [](Assembly::Redraw) {});
    }
    work_.settle();
    require_conformity();
    find_poor_tets(setup.min_stretch);
  }

  /// Nothing is repaired until moving nodes is no longer enough, and then only what moves.
  void spare_topology() {
    poor_tets_.clear();
    if (mover_) mover_->spare_topology();
  }

  bool has_grounded_body() const { return scene_.has_grounded_body(); }

  StepReport advance(const Context& context, const Waypoints& waypoints, const Waypoints& next) {
    StepReport report;
    report.step = steps_ + 1;
    try {
      Stopwatch watch;
      const Path path = read_path(current_poses(), waypoints);
      const std::optional<std::vector<Leg>> legs = plan_free_legs(context, path);
      report.seconds.collision = watch.lap();
      legs ? move_freely(context, *legs, report) : move_in_contact(context, path, next, report);
    } catch (const Error& error) {
      if (error.code() == ErrorCode::aborted) throw;
      fail(error.code(), "step ", report.step, ": ", error.what());
    }
    steps_ = report.step;
    complete(report);
    return report;
  }

  EditedMesh mesh(const Context& context) const {
    EditedMesh result = export_edit(context, work_, [&](Index node, const Vec3& point) {
      const uint32_t owner = roles_.owners[node];
      if (owner == Roles::kFixed) return point;
      const Pose& pose = scene_.bodies[scene_.place_of(owner)].pose;
      return pose == Pose() ? point : pose(point);
    });
    if (assembly_) assembly_->add_face_sets(result.mesh);
    return result;
  }

  void set_field(const Context& context, FieldPlace place, const Field& field) {
    const bool on_nodes = place == FieldPlace::nodes;
    Ledger& ledger = on_nodes ? work_.nodes() : work_.elements();
    check_field(place, field, ledger.alive());
    ledger.set_field(field, Numbering(ledger).rows);
    if (assembly_) assembly_->adopt_field(context, on_nodes, field.name);
  }

 private:
  void assemble(const Context& context, Parted parted) {
    assembly_.emplace(context, work_, std::move(parted), setup_.contact_tolerance,
                      contact_floor(setup_.min_stretch));
    assembly_->carry(poses_of_setup(current_poses()));
  }

  void require_conformity() const {
    for (uint32_t i = 0; i < roles_.bodies.size() && mover_; ++i) {
      const Body& body = scene_.bodies[scene_.place_of(i)];
      if (body.hull.triangles().empty() && body.attached_to.empty() &&
          !(assembly_ && assembly_->has_surface(i))) {
        fail(ErrorCode::invalid_mesh, "body ", body.name,
             " shares no face with the space; mesh them together, so that they conform");
      }
    }
  }

  std::vector<Pose> current_poses() const {
    std::vector<Pose> poses;
    poses.reserve(scene_.bodies.size());
    for (const Body& body : scene_.bodies) poses.push_back(body.pose);
    return poses;
  }

  /// From one for each of the scene's bodies to one for each of the setup's.
  std::vector<Pose> poses_of_setup(const std::vector<Pose>& poses) const {
    std::vector<Pose> all(roles_.bodies.size());
    for (uint32_t i = 0; i < all.size(); ++i) all[i] = poses[scene_.place_of(i)];
    return all;
  }

  Path path_of_setup(Path path) const {
    for (std::vector<Pose>& poses : path) poses = poses_of_setup(poses);
    return path;
  }

  /// The first step mends them, wherever they are.
  void find_poor_tets(double floor) {
    const TetMesh& mesh = work_.tets();
    for (uint32_t t = 0; t < mesh.tet_slots(); ++t) {
      if (mesh.quality(Tet{t}) < floor + 1e-4) poor_tets_.push_back(Tet{t});
    }
  }

  /// One pose for each of the scene's bodies.
  std::vector<Pose> read_poses(const std::vector<PoseMatrix>& matrices) const {
    if (matrices.size() != roles_.bodies.size()) {
      fail(ErrorCode::bad_argument, "there are ", matrices.size(), " poses for ",
           roles_.bodies.size(), " bodies");
    }
    std::vector<Pose> poses(scene_.bodies.size());
    for (uint32_t i = 0; i < matrices.size(); ++i) {
      const Roles::Body& role = roles_.bodies[i];
      const Body& body = scene_.bodies[scene_.place_of(i)];
      const std::optional<Pose> pose =
          setup_.start_poses.empty()
              ? rigid_pose(matrices[i], body.bounds.centre())
              : pose_since(setup_.start_poses[i], matrices[i], body.bounds.centre());
      if (!pose) {
        fail(
            ErrorCode::bad_argument, "the pose of body ", role.name,
            " is not rigid: it must be a row-major rotation and translation, ending in 0, 0, 0, 1");
      }
      Pose& shared = poses[scene_.place_of(i)];
      if (role.leader == i) shared = *pose;
      if (!agree(shared, *pose, body.bounds, kSamePose)) {
        fail(ErrorCode::bad_argument, "bodies ", roles_.bodies[role.leader].name, " and ",
             role.name, " share nodes, so they must have the same pose");
      }
      if (body.attached_to.empty()) continue;
      if (!agree(shared, Pose(), body.bounds, kSamePose)) {
        fail(ErrorCode::bad_argument, "body ", role.name, " shares nodes with ", body.attached_to,
             "; only solids can slide or part");
      }
      shared = Pose();
    }
    return poses;
  }

  Path read_path(const std::vector<Pose>& start, const Waypoints& waypoints) const {
    Path path{start};
    for (const std::vector<PoseMatrix>& matrices : waypoints) path.push_back(read_poses(matrices));
    return path;
  }

  /// For the assembly to look ahead at. Empty if it is not known, or is for its own step to refuse.
  Path next_path(const std::vector<Pose>& start, const Waypoints& next) const {
    try {
      return next.empty() ? Path() : path_of_setup(read_path(start, next));
    } catch (const Error&) {
      return {};
    }
  }

  /// Nothing if a contact changes or might. Checks the whole step before anything changes.
  std::optional<std::vector<Leg>> plan_free_legs(const Context& context, const Path& path) {
    const auto slides = [&](const std::vector<Pose>& poses) {
      return !assembly_->is_at_rest(poses_of_setup(poses));
    };
    if (!mover_ || (assembly_ && std::any_of(path.begin(), path.end(), slides)))
      return std::nullopt;
    if (std::exchange(are_walls_stale_, false)) {
      assembly_->for_each_guest([&](Row row, uint32_t body) { scene_.add_guest(row, body); });
      scene_.collect_walls(context);
    }
    const double tolerance = setup_.contact_tolerance.value_or(0);
    std::vector<Leg> legs;
    for (size_t i = 1; i < path.size(); ++i) {
      Leg leg(scene_, path[i - 1], path[i], Glide::Kind::screw);
      if (const auto collision = find_collision(context, scene_, leg, tolerance)) {
        leg = Leg(scene_, path[i - 1], path[i], Glide::Kind::straight);
        if (find_collision(context, scene_, leg, tolerance)) {
          require_touchable(context, *collision);
          return std::nullopt;
        }
      }
      legs.push_back(std::move(leg));
    }
    return legs;
  }

  /// Only surfaces with the space on one side can be in contact.
  void require_touchable(const Context& context, const Collision& collision) {
    if (collision.is_screen) fail(ErrorCode::collision, collision.message);
    if (!assembly_) {
      const Mesh& input = work_.input();
      assemble(context,
               part_bodies(context, input, cast_of(input, assign_roles(context, input, setup_))));
    }
    for (uint32_t i = 0; i < roles_.bodies.size(); ++i) {
      if (roles_.bodies[i].leader == i && !assembly_->has_surface(i))
        fail(ErrorCode::collision, collision.message);
    }
  }

  void move_freely(const Context& context, const std::vector<Leg>& legs, StepReport& report) {
    remesher_.set_floor(static_cast<float>(setup_.min_stretch));
    remesher_.watch(context, std::exchange(poor_tets_, {}));
    for (size_t i = 0; i < legs.size(); ++i) {
      mover_->follow(context, legs[i], report, [&](double share) {
        context.progress("move",
                         (static_cast<double>(i) + share) / static_cast<double>(legs.size()));
      });
      for (size_t k = 0; k < scene_.bodies.size(); ++k)
        scene_.bodies[k].pose = legs[i].glides[k].at(1);
    }
    Stopwatch watch;
    remesher_.mend(context);
    report.seconds.repair += watch.lap();
    if (assembly_) assembly_->carry(poses_of_setup(current_poses()));
  }

  void move_in_contact(const Context& context, const Path& path, const Waypoints& next,
                       StepReport& report) {
    Stopwatch watch;
    if (const Path own = path_of_setup(path); !assembly_->take_foreseen(own)) {
      assembly_->check_path(context, own);
      report.seconds.collision += watch.lap();
      assembly_->plan(context, own.back());
    }
    context.progress("move", 0.2);
    const Path ahead = next_path(path.back(), next);
    StepReport space;
    parallel_tasks(context, ahead.empty() ? 1 : 2, [&](size_t task) {
      if (task == 1) return assembly_->look_ahead(context, ahead);
      report.remeshed_volume = assembly_->apply(context, [&](Assembly::Redraw redraw) {
        if (mover_) move_space(context, path.back(), redraw, space);
      });
    });
    for (size_t i = 0; i < scene_.bodies.size(); ++i) scene_.bodies[i].pose = path.back()[i];
    if (mover_) scene_.relist_nodes();
    are_walls_stale_ = true;
    report.substeps = 1;
    StageSeconds& seconds = report.seconds;
    std::tie(seconds.region, seconds.morph, seconds.repair) =
        std::tie(space.seconds.region, space.seconds.morph, space.seconds.repair);
    seconds.contact = watch.lap() - seconds.region - seconds.morph - seconds.repair;
  }

  void move_space(const Context& context, const std::vector<Pose>& to, Assembly::Redraw redraw,
                  StepReport& report) {
    // Guests stay where they are: a contact that has moved has others.
    if (!are_walls_stale_) scene_.relist_nodes();
    remesher_.set_floor(contact_floor(setup_.min_stretch), kContactMargin);
    remesher_.watch(context, std::exchange(poor_tets_, {}));
    mover_->jump(context, Leg(scene_, current_poses(), to, Glide::Kind::screw), report, redraw);
    Stopwatch watch;
    if (const std::optional<Tet> flat = remesher_.mend(context)) {
      fail(ErrorCode::impossible, "the space is too thin for any element near ",
           describe(work_.tets().point(work_.tets().corners(*flat)[0])),
           "; raise the contact tolerance");
    }
    report.seconds.repair += watch.lap();
  }

  void complete(StepReport& report) {
    Stopwatch watch;
    Additions additions = work_.settle();
    const QualityTotals quality = work_.quality();
    report.min_stretch = std::min(quality.min, 1.0);
    report.mean_stretch = quality.mean();
    if (assembly_) report.contacts = assembly_->contacts();
    report.nodes = work_.nodes().alive();
    report.elements = work_.elements().alive();
    report.remeshed_volume += additions.volume;
    report.new_node_ids = std::move(additions.node_ids);
    report.new_element_ids = std::move(additions.element_ids);
    report.seconds.report = watch.lap();
  }

  MotionSetup setup_;
  Roles roles_;
  Workpiece work_;
  Scene scene_;
  Remesher remesher_;
  std::optional<Mover> mover_;  ///< If there is a space.
  std::optional<Assembly> assembly_;
  bool are_walls_stale_ = false;
  std::vector<Tet> poor_tets_;
  uint32_t steps_;
};

MotionSession::MotionSession(const Context& context, const Mesh& mesh, const MotionSetup& setup) {
  if (!(setup.min_stretch >= 0 && setup.min_stretch <= 0.4)) {
    fail(ErrorCode::bad_argument, "minStretch is ", setup.min_stretch,
         "; it must be from 0 to 0.4");
  }
  if (!setup.start_poses.empty() && setup.start_poses.size() != setup.bodies.size()) {
    fail(ErrorCode::bad_argument, "there must be one start pose for each body");
  }
  if (MixedView::is_needed(mesh, setup)) view_ = std::make_unique<MixedView>(context, mesh, setup);
  open(context, view_ ? view_->tets() : mesh, setup);
  if (view_) state_->spare_topology();
}

void MotionSession::open(const Context& context, const Mesh& mesh, const MotionSetup& setup) {
  Roles roles = assign_roles(context, mesh, setup);
  if (!setup.space.empty() && !has_joined_bodies(roles)) {
    state_ = std::make_unique<State>(context, mesh, setup, std::move(roles), std::nullopt);
    if (!state_->has_grounded_body()) return;
    state_.reset();
    roles = assign_roles(context, mesh, setup);
  }
  Parted parted = part_bodies(context, mesh, cast_of(mesh, roles));
  const Mesh apart = parted.mesh;
  state_ = std::make_unique<State>(context, apart, setup, assign_roles(context, apart, setup),
                                   std::move(parted));
}

MotionSession::~MotionSession() = default;

StepReport MotionSession::advance(const Context& context, const Waypoints& waypoints,
                                  const Waypoints& next) {
  StepReport report = state_->advance(context, waypoints, next);
  if (view_) view_->follow(report);
  return report;
}

EditedMesh MotionSession::mesh(const Context& context) {
  if (!view_) return state_->mesh(context);
  return view_->mesh(context, [&] { return state_->mesh(context).mesh; });
}

void MotionSession::set_field(const Context& context, FieldPlace place, const Field& field) {
  context.checkpoint();
  state_->set_field(
      context, place,
      view_ ? view_->set_field(context, state_->mesh(context).mesh, place, field) : field);
}

}  // namespace meshwright
