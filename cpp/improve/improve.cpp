#include "improve/improve.h"

#include <chrono>

#include "geometry/degrees.h"
#include "hex/conversion.h"
#include "hex/id_index.h"
#include "improve/angles.h"
#include "improve/mixed.h"
#include "improve/sizes.h"
#include "mesh/locks.h"
#include "mesh/workpiece_export.h"
#include "recognize/recognize.h"
#include "remesh/untangle.h"

namespace meshwright {
namespace {

/// The quality that single edits and short searches reach on ordinary meshes: about 30 degrees.
constexpr float kEasy = 0.5F;

Licence licence_for(const Mesh& mesh, const Shape& shape, const ImproveOptions& options) {
  return {&shape, Locks(mesh, options.lock).marks(), true, options.surface_tolerance};
}

size_t count_tets(const Mesh& mesh) {
  size_t count = 0;
  for (const Block& block : mesh.blocks) {
    if (shape_of(block.type).linear == ElementType::tet4) count += block.size();
  }
  if (count == 0) fail(ErrorCode::unsupported, "the mesh has no tetrahedra to improve");
  return count;
}

class Improver {
 public:
  using Clock = std::chrono::steady_clock;

  Improver(const Context& context, const Mesh& mesh, const Shape& shape,
           const ImproveOptions& options, Clock::time_point start)
      : context_(context),
        options_(options),
        start_(start),
        work_(
            context, mesh, [count = count_tets(mesh)](size_t element) { return element < count; },
            licence_for(mesh, shape, options)) {
    if (options.size || options.sizes) sizes_.emplace(context, mesh, options);
    const bool makes_needles =
        options.schedule == Schedule::minimal || (sizes_ && sizes_->is_anisotropic());
    objective_ = options.objective.value_or(makes_needles ? Objective::volume_length
                                                          : Objective::biased_sine);
  }

  ImproveResult run(bool may_rebuild) {
    ImproveResult result;
    if (sizes_) sizes_->apply(context_, work_, 1);
    const double mean_stretch = work_.quality().mean();
    const bool needs_stretch =
        work_.quality().min < 1e-4 || sizes_ || (may_rebuild && mean_stretch < 0.45);
    use(objective_);
    result.before = quality_range(context_, work_.tets());
    if (needs_stretch) {
      use(Objective::stretch);
      untangle(context_, work_);
      if (sizes_) fit_sizes(context_, work_, *sizes_, [&] { return is_late(); });
      if (!sizes_ && may_rebuild && mean_stretch < 0.45) rebuild();
      use(objective_);
    }
    raise();
    result.after = quality_range(context_, work_.tets());
    result.timed_out = is_late();
    result.sharp_edges = sharp_edges(work_.tets(), sharp_limit());
    finish_edit(context_, work_, result);
    return result;
  }

 private:
  void use(Objective objective) {
    work_.set_objective(objective);
    work_.remeasure(context_);
  }

  bool is_late() const {
    return options_.seconds &&
           std::chrono::duration<double>(Clock::now() - start_).count() > *options_.seconds;
  }

  bool is_sine() const {
    return objective_ == Objective::min_sine || objective_ == Objective::biased_sine;
  }

  /// A little above the angle that the present floor stands for.
  double sharp_limit() const { return degrees_of(std::asin(std::min(floor_, 0.65F))) + 1; }

  /// A mesh that is poor throughout has badly spaced nodes, which local search is slow to mend.
  /// So its sizes are evened out and it is remeshed to them.
  void rebuild() {
    const TetMesh& mesh = work_.tets();
    work_.model().edge_scale = 1;
    for (int pass = 0; pass < 12 && !is_late(); ++pass) {
      even_out_sizes(work_);
      Remesher remesher(work_, 0.25F);
      remesher.refresh(context_, mesh.living_tets(), 1);
      remesher.relieve(context_);
    }
  }

  /// The least quality of those that a sharp edge does not excuse.
  float worst() const {
    float least = 1;
    for (uint32_t t = 0; t < work_.tets().tet_slots(); ++t) {
      const float quality = work_.tets().quality(Tet{t});
      if (quality < least && !is_excused(Tet{t})) least = quality;
    }
    return least;
  }

  bool has_reached_goal() const {
    return options_.goal_angle && !is_sine() &&
           quality_range(context_, work_.tets()).min_angle >= *options_.goal_angle;
  }

  /// Whether a sharp edge of the domain, or the clock, makes work on a tetrahedron pointless.
  bool is_excused(Tet tet) const {
    const std::optional<SharpEdge> edge = wall_angle(work_.tets(), tet);
    return is_late() || (edge && edge->angle < sharp_limit() &&
                         work_.tets().quality(tet) > 0.8 * std::sin(radians_of(edge->angle)));
  }

