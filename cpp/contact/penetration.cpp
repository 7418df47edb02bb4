#include "contact/penetration.h"

#include "base/parallel.h"
#include "geometry/measures.h"
#include "mesh/parts.h"

namespace meshwright {
namespace {

/// `pose` takes the first body to the second's frame, in which the result is too.
std::optional<Penetration> find_buried(const Skins& skins, uint32_t first, const Pose& pose,
                                       uint32_t second, double allowance) {
  const Skins::Body &guest = skins.bodies[first], &host = skins.bodies[second];
  // Outside the box of a wall is behind it.
  const bool is_solid = host.thickness > 0;
  for (const Index face : guest.faces) {
    const Vec3 point = pose(skins.shape.faces[face].point);
    if (is_solid && squared_distance(host.hull.tree().branch(0).box, {point, point}) > 0) continue;
    const std::optional<Gap> gap = signed_gap(host.hull, point, 1e150);
    if (!gap || gap->distance > -allowance) continue;
    const auto is_on_face = [&](Tri tri) { return skins.sheet(skins.tile(tri).back).face == face; };
    const Tri own = *std::find_if(guest.tris.begin(), guest.tris.end(), is_on_face);
    return Penetration{{skins.tile(own).back, skins.tile(host.tris[gap->triangle]).back}, point};
  }
  return std::nullopt;
}

/// Whether a corner of `other` is deeper than the allowance behind the face under `own`. A face
/// with no geometry is only known to a part of its triangles' size.
bool sinks_behind(const Surface& surface, bool is_reversed, const Triangle& own,
                  const Triangle& other, double allowance) {
  return std::any_of(other.begin(), other.end(), [&](const Vec3& point) {
    if (surface.has_geometry())
      return surface.offset(point).distance * (is_reversed ? 1 : -1) > allowance;
    return dot(own[0] - point, unit_or_zero(cross(own[1] - own[0], own[2] - own[0]))) >
           std::max(allowance, 0.25 * distance(own[0], own[1]));
  });
}

/// So that triangles which only touch no longer meet.
Triangle shrunk(const Triangle& t) {
  const Vec3 pull = (t[0] + t[1] + t[2]) * (0.25 / 3);
  return {t[0] * 0.75 + pull, t[1] * 0.75 + pull, t[2] * 0.75 + pull};
}

/// Two bodies on the way between poses, seen from the second.
class Passage {
 public:
  Passage(const Skins& skins, uint32_t a, uint32_t b)
      : skins_(skins), a_(a), b_(b), first_(skins.bodies[a]), second_(skins.bodies[b]) {}

  std::optional<Penetration> follow(const Context& context, const Glide& glide) const {
    const Box &own = first_.hull.tree().branch(0).box, &other = second_.hull.tree().branch(0).box;
    const double size = std::min(first_.size, second_.size);
    // To pass through anything, a body must travel its own thickness.
    const double stride =
        std::clamp(std::max(first_.thickness, second_.thickness), 0.25 * size, 1.5 * size);
    const double travel = longest_travel(glide);
    for (double time = stride / travel; time < 1; time += stride / travel) {
      context.checkpoint();
      const Pose pose = glide.at(time);
      const double gap = std::sqrt(squared_distance(posed(pose, own), other));
      if (auto found = gap > 0 && second_.thickness > 0
                           ? std::nullopt
                           : overlap_at(pose, 0.1 * size + first_.sag + second_.sag))
        return found;
      time += gap / travel;
    }
    return std::nullopt;
  }

 private:
  double longest_travel(const Glide& glide) const {
    const Box& box = first_.hull.tree().branch(0).box;
    double travel = 0;
    for (const double x : {box.low.x, box.high.x}) {
      for (const double y : {box.low.y, box.high.y}) {
        for (const double z : {box.low.z, box.high.z})
          travel = std::max(travel, glide.travel({x, y, z}));
      }
    }
    return travel;
  }

  std::optional<Penetration> overlap_at(const Pose& pose, double allowance) const {
    std::optional<Penetration> found;
    const Pose back = inverse(pose);
    const auto sinks = [&](Tri tri, const Triangle& own, const Triangle& other) {
      const Shape::Face& face = skins_.shape.faces[skins_.sheet(skins_.tile(tri).back).face];
      return sinks_behind(face.surface, face.is_reversed, own, other, allowance);
    };
    for_each_close_pair(
        first_.hull, pose, second_.hull, 1e-9 * allowance,
        [&](uint32_t i, uint32_t j, const Triangle& one) {
          const Triangle& other = second_.hull.triangles()[j];
          if (!found && sinks(second_.tris[j], other, one) &&
              sinks(first_.tris[i], first_.hull.triangles()[i],
                    {back(other[0]), back(other[1]), back(other[2])}) &&
              squared_distance(shrunk(one), shrunk(other)) == 0) {
            found = {{skins_.tile(first_.tris[i]).back, skins_.tile(second_.tris[j]).back},
                     other[0]};
          }
        });
    if (!found) found = find_buried(skins_, a_, pose, b_, allowance);
    if (found) return found;
    found = find_buried(skins_, b_, back, a_, allowance);
    if (found) found->point = pose(found->point);
    return found;
  }

