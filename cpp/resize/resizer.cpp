#include "resize/resizer.h"

#include "mesh/workpiece_export.h"
#include "resize/extrusion.h"
#include "resize/faces.h"
#include "resize/grading.h"

namespace meshwright {
namespace {

/// How far below the input's mean quality polishing stops.
constexpr double kMeanSlack = 0.002;

std::vector<uint8_t> with_neighbours(const Shape& shape, const std::vector<uint8_t>& faces) {
  std::vector<uint8_t> result = faces;
  for (size_t face = 0; face < faces.size(); ++face) {
    for (const Index neighbour : shape.faces[face].neighbours) result[neighbour] |= faces[face];
  }
  return result;
}

std::string describe_clash(const Shape& shape, const ClashFinder::Clash& clash) {
  if (clash.faces[0] == clash.faces[1]) {
    return concat("it breaks through the rim of ", describe_face(shape, clash.faces[0]), " near ",
                  describe(clash.point));
  }
  return concat(describe_face(shape, clash.faces[0]), " passes through ",
                describe_face(shape, clash.faces[1]), " near ", describe(clash.point));
}

}  // namespace

Resizer::Resizer(const Context& context, const ResizeJob& job)
    : job_(job),
      work_(context, job.mesh, [&](size_t element) { return job.zone.is_editable[element] != 0; },
            {&job.shape, job.holds.locks().marks()}),
      deformer_(work_, job.changed, job.zone.depth),
      clashes_(work_, job.shape, with_neighbours(job.shape, job.changed)) {
  if (work_.quality().min <= 0) {
    fail(ErrorCode::invalid_mesh, "the mesh has flat or inverted elements; `check` lists them");
  }
  job.holds.apply(work_, job.changed, deformer_);
  work_.model().surfaces = job.design.regenerate(job.design.values_at(0)).surfaces;
}

/// Puts the nodes where they would be at `time`, on trial.
Damage Resizer::attempt(const Context& context, double time, bool is_wary) {
  Design::Outcome outcome = job_.design.regenerate(job_.design.values_at(time));
  cause_ = outcome.fault;
  if (!cause_.empty()) return {1};
  tried_ = std::move(outcome.surfaces);
  const auto snag =
      deformer_.place(context, work_.model().surfaces, tried_, job_.options.keep_topology, points_);
  if (snag) {
    const Span<Node> node(&snag->node, 1);
    cause_ = snag->is_held ? "it would move " + job_.holds.reason(work_, job_.shape, snag->node)
                           : describe_faces_at(node) + " no longer meet";
    cause_ += " near " + describe(work_.tets().point(snag->node));
    return {1};
  }
  shift_.try_points(context, points_);
  const Damage damage = worst_damage(work_.tets(), shift_);
  if (is_wary && damage.share < 1) {
    if (const auto clash = clashes_.find(context, tried_)) {
      cause_ = describe_clash(job_.shape, *clash);
      return {1};
    }
  }
  crushed_ = damage.tet;
  return damage;
}

void Resizer::accept() {
  shift_.accept();
  work_.model().surfaces = tried_;
  ++substeps_;
}

bool Resizer::extrude(const Context& context) {
  // Polishing makes up for this much of the mean quality.
  constexpr double kRoughness = 0.05;
  constexpr float kGood = 0.46F;  // Repair flips none that is better.
  const double mean = work_.quality().mean();
  const double least = std::min(work_.quality().min, job_.options.min_stretch);
  const std::vector<Node> nodes = deformer_.nodes_on_changed_faces();
  if (Grading::is_needed(work_.tets(), nodes)) return false;
  deformer_.set_region(context, nodes);
  tried_ = job_.design.regenerate(job_.design.values_at(1)).surfaces;
  if (deformer_.place(context, work_.model().surfaces, tried_, false, points_)) return false;
  std::vector<Tet> layers =
      meshwright::extrude(context, work_, job_.changed, nodes, points_, mean - kRoughness);
  if (layers.empty()) return false;
  work_.model().surfaces = tried_;
  substeps_ = 1;
  Remesher remesher(work_, static_cast<float>(job_.options.min_stretch));
  if (work_.quality().mean() >= mean - kMeanSlack) {
    // Well-shaped tetrahedra on the faces' triangles have the right size too.
    const auto is_good = [&](Tet tet) { return work_.tets().quality(tet) >= kGood; };
    layers.erase(std::remove_if(layers.begin(), layers.end(), is_good), layers.end());
  }
  remesher.adopt(layers);
  if (repair(context, remesher, mean)) return false;
  return work_.quality().min >= least && work_.quality().mean() >= mean - 0.01;
}

std::optional<Resizer::Stop> Resizer::remesh(const Context& context, bool is_wary) {
  const Zone& zone = job_.zone;
  const double mean = work_.quality().mean();
  Remesher remesher(work_, static_cast<float>(job_.options.min_stretch));
  Stride stride(2e-3, 0.5 * zone.depth / zone.size);
  const double length = std::max(zone.travel / zone.size, 0.01);
  std::optional<Grading> grading;
  for (double time = 0; time < 1;) {
    remesher.relieve(context);
    deformer_.find_region(context);
    if (!grading) grading.emplace(context, work_, deformer_);
    shift_.begin(work_, deformer_.nodes(), NodeShift::Fields::carried);
    const auto end = stride.advance(time, length,
                                    [&](double until) { return attempt(context, until, is_wary); });
    if (!end) return Stop{time, cause_.empty() ? describe_crush(crushed_) : cause_};
    accept();
    time = *end;
    grading->apply(deformer_.field());
    remesher.refresh(context, shift_.tets(), 2);
    context.progress("resize", time);
  }
  return repair(context, remesher, mean);
}

std::optional<Resizer::Stop> Resizer::repair(const Context& context, Remesher& remesher,
                                             double mean) {
  remesher.polish(context, mean - kMeanSlack);
  remesher.mend(context);
  if (const auto clash = clashes_.find(context, tried_))
    return Stop{0, describe_clash(job_.shape, *clash), true};
  return std::nullopt;
}

std::optional<Resizer::Stop> Resizer::morph(const Context& context) {
  // Weights that are found again on the way let thin layers pass the load on.
  const int stages = job_.zone.travel > 0 ? 6 : 1;
  for (int stage = 1; stage < stages; ++stage) {
    deformer_.find_region(context);
    shift_.begin(work_, deformer_.nodes(), NodeShift::Fields::carried);
    const double time = static_cast<double>(stage) / stages;
    if (attempt(context, time, true).share >= 1) return Stop{time, "an element would invert"};
    accept();
  }
  deformer_.find_region(context);
  shift_.begin(work_, deformer_.nodes(), NodeShift::Fields::carried);
  if (attempt(context, 1, true).share < 1) {
    accept();
    return std::nullopt;
  }
  double low = 0, high = 1;
  for (int i = 0; i < 14; ++i) {
    const double middle = (low + high) / 2;
    (attempt(context, middle, true).share < 1 ? low : high) = middle;
  }
  attempt(context, high, true);
  if (!cause_.empty()) return Stop{low, cause_};
  return Stop{low, concat("element ", work_.elements().id(work_.row(crushed_)),
                          " would invert; without keeping the topology the edit may go further")};
}

Array<double> Resizer::derivative(const Context& context, size_t dimension) {
  deformer_.find_region(context);
  const double nudge = job_.design.nudge(dimension);
  std::vector<double> rates(3 * job_.mesh.node_count());
  for (const double sign : {-1.0, 1.0}) {
    std::vector<double> values = job_.design.values_at(1);
    values[dimension] += sign * nudge;
    const Design::Outcome outcome = job_.design.regenerate(values);
    if (!outcome.fault.empty() ||
        deformer_.place(context, work_.model().surfaces, outcome.surfaces, true, points_)) {
      fail(ErrorCode::impossible, "edit ", dimension + 1, ": ",
           job_.design.dimensions()[dimension].describe(),
           " cannot change at this value, so it has no derivative");
    }
    for (size_t i = 0; i < points_.size(); ++i) {
      const Node node = deformer_.nodes()[i];
      const Vec3 rate = (points_[i] - work_.tets().point(node)) * (sign / (2 * nudge));
      for (size_t axis = 0; axis < 3; ++axis)
        rates[3 * size_t{index_of(work_.row(node))} + axis] += rate[static_cast<int>(axis)];
    }
  }
  return rates;
}

std::string Resizer::describe_faces_at(Span<Node> nodes) const {
  std::vector<Index> faces;
  for (const Node node : nodes) {
    for (const Index face :
         work_.tets().model()->site(work_.tets().node(node).site).locus.surfaces) {
      if (!contains(faces, face)) faces.push_back(face);
    }
  }
  std::string text;
  for (size_t i = 0; i < faces.size(); ++i) {
    text += (i == 0                  ? ""
             : i + 1 == faces.size() ? " and "
                                     : ", ") +
            describe_face(job_.shape, faces[i]);
  }
  return text;
}

std::string Resizer::describe_crush(Tet tet) const {
  const Corners& corners = work_.tets().corners(tet);
  const std::string place = " near " + describe(work_.tets().point(corners[0]));
  for (const Node node : corners) {
    const std::string reason = job_.holds.reason(work_, job_.shape, node);
    if (!reason.empty()) return concat("it runs into ", reason, place);
  }
  const std::string faces = describe_faces_at(corners);
  return concat("it breaks through a wall or erases a face", place, faces.empty() ? "" : ", at ",
                faces);
}

ResizeResult Resizer::finish(const Context& context) {
  ResizeResult result;
  finish_edit(context, work_, result);
  const QualityTotals quality = work_.quality();
  result.min_stretch = quality.min;
  result.mean_stretch = quality.mean();
  result.substeps = substeps_;
  return result;
}

}  // namespace meshwright
