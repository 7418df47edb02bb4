#include "contact/bonding.h"

namespace meshwright {
namespace {

/// Triangles of one sheet, bounded by borders.
struct Overlap {
  std::vector<Tri> tris;
  std::vector<Edge> outline;
  size_t intact = 0;
  bool is_rigid = false;  ///< Its solids are not tetrahedra, so that its triangles cannot change.
};

class Bonder {
 public:
  explicit Bonder(Seam& seam) : seam_(seam), mesh_(seam.mesh()) {}

  /// Whether both are exposed, on one surface and back to back.
  bool coincide(Tri first, Tri second) const {
    if (!seam_.is_exposed(first) || !seam_.is_exposed(second) ||
        seam_.body_of(first) == seam_.body_of(second))
      return false;
    const Tile &a = mesh_.tile(first), &b = mesh_.tile(second);
    const BoundaryModel& model = seam_.model();
    const Vec3& point = mesh_.point(a.nodes[0]);
    if (model.surface_of(a.back).kind != model.surface_of(b.back).kind ||
        !seam_.editor().has_geometry(a) ||
        dot(seam_.editor().normal_at(a, point), seam_.editor().normal_at(b, point)) > -0.999) {
      return false;
    }
    // Nodes of the outline may be either body's, so those are not proof; the true surfaces are.
    const auto lies_on = [&](const Tile& tile, const Tile& other) {
      const auto [u, v, w] = mesh_.triangle(tile.nodes);
      return seam_.is_on_face_of(other, model.surface_of(tile.back).project((u + v + w) / 3));
    };
    return lies_on(a, b) && lies_on(b, a);
  }

  bool bond(Tri first, Tri second) {
    Overlap a = flood(first, false), b = flood(second, true);
    if (a.outline != b.outline) return false;
    // The finer keeps its triangles, and otherwise the one that has lost fewer of the input's.
    const auto merit = [](const Overlap& own, const Overlap& other) {
      return std::tuple(own.is_rigid, own.tris.size() > 2 * other.tris.size(),
                        own.intact * other.tris.size());
    };
    if (merit(a, b) < merit(b, a)) std::swap(a, b);
    seam_.bond(a.tris, b.tris);
    return true;
  }

 private:
  Overlap flood(Tri seed, bool is_turned) {
    Overlap overlap{{seed}, {}};
    const Skins::Role& role = seam_.skins().role(mesh_.tile(seed).back);
    overlap.is_rigid = role.is_solid() && role.solid > ElementType::tet10;
    seen_.reset(mesh_.tri_slots());
    seen_.insert(seed);
    Tris tris;
    for (size_t i = 0; i < overlap.tris.size(); ++i) {
      const Tile& tile = mesh_.tile(overlap.tris[i]);
      overlap.intact += seam_.origins(overlap.tris[i])[0] != kNoTri ? 1 : 0;
      for (size_t k = 0; k < 3; ++k) {
        const Node a = tile.nodes[k], b = tile.nodes[(k + 1) % 3];
        mesh_.at_edge(a, b, tris);
        if (tris.size() != 2 || !mesh_.tile(tris[0]).is_like(mesh_.tile(tris[1]))) {
          overlap.outline.push_back(is_turned ? Edge{b, a} : Edge{a, b});
          continue;
        }
        for (const Tri tri : tris) {
          if (seen_.insert(tri)) overlap.tris.push_back(tri);
        }
      }
    }
    std::sort(overlap.outline.begin(), overlap.outline.end());
    return overlap;
  }

  Seam& seam_;
  const TriMesh& mesh_;
  Marks<Tri> seen_;
};

/// Two exposed triangles at the node that run along one edge in opposite ways and pass the test.
template <class Test>
std::optional<std::array<Tri, 2>> find_opposed(const Seam& seam, Node node, const Test& test) {
  const TriMesh& mesh = seam.mesh();
  for (const Tri first : mesh.fan(node)) {
    if (!seam.is_exposed(first)) continue;
    const Node next = mesh.tile(first).from(node)[1];
    for (const Tri second : mesh.fan(node)) {
      if (mesh.tile(second).from(node)[2] == next && seam.is_exposed(second) &&
          seam.body_of(first) != seam.body_of(second) && test(first, second)) {
        return std::array{first, second};
      }
    }
  }
  return std::nullopt;
}

}  // namespace

void bond_twins(Seam& seam, const std::vector<Node>& shared) {
  const TriMesh& mesh = seam.mesh();
  for (const Node node : shared) {
    const auto is_twin = [&](Tri a, Tri b) {
      return mesh.tile(a).from(node)[2] == mesh.tile(b).from(node)[1];
    };
    while (const auto pair = find_opposed(seam, node, is_twin)) {
      seam.bond({pair->data(), 1}, {&(*pair)[1], 1});
    }
  }
}

std::optional<std::array<Tri, 2>> bond_overlaps(const Context& context, Seam& seam,
                                                const std::vector<Node>& shared,
                                                const std::vector<Encounter>& encounters) {
  Bonder bonder(seam);
  for (const Node node : shared) {
    context.checkpoint();
    while (const auto pair =
               find_opposed(seam, node, [&](Tri a, Tri b) { return bonder.coincide(a, b); })) {
      if (!bonder.bond((*pair)[0], (*pair)[1])) return pair;
    }
  }
  for (const Encounter& encounter : encounters) {
    for (const auto& pair : encounter.closed) {
      if (bonder.coincide(pair[0], pair[1]) && !bonder.bond(pair[0], pair[1])) return pair;
    }
  }
  return std::nullopt;
}

}  // namespace meshwright
