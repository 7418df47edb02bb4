#include "contact/merge.h"

#include "mesh/soundness.h"
#include "mesh/workpiece_export.h"

namespace meshwright {
namespace {

Cast regions_of(const Mesh& mesh) {
  Cast cast;
  cast.element_bodies.resize(mesh.element_count());
  cast.node_bodies.resize(mesh.node_count());
  const Elements elements(mesh);
  if (elements.dimension() < 3)
    fail(ErrorCode::unsupported, "the mesh has no solid elements to merge");
  std::map<int32_t, uint32_t> bodies;
  for (size_t element = 0; element < elements.count_from(3); ++element) {
    if (soundness_of(elements[element], mesh.points, false) == Soundness::inverted) {
      fail(ErrorCode::invalid_mesh, "element ", mesh.element_id(element),
           " is inverted; `improve` can mend it");
    }
    const auto [entry, is_new] = bodies.try_emplace(mesh.region(element), cast.bodies.size());
    if (is_new) cast.bodies.emplace_back();
    cast.element_bodies[element] = entry->second;
  }
  return cast;
}

}  // namespace

MergeResult merge(const Context& context, const Mesh& mesh, const MergeOptions& options) {
  context.progress("merge", 0);
  Parted parted = part_bodies(context, mesh, regions_of(mesh));
  Workpiece work(context, parted.mesh, [](size_t) { return false; });
  Assembly assembly(context, work, std::move(parted), options.tolerance,
                    contact_floor(options.min_stretch));
  assembly.plan(context, {});
  context.progress("merge", 0.5);
  const double volume = assembly.apply(context, [](Assembly::Redraw) {});
  MergeResult result;
  finish_edit(context, work, result);
  assembly.add_face_sets(result.mesh);
  result.remeshed_volume = volume;
  result.contacts = assembly.contacts();
  if (const QualityTotals quality = work.quality(); quality.count > 0) {
    result.min_stretch = quality.min;
    result.mean_stretch = quality.mean();
  }
  return result;
}

}  // namespace meshwright
