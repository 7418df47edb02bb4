#include <map>
#include <random>
#include <set>

#include "contact/merge.h"
#include "mesh/concatenate.h"
#include "test/motion/scenes.h"
#include "test/support/shapes.h"

namespace meshwright {
namespace {

/// A block "a" of 3 by 2 by 2 at this height, over a slab "b" whose top is at 3.
Mesh over_slab(double z) {
  return tet_grid({12, 8, 8}, {{{2, 3, z}, {5, 5, z + 2}}, {{1, 2, 1}, {8, 6, 3}}});
}

double contact_area(const StepReport& report) {
  double area = 0;
  for (const Contact& contact : report.contacts) area += contact.area;
  return area;
}

double volume_of(const Mesh& mesh, int32_t region) {
  double volume = 0;
  for (size_t element = 0; element < mesh.blocks[0].size(); ++element) {
    const auto [a, b, c, d] = tet_points(mesh, element);
    volume += mesh.region(element) == region ? tet_volume(a, b, c, d) : 0;
  }
  return volume;
}

const FaceSet& face_set(const Mesh& mesh, const std::string& name) {
  const auto found = std::find_if(mesh.face_sets.begin(), mesh.face_sets.end(),
                                  [&](const FaceSet& set) { return set.name == name; });
  REQUIRE(found != mesh.face_sets.end());
  return *found;
}

/// Takes a step, and checks it against the area that the bodies should share.
void check_step(Rig& rig, const PoseMatrix& pose, double area, double floor = 0.15) {
  const StepReport report = rig.step(pose);
  const Mesh mesh = secured(rig.context, rig.mesh());
  check_same_domain(rig.input, mesh);
  CHECK(contact_area(report) == doctest::Approx(area));
  CHECK(report.min_stretch == doctest::Approx(survey(mesh).min_stretch));
  CHECK(report.mean_stretch == doctest::Approx(survey(mesh).mean_stretch));
  CHECK(report.min_stretch > floor);
  CHECK(report.elements == mesh.element_count());
  CHECK(volume_of(mesh, 2) == doctest::Approx(volume_of(rig.input, 2)).epsilon(1e-4));
  for (const Contact& contact : report.contacts)
    CHECK(area_of(mesh, face_set(mesh, contact.face_set)) == doctest::Approx(contact.area));
}

Mesh block(const std::array<int, 3>& cubes, const Vec3& low, double size) {
  Mesh mesh = mapped(tet_grid(cubes, {}, 0.1), [&](const Vec3& p) { return low + p * size; });
  mesh.region_names.clear();
  return mesh;
}

/// The area of a rectangle about the origin that a turned and shifted one covers, by clipping.
double overlap(const Vec3& half, const Vec3& other_half, const PoseMatrix& m) {
  std::vector<Vec3> polygon;
  for (const auto& [x, y] : {std::pair(-1, -1), {1, -1}, {1, 1}, {-1, 1}}) {
    polygon.push_back({m[0] * x * other_half.x + m[1] * y * other_half.y + m[3],
                       m[4] * x * other_half.x + m[5] * y * other_half.y + m[7], 0});
  }
  for (int side = 0; side < 4; ++side) {
    const auto depth = [&](const Vec3& p) {
      return half[side / 2] - (side % 2 == 0 ? 1 : -1) * p[side / 2];
    };
    std::vector<Vec3> kept;
    for (size_t i = 0; i < polygon.size(); ++i) {
      const Vec3 &a = polygon[i], &b = polygon[(i + 1) % polygon.size()];
      if (depth(a) >= 0) kept.push_back(a);
      if (depth(a) * depth(b) < 0) kept.push_back(a + (b - a) * (depth(a) / (depth(a) - depth(b))));
    }
    polygon = kept;
  }
  double area = 0;
  for (size_t i = 0; i < polygon.size(); ++i)
    area += cross(polygon[i], polygon[(i + 1) % polygon.size()]).z / 2;
  return area;
}

}  // namespace

TEST_CASE("a body lands, slides, turns, passes an edge and parts") {
  Rig rig(over_slab(5));
  check_step(rig, pose_matrix({0, 0, -1}), 0);
  check_step(rig, pose_matrix({0.3, 0.2, -2}), 6);
  check_step(rig, pose_matrix({1, 0, -2}, 20, {3.5, 4, 0}), 6);
  check_step(rig, pose_matrix({3, 0, -2}), 6);
  check_step(rig, pose_matrix({4.5, 0, -2}), 3);
  check_step(rig, pose_matrix({6, 0, -2}), 0);
  check_step(rig, pose_matrix({6, 0, -3}), 2);
  check_step(rig, pose_matrix({6.4, 0, -2.5}), 0);
  check_step(rig, pose_matrix({6, 0, -0.5}), 0);

  // What was covered is as it was.
  const Mesh after = rig.mesh();
  const auto ids_in = [](const Mesh& mesh, int32_t region) {
    std::set<Id> ids;
    for (size_t i = 0; i < mesh.element_count(); ++i) {
      if (mesh.region(i) == region) ids.insert(mesh.element_id(i));
    }
    return ids;
  };
  for (const int32_t region : {2, 3}) CHECK(ids_in(after, region) == ids_in(rig.input, region));
}

TEST_CASE("a body that touches in the input slides and parts") {
  Rig rig(over_slab(3));
  CHECK(rig.mesh().points.to_vector() == rig.input.points.to_vector());
  CHECK(rig.step(pose_matrix({})).contacts.at(0).parts == std::array<std::string, 2>{"a", "b"});
  check_step(rig, pose_matrix({0.4, 0.3, 0}), 6);
  const StepReport still = rig.step(pose_matrix({0.4, 0.3, 0}));
  CHECK(still.new_element_ids.empty());
  check_fails(ErrorCode::collision, "body \"a\" would enter region \"b\"", [&] {
    rig.step(pose_matrix({0.4, 0.3, -0.02}));
  });
  check_step(rig, pose_matrix({0.4, 0.3, 0.8}), 0);
}

TEST_CASE("a piston closes the space ahead of it and opens it behind") {
  Rig rig(tet_grid({3, 3, 6}, {{{0, 0, 0}, {3, 3, 2}}}));
  check_step(rig, pose_matrix({0, 0, 0.7}), 24);
  check_step(rig, pose_matrix({0, 0, 4}), 33);
  CHECK(rig.step(pose_matrix({0, 0, 3})).contacts.at(0).face_set == "contact_a_wall");
  check_fails(ErrorCode::collision, "would leave the space", [&] {
    rig.step(pose_matrix({0, 0, 4.1}));
  });
  check_fails(ErrorCode::collision, "would leave the space", [&] {
    rig.step(pose_matrix({0.1, 0, 3}));
  });
  for (int step = 0; step < 30; ++step)
    rig.step(pose_matrix({0, 0, 2 + 1.5 * std::cos(step * 0.7)}));
  CHECK(rig.mesh().element_count() < 1.3 * static_cast<double>(rig.input.element_count()));
}

TEST_CASE("a body in contact cannot jump through another") {
  Rig rig(tet_grid({14, 5, 5}, {{{1, 1, 0}, {3, 3, 2}}, {{6, 0, 0}, {7, 5, 3}}}));
  check_fails(ErrorCode::collision, "would enter region \"b\"", [&] {
    rig.step(pose_matrix({9, 0, 0}));
  });
  check_step(rig, pose_matrix({3, 0, 0}), 8);
}

TEST_CASE("an edge on a face, and a gap within the tolerance, give valid meshes") {
  Rig rig(over_slab(3));
  const auto tilted = [](double degrees) {
    const double c = std::cos(degrees / 57.3), s = std::sin(degrees / 57.3);
    return PoseMatrix{c,  0, s, 5 - 5 * c - 3 * s, 0, 1, 0, 0.25,
                      -s, 0, c, 3 + 5 * s - 3 * c, 0, 0, 0, 1};
  };
  check_step(rig, tilted(30), 0, 0.1);
  check_step(rig, pose_matrix({0, 0, 1e-4}), 6, 0.1);
}

TEST_CASE("sets, shells, lines and fields of both bodies follow a contact") {
  Mesh mesh = over_slab(4);
  const FaceSet level = sides_at_height(mesh, 3);
  std::vector<Index> elements, triangles, top;
  std::vector<uint8_t> sides;
  for (size_t i = 0; i < level.elements.size(); ++i) {
    if (mesh.region(level.elements[i]) != 3) continue;
    elements.push_back(level.elements[i]);
    sides.push_back(level.sides[i]);
    for (const uint8_t k : shape_of(ElementType::tet4).sides[level.sides[i]])
      triangles.push_back(element_at(mesh, level.elements[i]).nodes[k]);
  }
  top = triangles;
  std::sort(top.begin(), top.end());
  top.erase(std::unique(top.begin(), top.end()), top.end());
  std::vector<Index> lines;
  for (Index y = 2; y < 6; ++y)
    lines.insert(lines.end(), {8 + 13 * (y + 9 * 3), 8 + 13 * (y + 1 + 9 * 3)});
  std::vector<int32_t> regions = mesh.regions.to_vector();
  regions.resize(regions.size() + elements.size() + 4, 7);
  std::vector<double> height(mesh.node_count()), density(regions.size());
  for (size_t node = 0; node < height.size(); ++node)
    height[node] = mesh.point(node).x - 2 * mesh.point(node).z;
  for (size_t i = 0; i < density.size(); ++i)
    density[i] = regions[i] == 3 ? 1.0 + static_cast<double>(i % 3) : 0;
  mesh.regions = std::move(regions);
  mesh.face_sets = {{"top", std::move(elements), std::move(sides)}};
  mesh.node_sets = {{"top", std::move(top)}};
  mesh.node_fields = {{"height", 1, Transfer::interpolate, std::move(height)}};
  mesh.element_fields = {{"density", 1, Transfer::conserve, std::move(density)}};
  mesh.blocks.push_back({ElementType::tri3, std::move(triangles)});
  mesh.blocks.push_back({ElementType::line2, std::move(lines)});
  const auto mass = [](const Mesh& of) {
    double sum = 0;
    for (size_t i = 0; i < of.blocks[0].size(); ++i) {
      const auto [a, b, c, d] = tet_points(of, i);
      sum += of.element_fields[0].values[i] * tet_volume(a, b, c, d);
    }
    return sum;
  };

  Rig rig(mesh);
  for (const Vec3& shift : {Vec3{0.3, 0.4, -1}, {4.4, 0.3, -1}, {4.4, 0.3, 0}}) {
    rig.step(pose_matrix(shift, 10, {3.5, 4, 0}));
    const Mesh now = secured(rig.context, rig.mesh());
    CHECK(area_of(now, face_set(now, "top")) == doctest::Approx(28));
    CHECK(mass(now) == doctest::Approx(mass(mesh)));
    const std::set<Index> covered(now.blocks[1].nodes.begin(), now.blocks[1].nodes.end());
    CHECK(std::set<Index>(now.node_sets[0].members.begin(), now.node_sets[0].members.end()) ==
          covered);
    CHECK(now.blocks[1].size() == face_set(now, "top").elements.size());
    double length = 0;
    for (size_t i = 0; i < now.blocks[2].nodes.size(); i += 2)
      length += now.point(now.blocks[2].nodes[i + 1]).y - now.point(now.blocks[2].nodes[i]).y;
    CHECK(length == doctest::Approx(4));
    CHECK((now.blocks[2].size() > 4) == (shift.x > 4 && shift.z < 0));

    // A solver's field, which the slab must still have when it is uncovered.
    std::vector<double> depth(now.node_count());
    for (size_t node = 0; node < depth.size(); ++node)
      depth[node] = now.point(node).y + now.point(node).z;
    for (size_t i = 0; shift.z == 0 && i < 4 * now.blocks[0].size(); ++i) {
      const Index node = now.blocks[0].nodes[i];
      if (now.region(i / 4) != 3) continue;
      CHECK(now.node_fields[0].values[node] ==
            doctest::Approx(now.point(node).x - 2 * now.point(node).z));
      CHECK(now.node_fields[1].values[node] == doctest::Approx(depth[node]));
    }
    if (shift.x > 4)
      rig.session.set_field(rig.context, FieldPlace::nodes,
                            {"depth", 1, Transfer::interpolate, std::move(depth)});
  }
}

TEST_CASE("second-order bodies share their mid-side nodes") {
  for (const double z : {3.0, 4.0}) {
    Rig rig(with_straight_mid_nodes(over_slab(z)));
    for (const Vec3& shift :
         {Vec3{0.3, 0.4, 3 - z}, {4.4, 0.3, 3 - z}, {4.4, 0.3, 4 - z}, {3, 0, 4.5 - z}}) {
      rig.step(pose_matrix(shift));
      const Mesh now = secured(rig.context, rig.mesh());
      check_same_domain(rig.input, now);
      std::map<std::pair<Index, Index>, Index> mids;
      size_t faults = 0;
      for_each_element(now, [&](Index, const ElementView& view) {
        for (size_t e = 0; e < 6; ++e) {
          const Index a = view.nodes[kEdgeCorners[e][0]], b = view.nodes[kEdgeCorners[e][1]],
                      mid = view.nodes[4 + e];
          faults += mids.emplace(std::minmax(a, b), mid).first->second != mid ? 1 : 0;
          faults += distance(now.point(mid), (now.point(a) + now.point(b)) / 2) > 1e-9 ? 1 : 0;
        }
      });
      CHECK(faults == 0);
    }
  }
}

TEST_CASE("blocks at random places share exactly their overlap") {
  const Mesh mesh = concatenate(
      {block({4, 3, 2}, {-1.6, -1.2, 0}, 0.8), block({5, 4, 2}, {-2.5, -2, -2}, 1)}, {"a", "b"});
  const Context context(1);
  MotionSetup setup;
  setup.bodies = {{std::string("a")}};
  MotionSession session(context, secured(context, mesh), setup);
  std::minstd_rand random(1);
  for (uint32_t step = 0; step < cases_to_try(150); ++step) {
    CAPTURE(step);
    // Every other pose is on a grid, where edges and corners line up.
    const auto draw = [&](double range, double grid) {
      const double value = range * (static_cast<double>(random() % 20001) / 10000 - 1);
      return step % 2 == 0 ? value : grid * std::round(value / grid);
    };
    const double x = draw(4, 0.1), y = draw(3, 0.2);
    const PoseMatrix pose = pose_matrix({x, y, 0}, draw(180, 45));
    const StepReport report = session.advance(context, {{pose}});
    const double area = overlap({2.5, 2, 0}, {1.6, 1.2, 0}, pose);
    const Survey found = survey(session.mesh(context).mesh);
    REQUIRE(found.faults == 0);
    REQUIRE(std::abs(contact_area(report) - area) < 0.01);
    REQUIRE(std::abs(found.skin_area + 2 * area - survey(mesh).skin_area) < 0.03);
  }
}

TEST_CASE("looking ahead changes no step, even if another comes or the next is refused") {
  const auto at = [](double x, double z = 0) { return Waypoints{{pose_matrix({x, 0, z})}}; };
  Rig plain(over_slab(3), {"a"}, 1), ahead(over_slab(3), {"a"}, 2);
  const auto step = [&](const Waypoints& now, const Waypoints& next) {
    const double area = contact_area(plain.session.advance(plain.context, now));
    CHECK(contact_area(ahead.session.advance(ahead.context, now, next)) == area);
    CHECK(ahead.mesh().points.to_vector() == plain.mesh().points.to_vector());
    CHECK(ahead.mesh().blocks[0].nodes.to_vector() == plain.mesh().blocks[0].nodes.to_vector());
  };
  step(at(0.3), at(0.6));
  step(at(0.6), at(0.9));
  step(at(1.2), {{PoseMatrix{}}});
  step(at(1.5), at(1.5, -1));
  check_fails(ErrorCode::collision, "step 5",
              [&] { ahead.session.advance(ahead.context, at(1.5, -1)); });
  step(at(1.8), {});
}

TEST_CASE("a body that slides at random leaves the space whole") {
  Rig rig(mapped(tet_grid({12, 12, 7}, {{{5, 5, 3}, {7, 7, 5}}, {{4, 4, 1}, {8, 8, 3}}}),
                 [](const Vec3& p) {
                   return p - Vec3{6, 6, 0};
                 }));
  std::minstd_rand random(2);
  const auto draw = [&](double range) {
    return range * (static_cast<double>(random() % 2001) / 1000 - 1);
  };
  for (uint32_t step = 0; step < cases_to_try(25); ++step) {
    CAPTURE(step);
    const double x = draw(2.5), y = draw(2.5), z = random() % 4 == 0 ? 0.5 + draw(0.49) : 0;
    const PoseMatrix pose = pose_matrix({x, y, z}, draw(40));
    const StepReport report = rig.step(pose);
    check_same_domain(rig.input, rig.mesh());
    REQUIRE(std::abs(contact_area(report) - (z == 0 ? overlap({2, 2, 0}, {1, 1, 0}, pose) : 0)) <
            0.01);
  }
}

TEST_CASE("contact gives the same mesh on any number of threads") {
  Rig one(over_slab(3), {"a"}, 1), two(over_slab(3), {"a"}, 2);
  for (Rig* rig : {&one, &two}) {
    for (int step = 1; step < 6; ++step)
      rig->step(pose_matrix({0.9 * step, 0, 0}, 3 * step, {3.5, 4, 0}));
  }
  CHECK(one.mesh().points.to_vector() == two.mesh().points.to_vector());
  CHECK(one.mesh().blocks[0].nodes.to_vector() == two.mesh().blocks[0].nodes.to_vector());
  CHECK(one.mesh().element_ids.to_vector() == two.mesh().element_ids.to_vector());
}

TEST_CASE("merge joins three parts at a junction, closes a gap on request, and refuses overlap") {
  const Context context(1);
  const auto parts = [&](double z) {
    return secured(
        context, concatenate({block({3, 3, 2}, {0, 0, 0}, 1), block({4, 4, 3}, {3, 0, -0.25}, 0.75),
                              block({5, 2, 2}, {1.3, 0.6, z}, 0.7)},
                             {"p", "q", "r"}));
  };
  const MergeResult merged = merge(context, parts(2), {});
  REQUIRE(merged.contacts.size() == 3);
  CHECK(merged.contacts[0].area == doctest::Approx(6));
  CHECK(merged.contacts[1].area == doctest::Approx(1.7 * 1.4));
  CHECK(merged.contacts[2].area == doctest::Approx(1.8 * 1.4));
  CHECK(survey(merged.mesh).faults == 0);
  CHECK(survey(merged.mesh).skin_area ==
        doctest::Approx(survey(parts(2)).skin_area - 2 * (6 + 3.5 * 1.4)));
  CHECK(merge(context, merged.mesh, {}).new_elements.empty());

  CHECK(merge(context, parts(2.02), {}).contacts.size() == 1);
  CHECK(merge(context, parts(2.02), {0.03}).contacts.size() == 3);
  CHECK(merge(context, parts(1.98), {0.03}).contacts.size() == 3);
  check_fails(ErrorCode::collision, "overlaps region", [&] { merge(context, parts(1.98), {}); });
  check_fails(ErrorCode::collision, "overlaps region", [&] { merge(context, parts(0.2), {}); });
  check_fails(ErrorCode::bad_argument, "contact tolerance",
              [&] { merge(context, parts(2), {0.5}); });
}

}  // namespace meshwright
