// What resizing asks of the remesher's wall operators, and what must survive them.

#include <doctest/doctest.h>

#include "mesh/secure.h"
#include "recognize/recognize.h"
#include "resize/resize.h"
#include "test/support/grids.h"
#include "test/support/shapes.h"

namespace meshwright {
namespace {

constexpr double kQuarterPi = 0.7853981633974483;

double radius_of(const Vec3& point) { return std::hypot(point.x, point.y); }

Edit bore_to(double radius) {
  Edit edit;
  edit.type = EditType::radius;
  edit.face = Vec3{2.8, 2.8, 4};
  edit.to = radius;
  return edit;
}

ResizeResult resized(const Mesh& mesh, const Edit& edit, int threads = 0) {
  const Context context(threads);
  const Mesh input = secured(context, mesh);
  ResizeResult result = resize(context, input, recognize(context, input), {edit}, {});
  result.mesh = secured(context, result.mesh);
  return result;
}

bool is_on_top(const Vec3& point) { return std::abs(point.z - 6) < 1e-9; }

}  // namespace

TEST_CASE("a bore grows and shrinks through two regions, whose border stays flat and shared") {
  for (const double radius : {1.5, 8.0}) {
    const ResizeResult result = resized(quarter_tube(true), bore_to(radius));
    const Mesh& mesh = result.mesh;
    const Survey found = survey(mesh);
    const double ring = kQuarterPi * (100 - radius * radius);
    CHECK(found.faults == 0);
    CHECK(found.min_stretch >= 0.25);
    CHECK(found.volume == doctest::Approx(6 * ring).epsilon(0.005));
    CHECK(found.skin_area ==
          doctest::Approx(2 * ring + 12 * (10 - radius) + 12 * kQuarterPi * (10 + radius))
              .epsilon(0.005));
    CHECK(area_of(mesh, sides_at_height(mesh, 2)) == doctest::Approx(2 * ring).epsilon(0.01));
    CHECK(nodes_where(mesh, [&](const Vec3& p) { return radius_of(p) < radius - 1e-9; }).empty());
    size_t misplaced = 0;
    for (size_t element = 0; element < mesh.element_count(); ++element) {
      const auto [a, b, c, d] = tet_points(mesh, element);
      misplaced += ((a + b + c + d).z < 8) != (mesh.region(element) == 2) ? 1 : 0;
    }
    CHECK(misplaced == 0);
    CHECK(result.new_nodes.size() > 0);
  }
}

TEST_CASE("sets, shells and lines on a face go on covering it") {
  Mesh input = quarter_tube();
  const FaceSet top = sides_at_height(input, 6);
  std::vector<Index> shells, lines;
  for (size_t i = 0; i < top.elements.size(); ++i) {
    for (const uint8_t k : shape_of(ElementType::tet4).sides[top.sides[i]]) {
      shells.push_back(element_at(input, top.elements[i]).nodes[k]);
    }
  }
  const auto is_on_edge = [](const Vec3& p) { return is_on_top(p) && std::abs(p.y) < 1e-9; };
  const std::vector<Index> edge = nodes_where(input, is_on_edge);
  for (size_t i = 1; i < edge.size(); ++i) lines.insert(lines.end(), {edge[i - 1], edge[i]});
  input.blocks.push_back({ElementType::tri3, std::move(shells)});
  input.blocks.push_back({ElementType::line2, std::move(lines)});
  input.regions = {};
  input.face_sets = {top};
  input.node_sets = {{"top", nodes_where(input, is_on_top)},
                     {"edge", nodes_where(input, is_on_edge)}};

  const Mesh mesh = resized(input, bore_to(1)).mesh;
  const double area = area_of(mesh, sides_at_height(mesh, 6));
  CHECK(area_of(mesh, mesh.face_sets[0]) == doctest::Approx(area));
  CHECK(sorted_members(mesh.node_sets[0]) == nodes_where(mesh, is_on_top));
  CHECK(sorted_members(mesh.node_sets[1]) == nodes_where(mesh, is_on_edge));
  CHECK(mesh.node_sets[1].members.size() > edge.size());
  double shell_area = 0, line_length = 0;
  for_each_element(mesh, [&](Index, const ElementView& view) {
    const Vec3 along = mesh.point(view.nodes[1]) - mesh.point(view.nodes[0]);
    if (view.type == ElementType::line2) line_length += along.x;
    if (view.type != ElementType::tri3) return;
    shell_area += cross(along, mesh.point(view.nodes[2]) - mesh.point(view.nodes[0])).z / 2;
  });
  CHECK(shell_area == doctest::Approx(area));
  CHECK(line_length == doctest::Approx(9));
}

TEST_CASE("new mid-side nodes are on the true surface, and far ones stay to the bit") {
  Mesh input = with_straight_mid_nodes(quarter_tube());
  input.node_sets = {{"top", nodes_where(input, is_on_top)}};
  const Mesh mesh = resized(input, bore_to(2.5)).mesh;
  CHECK(survey(mesh).faults == 0);
  CHECK(nodes_where(mesh, [](const Vec3& p) { return radius_of(p) < 2.5 - 1e-9; }).empty());
  CHECK(sorted_members(mesh.node_sets[0]) == nodes_where(mesh, is_on_top));
  size_t far = 0;
  for (Index node = 0; node < mesh.node_count(); ++node) {
    const Id id = mesh.node_id(node);
    if (id > input.node_count() || radius_of(input.point(id - 1)) < 9.9) continue;
    far += mesh.point(node) == input.point(id - 1) ? 1 : 0;
  }
  CHECK(far == nodes_where(input, [](const Vec3& p) { return radius_of(p) >= 9.9; }).size());
}

TEST_CASE("walls are remeshed the same on one thread and on many") {
  const Mesh one = resized(quarter_tube(true), bore_to(7), 1).mesh;
  const Mesh many = resized(quarter_tube(true), bore_to(7), 8).mesh;
  CHECK(one.points.to_vector() == many.points.to_vector());
  CHECK(one.blocks[0].nodes.to_vector() == many.blocks[0].nodes.to_vector());
}

}  // namespace meshwright
