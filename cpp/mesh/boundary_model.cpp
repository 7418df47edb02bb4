#include "mesh/boundary_model.h"

namespace meshwright {

void BoundaryModel::add_faces(const Shape& shape, const Mesh& mesh, double tolerance) {
  constexpr double kAllowance = 1.4;
  for (const Shape::Face& face : shape.faces) {
    surfaces.push_back(face.surface);
    faces.push_back({face.is_reversed, face.tolerance,
                     std::max(10 * face.tolerance + 1e-9 * std::sqrt(face.area), tolerance)});
  }
  for (size_t i = 0; i < shape.triangles.size(); ++i) {
    const Index face = shape.triangle_faces[i];
    for (size_t k = 0; k < 3 && surfaces[face].kind != SurfaceKind::plane; ++k) {
      const auto& nodes = shape.triangles[i];
      const Vec3 middle = (mesh.point(nodes[k]) + mesh.point(nodes[(k + 1) % 3])) / 2;
      double& limit = faces[face].chord_limit;
      limit = std::max(limit, kAllowance * std::abs(surfaces[face].offset(middle).distance));
    }
  }
}

double BoundaryModel::allowance(const Locus& locus, double size) const {
  double tolerance = 1e-7 * size;
  for (const uint32_t face : locus.surfaces)
    tolerance = std::max(tolerance, 10 * faces[face].tolerance);
  return tolerance;
}

double BoundaryModel::chord_error(Wall wall, const Vec3& a, const Vec3& b) const {
  const Surface& surface = surface_of(wall);
  if (surface.kind == SurfaceKind::plane) return 0;
  return std::abs(surface.offset((a + b) * 0.5).distance) /
         faces[sheets[sheet_of(wall)].face].chord_limit;
}

double BoundaryModel::misfit(Wall wall, const Triangle& triangle) const {
  // One minus the cosine of 35 degrees.
  constexpr double kTiltLimit = 0.18;
  // How far an arc of 60 degrees is from its chord, by the chord's length.
  constexpr double kSagLimit = 0.134;
  const auto& [a, b, c] = triangle;
  const Vec3 normal = cross(b - a, c - a);
  const double sign = is_back(wall) == faces[sheets[sheet_of(wall)].face].is_reversed ? 1 : -1;
  const double along = sign * dot(normal, surface_of(wall).offset((a + b + c) / 3).normal);
  const Facets* freeform = surface_of(wall).facets;
  const double limit = faces[sheets[sheet_of(wall)].face].chord_limit;
  const double bulge =
      freeform == nullptr ? 0 : freeform->farthest_corner(triangle, 0.3 * distance(a, b)) / limit;
  const double tilt = (along > 0 ? 1 - along / norm(normal) : 1e9) / kTiltLimit;
  // The chord limit is the input's, which alone would let a dome that has shrunk go flat.
  const auto stray = [&](const Vec3& p, const Vec3& q) {
    const double error = chord_error(wall, p, q);
    if (error == 0 || freeform != nullptr) return error;
    return error * std::max(1.0, limit / (kSagLimit * distance(p, q)));
  };
  return std::max({tilt, bulge, stray(a, b), stray(b, c), stray(c, a)});
}

}  // namespace meshwright