  const Skins& skins_;
  uint32_t a_, b_;
  const Skins::Body &first_, &second_;
};

}  // namespace

void refuse(const Skins& skins, Penetration penetration) {
  auto& [mover, other] = penetration.walls;
  const auto pose_of = [&](Wall wall) { return skins.bodies[skins.role(wall).body].pose; };
  if (pose_of(other) < pose_of(mover)) std::swap(mover, other);
  const bool is_wall = pose_of(other) == kNoIndex && !skins.role(other).is_solid();
  const std::string deed = pose_of(mover) == kNoIndex ? " overlaps " + skins.describe_part(other)
                           : is_wall                  ? " would leave the space"
                                     : " would enter " + skins.describe_part(other);
  fail(ErrorCode::collision, skins.describe_part(mover), deed, " near ",
       describe(penetration.point));
}

void check_path(const Context& context, const Skins& skins, const std::vector<Pose>& from,
                const std::vector<Pose>& to) {
  const auto pairs = neighbouring_bodies(skins, from, [&](uint32_t a, uint32_t b) {
    return from[a] == to[a] && from[b] == to[b] ? -1 : HUGE_VAL;
  });
  parallel_tasks(context, pairs.size(), [&](size_t i) {
    auto [b, a] = pairs[i];
    const auto span = [&](uint32_t body) {
      return norm(skins.bodies[body].hull.tree().branch(0).box.extent());
    };
    if (skins.bodies[b].thickness > 0 && span(b) < span(a)) std::swap(a, b);
    // A bearing or a slide is one steady motion only as one of its bodies sees it.
    const Pose start = compose(inverse(from[b]), from[a]), end = compose(inverse(to[b]), to[a]);
    const Vec3 centre = skins.bodies[a].hull.tree().branch(0).box.centre();
    const Passage passage(skins, a, b);
    std::optional<Penetration> found =
        passage.follow(context, Glide(start, end, centre, Glide::Kind::screw));
    if (!found || !passage.follow(context, Glide(start, end, centre, Glide::Kind::straight)))
      return;
    found->point = from[b](found->point);
    refuse(skins, *found);
  });
}

std::optional<Penetration> find_buried_face(const Seam& seam) {
  const Skins& skins = seam.skins();
  for (uint32_t host = 0; host < skins.bodies.size(); ++host) {
    for (uint32_t guest = 0; guest < skins.bodies.size() && !skins.bodies[host].tris.empty();
         ++guest) {
      if (guest == host) continue;
      const double allowance =
          skins.bodies[host].sag + skins.bodies[guest].sag + 2 * seam.tolerance();
      if (auto found = find_buried(
              skins, guest, compose(inverse(seam.pose(host)), seam.pose(guest)), host, allowance)) {
        found->point = seam.pose(host)(found->point);
        return found;
      }
    }
  }
  return std::nullopt;
}

std::optional<Penetration> find_shared_wedge(const Seam& seam, const std::vector<Node>& shared) {
  struct Leaf {
    double angle;
    Wall before, after;  ///< In the order of turning.
  };
  const TriMesh& mesh = seam.mesh();
  const auto body_of = [&](Wall wall) {
    return wall == Wall::none ? kNoIndex : seam.skins().role(wall).body;
  };
  SmallVector<Node, 8> ends;
  Tris tris;
  for (const Node node : shared) {
    seam.editor().borders_at(node, ends);
    for (const Node end : ends) {
      mesh.at_edge(node, end, tris);
      if (tris.size() < 3) continue;
      const Vec3 axis = unit_or_zero(mesh.point(end) - mesh.point(node)), x = perpendicular(axis),
                 y = cross(axis, x);
      SmallVector<Leaf, 8> leaves;
      for (const Tri tri : tris) {
        const Tile& tile = mesh.tile(tri);
        if (seam.skins().role(tile.back).is_inert) continue;
        const Vec3 arm = mesh.point(tile.third(node, end)) - mesh.point(node);
        const bool runs_along = tile.from(node)[1] == end;
        leaves.push_back({std::atan2(dot(arm, y), dot(arm, x)), runs_along ? tile.back : tile.front,
                          runs_along ? tile.front : tile.back});
      }
      std::sort(leaves.begin(), leaves.end(),
                [](const Leaf& a, const Leaf& b) { return a.angle < b.angle; });
      for (size_t i = 0; i < leaves.size(); ++i) {
        const Leaf &own = leaves[i], &next = leaves[(i + 1) % leaves.size()];
        if (body_of(own.after) == body_of(next.before)) continue;
        const Wall first = own.after != Wall::none ? own.after : own.before;
        for (const Leaf& leaf : leaves) {
          for (const Wall wall : {leaf.before, leaf.after}) {
            if (wall != Wall::none && body_of(wall) != body_of(first))
              return Penetration{{first, wall}, mesh.point(node)};
          }
        }
      }
    }
  }
  return std::nullopt;
}

bool cross_truly(const Seam& seam, Tri a, Tri b) {
  const TriMesh& mesh = seam.mesh();
  const auto sinks_into = [&](Tri tri, Tri other) {
    const BoundaryModel& model = seam.model();
    const Index face = seam.skins().sheet(mesh.tile(other).back).face;
    return sinks_behind(model.surfaces[face], model.faces[face].is_reversed, mesh.triangle(other),
                        mesh.triangle(tri), seam.tolerance());
  };
  return sinks_into(a, b) && sinks_into(b, a);
}

}  // namespace meshwright
