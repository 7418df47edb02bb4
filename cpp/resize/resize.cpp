#include "resize/resize.h"

#include "hex/cell.h"
#include "resize/mixed.h"
#include "resize/resizer.h"
#include "resize/shell/shell_resize.h"

namespace meshwright {
namespace {

/// Refuses at once if the surfaces themselves cannot be regenerated all the way.
void require_regenerable(const Design& design) {
  std::string fault = design.regenerate(design.values_at(1)).fault;
  if (fault.empty()) return;
  double low = 0, high = 1;
  for (int i = 0; i < 16; ++i) {
    const double middle = (low + high) / 2;
    (design.regenerate(design.values_at(middle)).fault.empty() ? low : high) = middle;
  }
  design.refuse(low, design.regenerate(design.values_at(high)).fault);
}

/// Finds its own zone, which is much thinner than one that is to give way.
std::optional<ResizeResult> extruded(const Context& context, ResizeJob job) {
  std::optional<Zone> zone =
      find_rising_zone(context, job.mesh, job.shape, job.design, job.changed);
  if (!zone) return std::nullopt;
  job.zone = std::move(*zone);
  Resizer resizer(context, job);
  return resizer.extrude(context) ? std::optional(resizer.finish(context)) : std::nullopt;
}

/// Named nodes stay in place if they can, and otherwise give way. An edit that stops is tried
/// again with care, since a clash may have come sooner.
ResizeResult remeshed(const Context& context, const ResizeJob& job) {
  bool holds_named = true, is_wary = false;
  while (true) {
    Resizer resizer(context, job);
    holds_named = holds_named && resizer.hold_named();
    const std::optional<Resizer::Stop> stop = resizer.remesh(context, is_wary);
    if (!stop) return resizer.finish(context);
    if (is_wary) job.design.refuse(stop->time, stop->cause);
    is_wary = stop->is_clash || !holds_named;
    holds_named = holds_named && stop->is_clash;
  }
}

/// Mid-side nodes are placed only as a mesh is exported, so this takes two whole meshes.
Array<double> second_order_derivative(const Context& context, const ResizeJob& job,
                                      size_t dimension) {
  std::vector<double> rates(job.mesh.points.size());
  for (const double sign : {-1.0, 1.0}) {
    const Design design = job.design.nudged(dimension, sign);
    const ResizeJob beside{job.mesh,    job.shape, design,   job.options,
                           job.changed, job.zone,  job.holds};
    Resizer resizer(context, beside);
    if (const auto stop = resizer.morph(context)) design.refuse(stop->time, stop->cause);
    const Array<double> points = resizer.finish(context).mesh.points;
    const double weight = sign / (2 * design.nudge(dimension));
    for (size_t i = 0; i < rates.size(); ++i) rates[i] += (points[i] - job.mesh.points[i]) * weight;
  }
  return rates;
}

ResizeResult morphed(const Context& context, const ResizeJob& job, bool is_unchanged,
                     std::vector<EditReport>& reports) {
  const bool has_mid_nodes =
      std::any_of(job.mesh.blocks.begin(), job.mesh.blocks.end(),
                  [](const Block& block) { return block.type == ElementType::tet10; });
  Resizer resizer(context, job);
  for (size_t i = 0; i < reports.size() && job.options.derivatives; ++i) {
    reports[i].derivative =
        has_mid_nodes ? second_order_derivative(context, job, i) : resizer.derivative(context, i);
  }
  if (!is_unchanged) {
    if (const auto stop = resizer.morph(context)) job.design.refuse(stop->time, stop->cause);
  }
  return resizer.finish(context);
}

}  // namespace

ResizeResult resize(const Context& context, const Mesh& mesh, const Shape& shape,
                    const std::vector<Edit>& edits, const ResizeOptions& options) {
  if (!has_linear_cells(mesh)) return resize_simplices(context, mesh, shape, edits, options);
  // An edit that the tetrahedra can take alone leaves all other solids as they are.
  try {
    return resize_simplices(context, mesh, shape, edits, options);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::impossible && error.code() != ErrorCode::unsupported) throw;
  }
  return resize_mixed(context, mesh, shape, edits, options);
}

ResizeResult resize_simplices(const Context& context, const Mesh& mesh, const Shape& shape,
                              const std::vector<Edit>& edits, const ResizeOptions& options,
                              double depth) {
  if (edits.empty()) fail(ErrorCode::bad_argument, "there are no edits");
  if (options.derivatives && !options.keep_topology) {
    fail(ErrorCode::bad_argument, "derivatives need keepTopology");
  }
  const Design design(mesh, shape, edits);
  require_regenerable(design);
  const std::vector<double> before = design.values_at(0), after = design.values_at(1);
  std::vector<EditReport> reports;
  for (size_t i = 0; i < edits.size(); ++i) {
    reports.push_back({design.dimensions()[i].face, before[i], after[i], {}});
  }

  const std::vector<uint8_t> differing =
      design.differing(design.regenerate(before).surfaces, design.regenerate(after).surfaces);
  const bool is_unchanged = std::count(differing.begin(), differing.end(), 1) == 0;
  const bool only_moves = options.keep_topology || is_unchanged;
  const std::vector<uint8_t> changed = only_moves ? design.sensitive() : differing;
  const Holds holds(mesh, options.lock);
  ResizeJob job{mesh, shape, design, options, changed, {}, holds};
  const bool is_surface = shape_of(element_at(mesh, 0).type).dimension == 2;
  std::optional<ResizeResult> layered;
  if (!is_surface && !only_moves) layered = extruded(context, job);
  if (!layered) job.zone = find_zone(context, mesh, shape, design, changed, only_moves, depth);
  ResizeResult result = layered      ? std::move(*layered)
                        : is_surface ? resize_shell(context, job, only_moves, reports)
                        : only_moves ? morphed(context, job, is_unchanged, reports)
                                     : remeshed(context, job);
  result.edits = std::move(reports);
  result.roles = design.roles(differing);
  return result;
}

std::vector<double> measure_dimensions(const Mesh& mesh, const Shape& shape,
                                       const std::vector<Edit>& edits) {
  const std::vector<Surface> surfaces = surfaces_of(shape);
  std::vector<double> values;
  for_each_edit(edits, [&](const Edit& edit) {
    values.push_back(Dimension(mesh, shape, edit).measure(surfaces));
  });
  return values;
}

}  // namespace meshwright
