// Faces that rise between ridges get new layers under them, and no substeps.

#include <doctest/doctest.h>

#include "mesh/secure.h"
#include "recognize/recognize.h"
#include "resize/resize.h"
#include "test/support/errors.h"
#include "test/support/grids.h"
#include "test/support/shapes.h"

namespace meshwright {
namespace {

/// Sets the height of a solid that stands on z = 0, at a point of its top.
ResizeResult raised(const Mesh& mesh, const Vec3& top, double height, int threads = 0) {
  Edit edit;
  edit.face = top;
  edit.reference = Vec3{top.x, top.y, 0};
  edit.to = height;
  const Context context(threads);
  const Mesh input = secured(context, mesh);
  ResizeResult result = resize(context, input, recognize(context, input), {edit}, {});
  result.mesh = secured(context, result.mesh);
  return result;
}

const Vec3 kOnTube{5, 5, 6};

bool is_in_bore(const Vec3& point) { return std::abs(std::hypot(point.x, point.y) - 4) < 1e-9; }

}  // namespace

TEST_CASE("a tube grows in one step, and keeps its lower elements and its density") {
  const Mesh input = quarter_tube();
  const ResizeResult result = raised(input, kOnTube, 24);
  const Survey before = survey(input), found = survey(result.mesh);
  CHECK(result.substeps == 1);
  CHECK(found.faults == 0);
  CHECK(found.volume == doctest::Approx(4 * before.volume).epsilon(1e-3));
  CHECK(found.min_stretch >= 0.25);
  CHECK(found.mean_stretch >= before.mean_stretch);
  CHECK(static_cast<double>(result.mesh.element_count()) ==
        doctest::Approx(4 * input.element_count()).epsilon(0.2));
  CHECK(result.mesh.element_count() - result.new_elements.size() >= input.element_count() * 2 / 3);
}

TEST_CASE("sets go up with an extruded face, and go on covering its walls, at either order") {
  for (Mesh input : {quarter_tube(), with_straight_mid_nodes(quarter_tube())}) {
    const auto on_side = [](const Vec3& p) { return std::abs(p.y) < 1e-9; };
    input.node_sets = {{"top", nodes_where(input, [](const Vec3& p) { return p.z > 6 - 1e-9; })},
                       {"side", nodes_where(input, on_side)}};
    input.face_sets = {sides_at_height(input, 6)};
    const ResizeResult result = raised(input, kOnTube, 15);
    const Mesh& mesh = result.mesh;
    CHECK(result.substeps == 1);
    CHECK(sorted_members(mesh.node_sets[0]) ==
          nodes_where(mesh, [](const Vec3& p) { return p.z > 15 - 1e-9; }));
    CHECK(sorted_members(mesh.node_sets[1]) == nodes_where(mesh, on_side));
    CHECK(area_of(mesh, mesh.face_sets[0]) ==
          doctest::Approx(area_of(input, input.face_sets[0])).epsilon(1e-3));
    CHECK(area_of(mesh, sides_at_height(mesh, 15)) ==
          doctest::Approx(area_of(mesh, mesh.face_sets[0])));
    CHECK(nodes_where(mesh, is_in_bore).size() > 2 * nodes_where(input, is_in_bore).size());
  }
}

TEST_CASE("new layers have the field values of where the face was") {
  Mesh input = quarter_tube();
  std::vector<double> values;
  for (Index node = 0; node < input.node_count(); ++node)
    values.push_back(input.point(node).x + 10 * input.point(node).z);
  input.node_fields = {{"t", 1, Transfer::interpolate, std::move(values)}};
  input.element_fields = {
      {"density", 1, Transfer::conserve, std::vector<double>(input.element_count(), 7)}};
  const Mesh mesh = raised(input, kOnTube, 15).mesh;
  double worst = 0;
  for (const Index node : nodes_where(mesh, [](const Vec3& p) { return p.z > 8; }))
    worst = std::max(worst, std::abs(mesh.node_fields[0].values[node] - mesh.point(node).x - 60));
  CHECK(worst < 1e-6);
  CHECK(integral(mesh, mesh.element_fields[0]) == doctest::Approx(7 * survey(mesh).volume));
}

TEST_CASE("layers in several slabs are whole, and the same on one thread and on many") {
  const Mesh one = raised(quarter_tube(), kOnTube, 240, 1).mesh;
  const Mesh many = raised(quarter_tube(), kOnTube, 240, 8).mesh;
  const Survey found = survey(one);
  CHECK(one.element_count() > 70000);
  CHECK(found.faults == 0);
  CHECK(found.volume == doctest::Approx(40 * survey(quarter_tube()).volume).epsilon(1e-3));
  CHECK(one.points.to_vector() == many.points.to_vector());
  CHECK(one.blocks[0].nodes.to_vector() == many.blocks[0].nodes.to_vector());
}

TEST_CASE("a face that a border between regions ends on is stretched instead") {
  const Mesh input = tet_grid({6, 6, 6}, {{{0, 0, 0}, {3, 6, 6}}}, 0);
  const ResizeResult result = raised(input, {4.5, 3, 6}, 12);
  const Survey found = survey(result.mesh);
  CHECK(result.substeps > 1);
  CHECK(found.faults == 0);
  CHECK(found.volume == doctest::Approx(6 * 6 * 12));
}

TEST_CASE("a height in the wrong unit is refused at once") {
  check_fails(ErrorCode::impossible, "million elements",
              [] { raised(quarter_tube(), kOnTube, 6e6); });
}

}  // namespace meshwright
