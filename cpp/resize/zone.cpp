#include "resize/zone.h"

#include "base/parallel.h"
#include "geometry/box.h"
#include "resize/faces.h"

namespace meshwright {
namespace {

/// A point of a changed face, to be followed through the edit.
struct Tracer {
  Index face;
  Locus locus;
  Vec3 point;
  double travel = 0;
};

std::vector<Tracer> place_tracers(const Mesh& mesh, const Shape& shape,
                                  const std::vector<uint8_t>& changed) {
  const Loci loci(shape);
  std::vector<Tracer> tracers;
  for (Index face = 0; face < changed.size(); ++face) {
    if (changed[face] != 0) tracers.push_back({face, loci.of({face}), shape.faces[face].point});
  }
  for (const Shape::Curve& curve : shape.curves) {
    for (const Index face : curve.faces) {
      for (size_t i = 0; changed[face] != 0 && i < curve.nodes.size();
           i += curve.nodes.size() / 12 + 1) {
        tracers.push_back({face, loci.of(curve.faces), mesh.point(curve.nodes[i])});
      }
    }
  }
  return tracers;
}

/// Widens each face's box to the space that it sweeps, and returns the longest travel.
double sweep(const Design& design, std::vector<Tracer> tracers, double size,
             std::vector<Box>& boxes) {
  constexpr int kSteps = 6;
  std::vector<Surface> from = design.regenerate(design.values_at(0)).surfaces;
  double longest = 0;
  for (int step = 1; step <= kSteps; ++step) {
    const Design::Outcome next =
        design.regenerate(design.values_at(static_cast<double>(step) / kSteps));
    for (Tracer& tracer : tracers) {
      const Meeting moved = carry_point(tracer.locus, from, next.surfaces, tracer.point, size);
      // Past the point where its faces part, the edit will be refused anyway.
      if (!(moved.miss < 0.1 * size)) continue;
      tracer.travel += distance(moved.point, tracer.point);
      tracer.point = moved.point;
      boxes[tracer.face].add(moved.point);
      longest = std::max(longest, tracer.travel);
    }
    from = next.surfaces;
  }
  return longest;
}

std::vector<uint8_t> nodes_near(const Context& context, const Mesh& mesh, std::vector<Box> boxes,
                                double reach) {
  boxes.erase(std::remove_if(boxes.begin(), boxes.end(),
                             [](const Box& box) { return box.low.x > box.high.x; }),
              boxes.end());
  Box all;
  for (const Box& box : boxes) all.add(box);
  std::vector<uint8_t> is_near(mesh.node_count());
  parallel_for(context, is_near.size(), 16384, [&](size_t node) {
    const Box at{mesh.point(node), mesh.point(node)};
    const auto reaches = [&](const Box& box) { return squared_distance(box, at) <= reach * reach; };
    is_near[node] = reaches(all) && std::any_of(boxes.begin(), boxes.end(), reaches) ? 1 : 0;
  });
  return is_near;
}

/// The tetrahedra at the marked nodes, and two layers more, for repair to work in.
std::vector<uint8_t> tets_around(const Context& context, const Mesh& mesh,
                                 std::vector<uint8_t> is_near) {
  std::vector<uint8_t> is_chosen(mesh.element_count());
  for (int layer = 0; layer < 3; ++layer) {
    context.checkpoint();
    std::vector<uint8_t> is_next = is_near;
    for_each_element(mesh, [near = is_near.data(), next = is_next.data(),
                            chosen = is_chosen.data()](Index element, const ElementView& view) {
      const Span<Index>& n = view.nodes;
      if (view.type > ElementType::tet10 ||
          (near[n[0]] | near[n[1]] | near[n[2]] | near[n[3]]) == 0)
        return;
      chosen[element] = 1;
      for (size_t k = 0; k < 4; ++k) next[n[k]] = 1;
    });
    is_near.swap(is_next);
  }
  return is_chosen;
}

/// The changed faces as the input has them.
struct Extent {
  std::vector<Box> boxes;  ///< By face.
  double area = 0;
  double size = 0;
};

Extent extent_of(const Mesh& mesh, const Shape& shape, const std::vector<uint8_t>& changed) {
  Extent extent{std::vector<Box>(shape.faces.size())};
  double lengths = 0, count = 0;
  for (size_t i = 0; i < shape.triangles.size(); ++i) {
    const Index face = shape.triangle_faces[i];
    if (changed[face] == 0) continue;
    const ElementType type = element_at(mesh, shape.triangle_elements[i]).type;
    if (shape_of(type).linear != ElementType::tet4 && type != ElementType::tri3) {
      fail(ErrorCode::unsupported, describe_face(shape, face), " is on ", shape_of(type).name,
           " elements; only faces on first-order solids, tet10 or tri3 can be resized");
    }
    const auto& [a, b, c] = shape.triangles[i];
    for (const Index node : {a, b, c}) extent.boxes[face].add(mesh.point(node));
    lengths += distance(mesh.point(a), mesh.point(b));
    extent.area += norm(cross(mesh.point(b) - mesh.point(a), mesh.point(c) - mesh.point(a))) / 2;
    ++count;
  }
  extent.size = lengths / count;
  return extent;
}

/// How far the middle of each face moves out of the solid; 0 for one between regions.
std::vector<double> rises_of(const Shape& shape, const Design& design,
                             const std::vector<uint8_t>& changed) {
  const std::vector<Surface> after = design.regenerate(design.values_at(1)).surfaces;
  std::vector<double> rises(changed.size());
  for (size_t i = 0; i < changed.size(); ++i) {
    const Shape::Face& face = shape.faces[i];
    if (changed[i] == 0 || face.front_region || !after[i].has_geometry()) continue;
    rises[i] = after[i].offset(face.point).distance * (face.is_reversed ? 1 : -1);
  }
  return rises;
}

/// A length in the wrong unit would otherwise run until the memory is full.
void require_room(const Shape& shape, const std::vector<double>& rises, double size) {
  constexpr double kMostAdded = 5e7;
  double volume = 0;
  for (size_t i = 0; i < rises.size(); ++i) volume += shape.faces[i].area * std::max(rises[i], 0.0);
  const double added = volume / (0.2 * size * size * size);
  if (added <= kMostAdded) return;
  fail(ErrorCode::impossible, "the edits would add some ", std::round(added / 1e6),
       " million elements, and one call adds at most ", kMostAdded / 1e6,
       " million; are they in the mesh's unit?");
}

bool has_only_ridges_around(const Shape& shape, const std::vector<uint8_t>& changed) {
  return std::all_of(shape.curves.begin(), shape.curves.end(), [&](const Shape::Curve& curve) {
    const auto is_changed = [&](Index face) { return changed[face] != 0; };
    return (curve.is_convex && !curve.is_smooth) ||
           std::all_of(curve.faces.begin(), curve.faces.end(), is_changed) ||
           std::none_of(curve.faces.begin(), curve.faces.end(), is_changed);
  });
}

}  // namespace

Meeting carry_point(const Locus& locus, const std::vector<Surface>& from,
                    const std::vector<Surface>& to, const Vec3& point, double scale) {
  Vec3 start = point;
  double most = -1;
  for (const uint32_t face : locus.surfaces) {
    const Vec3 shift = to[face].origin - from[face].origin;
    const Vec3 carried = to[face].project(point + shift);
    const double length = norm(shift) + distance(carried, point + shift);
    if (length <= most) continue;
    most = length;
    start = carried;
  }
  return meet(to, locus, start, scale);
}

Zone find_zone(const Context& context, const Mesh& mesh, const Shape& shape, const Design& design,
               const std::vector<uint8_t>& changed, bool keep_topology, double travels_deep) {
  auto [boxes, area, size] = extent_of(mesh, shape, changed);
  Zone zone;
  zone.size = size;
  if (keep_topology) {
    zone.depth = std::max(5 * zone.size, 0.5 * std::sqrt(area));
    if (travels_deep > 0) {
      zone.travel = sweep(design, place_tracers(mesh, shape, changed), zone.size, boxes);
      zone.depth = std::max(zone.depth, travels_deep * zone.travel);
    }
  } else {
    zone.travel = sweep(design, place_tracers(mesh, shape, changed), zone.size, boxes);
    // A deep region takes a long edit in few substeps, but what it touches is remeshed.
    zone.depth = std::clamp(0.4 * zone.travel, 3 * zone.size, 12 * zone.size);
  }
  zone.is_editable = tets_around(context, mesh, nodes_near(context, mesh, boxes, zone.depth));
  return zone;
}

std::optional<Zone> find_rising_zone(const Context& context, const Mesh& mesh, const Shape& shape,
                                     const Design& design, const std::vector<uint8_t>& changed) {
  const double size = extent_of(mesh, shape, changed).size;
  const std::vector<double> rises = rises_of(shape, design, changed);
  require_room(shape, rises, size);
  for (size_t face = 0; face < changed.size(); ++face) {
    if (changed[face] != 0 && !(rises[face] >= 2 * size)) return std::nullopt;
  }
  if (!has_only_ridges_around(shape, changed)) return std::nullopt;
  std::vector<uint8_t> is_on_face(mesh.node_count());
  for (size_t i = 0; i < shape.triangles.size(); ++i) {
    for (const Index node : shape.triangles[i])
      is_on_face[node] |= changed[shape.triangle_faces[i]];
  }
  return Zone{*std::max_element(rises.begin(), rises.end()), size, 0,
              tets_around(context, mesh, std::move(is_on_face))};
}

}  // namespace meshwright
