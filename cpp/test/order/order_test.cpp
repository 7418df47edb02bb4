#include "order/order.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "mesh/soundness.h"
#include "test/check/samples.h"
#include "test/support/grids.h"
#include "test/support/shapes.h"

namespace meshwright {
namespace {

Mesh second(const Mesh& mesh) { return secured(Context(), to_second_order(Context(), mesh).mesh); }
Mesh first(const Mesh& mesh) { return secured(Context(), to_first_order(Context(), mesh)); }

size_t unsound(const Mesh& mesh) {
  const Elements elements = Elements(mesh).uncollapsed(Context());
  size_t count = 0;
  for (size_t i = 0; i < elements.size(); ++i) {
    count += soundness_of(elements[i], mesh.points) == Soundness::sound ? 0 : 1;
  }
  return count;
}

/// Checks that a set of the nodes that pass the test still is one at second order.
template <class Test>
void check_set_follows(Mesh mesh, const Test& test) {
  mesh.node_sets = {{"set", nodes_where(mesh, test)}};
  const Mesh raised = second(mesh);
  const std::vector<Index> members = sorted_members(raised.node_sets[0]);
  const std::vector<Index> wanted = nodes_where(raised, test);
  CAPTURE(mesh.node_sets[0].members.size());
  CHECK(members.size() == wanted.size());
  CHECK(members == wanted);
}

/// A quarter of a pipe, of bore 1, in ten by three by three cells.
Vec3 to_pipe(const Vec3& p, double layer) {
  const double angle = p.y * std::acos(0.0) / 10, radius = 1 + layer * p.x;
  return {radius * std::cos(angle), radius * std::sin(angle), p.z / 5};
}

Sketch cells(ElementType type) {
  Sketch sketch;
  for (int i = 0; i < 90; ++i) {
    const Points x = cube(Vector3<int>{i % 3, i / 9, i / 3 % 3}.cast<double>());
    const ElementShape& shape = shape_of(type);
    if (shape.linear == ElementType::tet4) add_tets(sketch, x, type);
    if (shape.linear == ElementType::hex8) sketch.add(type, x);
    if (shape.linear == ElementType::wedge6) {
      sketch.add(type, pick(x, {0, 1, 2, 4, 5, 6})).add(type, pick(x, {0, 2, 3, 4, 6, 7}));
    }
    if (shape.linear != ElementType::pyramid5) continue;
    for (const auto& side : shape_of(ElementType::hex8).sides) {
      sketch.add(type, {x[side[3]], x[side[2]], x[side[1]], x[side[0]], (x[0] + x[6]) / 2});
    }
  }
  return sketch;
}

/// The largest distance from the bore among the new nodes between two nodes on it.
double bore_error(const Mesh& mesh) {
  const auto off = [&](Index n) {
    return std::abs(std::hypot(mesh.point(n).x, mesh.point(n).y) - 1);
  };
  double most = 0;
  for_each_element(mesh, [&](Index, const ElementView& element) {
    const ElementShape& shape = shape_of(element.type);
    for (size_t k = 0; k < shape.edges.size(); ++k) {
      if (off(element.nodes[shape.edges[k][0]]) + off(element.nodes[shape.edges[k][1]]) > 1e-12)
        continue;
      most = std::max(most, off(element.nodes[shape.corners + k]));
    }
  });
  return most;
}

constexpr std::array<ElementType, 4> kSolids{ElementType::tet4, ElementType::hex8,
                                             ElementType::wedge6, ElementType::pyramid5};

TEST_CASE("every solid gets its nodes on the true surface, and loses them again") {
  for (const ElementType type : kSolids) {
    CAPTURE(shape_of(type).name);
    const Mesh mesh = cells(type).transform([](const Vec3& p) { return to_pipe(p, 0.2); }).mesh();
    const OrderResult raised = to_second_order(Context(), mesh);
    CHECK(raised.nodes_off_surface == 0);
    CHECK(bore_error(raised.mesh) < 1e-9);
    CHECK(unsound(raised.mesh) == 0);
    const Mesh back = first(raised.mesh);
    CHECK(back.points.to_vector() == mesh.points.to_vector());
    CHECK(back.blocks[0].nodes.to_vector() == mesh.blocks[0].nodes.to_vector());
  }
}

TEST_CASE("layers thinner than the surface's bulge do not fold, on any number of threads") {
  for (const ElementType type : kSolids) {
    CAPTURE(shape_of(type).name);
    const auto graded = [](const Vec3& p) { return to_pipe({std::pow(p.x, 5), p.y, p.z}, 0.002); };
    const auto thin = [](const Vec3& p) { return to_pipe(p, 0.01); };
    Sketch sketch = cells(type);
    const Mesh mesh =
        (type == ElementType::pyramid5 ? sketch.transform(thin) : sketch.transform(graded)).mesh();
    const OrderResult raised = to_second_order(Context(1), mesh);
    CHECK(unsound(raised.mesh) == 0);
    CHECK((raised.nodes_off_surface == 0) == (bore_error(raised.mesh) < 1e-9));
    if (type == ElementType::hex8) CHECK(raised.nodes_off_surface == 0);
    CHECK(to_second_order(Context(4), mesh).mesh.points.to_vector() ==
          raised.mesh.points.to_vector());
  }
}

TEST_CASE("a flat sheet follows the arc of its rim and stays flat") {
  Sketch sketch;
  for (int i = 0; i < 30; ++i) {
    const Points x = cube(Vector3<int>{i % 3, i / 3, 0}.cast<double>());
    if (i < 15) sketch.add(ElementType::quad4, pick(x, {0, 1, 2, 3}));
    if (i >= 15)
      sketch.add(ElementType::tri3, pick(x, {0, 1, 2})).add(ElementType::tri3, pick(x, {0, 2, 3}));
  }
  const auto graded = [](const Vec3& p) { return to_pipe({std::pow(p.x, 5), p.y, 0}, 0.004); };
  const Mesh raised = second(sketch.transform(graded).mesh());
  CHECK(bore_error(raised) < 1e-9);
  CHECK(unsound(raised) == 0);
  CHECK(nodes_where(raised, [](const Vec3& p) { return p.z != 0; }).empty());
}

TEST_CASE("nodes on a free-form face are much nearer to it than straight edges are") {
  const auto height = [](const Vec3& p) { return 2 + 0.6 * std::sin(p.x / 2) * std::cos(p.y / 3); };
  const Mesh mesh = mapped(tet_grid({14, 14, 1}, {}, 0), [&](const Vec3& p) {
    return Vec3{p.x, p.y, p.z * height(p)};
  });
  const Mesh raised = second(mesh);
  double curved = 0, straight = 0;
  for_each_element(raised, [&](Index, const ElementView& tet) {
    for (size_t k = 0; k < 6; ++k) {
      const auto [i, j] = shape_of(tet.type).edges[k];
      const Vec3 a = raised.point(tet.nodes[i]), b = raised.point(tet.nodes[j]);
      if (a.z == 0 || b.z == 0) continue;
      const Vec3 node = raised.point(tet.nodes[4 + k]), middle = (a + b) / 2;
      curved += std::abs(node.z - height(node));
      straight += std::abs(middle.z - height(middle));
    }
  });
  CHECK(curved < straight / 4);
}

TEST_CASE("mixed orders share the mid-side nodes that exist") {
  Sketch sketch;
  sketch.add(ElementType::hex8, cube()).add(ElementType::hex20, cube({1, 0, 0}));
  sketch.add(ElementType::quad4, pick(cube(), {0, 1, 2, 3})).add(ElementType::point1, {{0, 0, 0}});
  sketch.add(ElementType::line2, {{0, 0, 0}, {-1, 0, 0}}).move({1, 0.5, 0}, {1.1, 0.5, 0});
  const Mesh mesh = sketch.mesh(), raised = second(mesh);
  CHECK(raised.node_count() == mesh.node_count() + 8 + 1);
  CHECK(std::equal(mesh.points.begin(), mesh.points.end(), raised.points.begin()));
  REQUIRE(raised.blocks.size() == 4);
  CHECK(raised.blocks[0].size() == 2);
  CHECK(raised.point(raised.blocks[0].nodes[9]) == Vec3{1.1, 0.5, 0});
  CHECK(raised.blocks[1].nodes[5] == raised.blocks[0].nodes[9]);
  CHECK(raised.blocks[2].type == ElementType::line3);
  CHECK(first(raised).node_count() == 13);
}

TEST_CASE("a collapsed edge keeps its one node") {
  const Mesh raised =
      second(Sketch().add(ElementType::hex8, pick(cube(), {0, 1, 2, 2, 4, 5, 6, 6})).mesh());
  CHECK(raised.node_count() == 15);
  CHECK(raised.blocks[0].nodes[10] == raised.blocks[0].nodes[2]);
}

TEST_CASE("new nodes join the sets whose faces, curves or volume they lie in") {
  const Mesh plate = tet_grid({4, 3, 1}, {}, 0), block = tet_grid({4, 4, 4}, {}, 0);
  for (const Mesh& mesh : {plate, block}) {
    check_set_follows(mesh, [](const Vec3&) { return true; });
    check_set_follows(mesh, [](const Vec3& p) { return p.z == 0; });
    check_set_follows(mesh, [](const Vec3& p) { return p.z == 0 && p.x <= 2; });
    check_set_follows(mesh, [](const Vec3& p) { return p.z == 0 && p.x == 2; });
    check_set_follows(mesh, [](const Vec3& p) { return p.x == 0 && p.y == 0; });
    check_set_follows(mesh, [](const Vec3& p) { return p.y == 0 || p.x == 0; });
    check_set_follows(mesh, [](const Vec3& p) { return p.y == 0 || p.x == 4; });
    check_set_follows(mesh, [](const Vec3& p) { return p.z == 0 && (p.y == 0 || p.x == 4); });
  }
  check_set_follows(block, [](const Vec3& p) { return p.x <= 2; });
  check_set_follows(block, [](const Vec3& p) { return p.x == 2; });
  check_set_follows(block, [](const Vec3& p) {
    return p.z == 0 && ((p.y == 0 && p.x >= 2) || (p.x == 4 && p.y <= 2));
  });
}

TEST_CASE("ids, fields and labels follow the nodes") {
  Mesh mesh = Sketch().add(ElementType::tri3, pick(cube(), {0, 1, 2})).mesh();
  mesh.node_ids = {70, 90, 80};
  mesh.node_fields = {{"place", 3, Transfer::interpolate, mesh.points},
                      {"label", 1, Transfer::inherit, {1, 5, 9}}};
  mesh.deck.node_labels = {3, 3, 3};
  const Mesh raised = second(mesh), back = first(raised);
  CHECK(raised.node_ids.to_vector() == Ids{70, 90, 80, 91, 92, 93});
  CHECK(raised.node_fields[0].values.to_vector() == raised.points.to_vector());
  CHECK(raised.node_fields[1].values.to_vector() == std::vector<double>{1, 5, 9, 1, 1, 5});
  CHECK(back.node_ids.to_vector() == Ids{70, 90, 80});
  CHECK(back.node_fields[0].values.to_vector() == mesh.points.to_vector());
  CHECK(back.deck.node_labels.to_vector() == mesh.deck.node_labels.to_vector());
  mesh.node_ids = {1, 2, 4294967294};
  CHECK_THROWS_WITH(second(mesh), doctest::Contains("no ids left"));
}

TEST_CASE("what a first-order mesh would lose is refused") {
  Sketch sketch;
  sketch.add(ElementType::hex27, cube()).add(ElementType::point1, {{5, 5, 5}});
  Mesh mesh = sketch.mesh();
  mesh.deck.format = "inp";
  mesh.deck.cards = {"*STEP"};
  mesh.deck.anchors = {{"*CLOAD at line 12", {27}, {}}};
  CHECK(first(mesh).deck.anchors[0].nodes[0] == 8);
  mesh.node_sets = {{"TIP", {9}}};
  CHECK_THROWS_WITH(first(mesh), doctest::Contains("\"TIP\" has only mid-side nodes"));
  mesh.deck.anchors[0].nodes = {8};
  CHECK_THROWS_WITH(first(mesh), doctest::Contains("*CLOAD at line 12 names mid-side node 9"));
  sketch.add(ElementType::point1, {{0.5, 0, 0}});
  CHECK_THROWS_WITH(first(sketch.mesh()), doctest::Contains("attached at mid-side node 9"));
}

TEST_CASE("an inverted element is refused in either direction") {
  const Points x = pick(cube(), {0, 3, 1, 4});
  CHECK_THROWS_WITH(second(Sketch().add(ElementType::tet4, x).mesh()),
                    doctest::Contains("element 1 would be inverted as a tet10"));
  CHECK_THROWS_WITH(first(Sketch().add(ElementType::tet10, x).mesh()),
                    doctest::Contains("element 1 would be inverted as a tet4"));
}

}  // namespace
}  // namespace meshwright