  /// Tries once to bring every tetrahedron up to the floor.
  void work_to_floor(int failures) {
    const TetMesh& mesh = work_.tets();
    const bool is_thorough = options_.schedule == Schedule::best || sizes_;
    Remesher remesher(work_, floor_);
    remesher.set_floor(floor_, is_thorough ? 0.01F : 0);
    remesher.is_excused = [this](Tet tet) { return is_excused(tet); };
    remesher.persistence = 1 + failures;
    if (sizes_ && sizes_->is_anisotropic()) sizes_->apply(context_, work_, 1);
    if (is_thorough) {
      for (int pass = 0; pass < 3 && !is_late(); ++pass)
        remesher.ease(context_, mesh.living_tets(), 0.65F);
    } else if (options_.schedule == Schedule::fast && failures == 0 && !is_late()) {
      remesher.ease(context_, mesh.living_tets(), floor_ - 0.1F);
    }
    remesher.watch(context_, mesh.living_tets());
    remesher.mend(context_);
  }

  /// Raises a floor in stages, for as long as the mesh follows it (Klingner 4.4).
  void raise() {
    const bool is_best = options_.schedule == Schedule::best;
    const bool is_roomy =
        objective_ == Objective::volume_length || objective_ == Objective::radius_ratio;
    float goal = is_best || options_.goal_angle ? 1 : is_roomy ? 0.58F : kEasy;
    if (options_.goal_angle && is_sine())
      goal = static_cast<float>(std::sin(radians_of(*options_.goal_angle)));
    floor_ = std::min(goal, options_.schedule == Schedule::minimal && !is_sine() ? 0.1F : kEasy);
    float rise = 0.03F, record = -1;
    // A failure that still gained something counts for less.
    for (int failures = 0, patience = is_best ? 12 : 4;
         patience > 0 && !is_late() && !has_reached_goal();) {
      context_.progress("improve", std::min(1.0F, floor_ / std::min(goal, 0.7F)));
      work_to_floor(failures);
      const float reached = worst();
      if (reached >= goal) return;
      if (reached >= floor_) {
        floor_ = std::min(goal, floor_ + rise);
        failures = 0;
      } else {
        patience -= reached > record + 0.002F ? 1 : 3;
        ++failures;
        rise = std::max(rise / 2, 0.01F);
      }
      record = std::max(record, reached);
    }
  }

  const Context& context_;
  const ImproveOptions& options_;
  Clock::time_point start_;
  Workpiece work_;
  std::optional<SizeMap> sizes_;
  Objective objective_ = Objective::biased_sine;
  float floor_ = kEasy;
};

ImproveResult improve_tets(const Context& context, const Mesh& mesh, const ImproveOptions& options,
                           Improver::Clock::time_point start) {
  const Shape shape = recognize(context, mesh);
  ImproveResult result =
      Improver(context, mesh, shape, options, start).run(options.schedule != Schedule::minimal);
  if (options.size || options.sizes || result.after.min_quality >= result.before.min_quality)
    return result;
  return Improver(context, mesh, shape, options, start).run(false);
}

ImproveResult improve_mixed(const Context& context, const Mesh& mesh, ImproveOptions options,
                            Improver::Clock::time_point start) {
  if (options.sizes && !options.sizes->mesh)
    options.sizes = source_on_pieces(context, mesh, *options.sizes);
  ImproveResult result;
  result.mesh = improve_cells(context, mesh, options);
  if (result.mesh.blocks[0].type == ElementType::tet4)
    result = improve_tets(context, Mesh(result.mesh), options, start);
  require_sound_solids(context, result.mesh);
  result.solids = {census_of(context, mesh), census_of(context, result.mesh)};
  static_cast<EditedMesh&>(result) = as_edit(mesh, std::move(result.mesh));
  return result;
}

}  // namespace

ImproveResult improve(const Context& context, const Mesh& mesh, const ImproveOptions& options) {
  const auto start = Improver::Clock::now();
  const bool is_minimal = options.schedule == Schedule::minimal;
  if (is_minimal && !options.goal_angle)
    fail(ErrorCode::bad_argument, "the minimal schedule needs a goal angle");
  if (options.goal_angle && !(*options.goal_angle > 0 && *options.goal_angle <= 70)) {
    fail(ErrorCode::bad_argument, "the goal angle is ", *options.goal_angle,
         "; it must be above 0 and at most 70");
  }
  return has_linear_cells(mesh) ? improve_mixed(context, mesh, options, start)
                                : improve_tets(context, mesh, options, start);
}

}  // namespace meshwright
