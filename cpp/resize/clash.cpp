#include "resize/clash.h"

#include "base/parallel.h"
#include "geometry/box_tree.h"
#include "geometry/predicates.h"
#include "resize/rims.h"

namespace meshwright {
namespace {

/// Whether an edge of `a` passes through the inside of `b`.
bool pierces(const Triangle& a, const Triangle& b) {
  // Triangles of one plane are told apart quickly, without exact arithmetic on rounding errors.
  const Vec3 normal = cross(b[1] - b[0], b[2] - b[0]);
  const double margin = 1e-9 * norm(normal) * distance(b[0], b[1]);
  for (size_t k = 0; k < 3; ++k) {
    const Vec3 &p = a[k], &q = a[(k + 1) % 3];
    if (!(dot(p - b[0], normal) > margin && dot(q - b[0], normal) < -margin) &&
        !(dot(p - b[0], normal) < -margin && dot(q - b[0], normal) > margin)) {
      continue;
    }
    const int turn = orientation(p, q, b[0], b[1]) + orientation(p, q, b[1], b[2]) +
                     orientation(p, q, b[2], b[0]);
    if (std::abs(turn) >= 2) return true;
  }
  return false;
}

}  // namespace

ClashFinder::ClashFinder(const Workpiece& work, const Shape& shape, std::vector<uint8_t> watched)
    : work_(work), shape_(shape), watched_(std::move(watched)) {}

ClashFinder::Piece ClashFinder::input_piece(size_t triangle) const {
  const auto& [a, b, c] = shape_.triangles[triangle];
  const Mesh& input = work_.input();
  return {{input.point(a), input.point(b), input.point(c)},
          {Row{a}, Row{b}, Row{c}},
          shape_.triangle_faces[triangle]};
}

std::vector<ClashFinder::Clash> ClashFinder::crossings(const Context& context,
                                                       const std::vector<Piece>& pieces,
                                                       size_t moving) const {
  std::vector<const Piece*> moved;
  for (size_t i = 0; i < moving; ++i) {
    if (watched_[pieces[i].face] != 0) moved.push_back(&pieces[i]);
  }
  const BoxTree tree(
      context, moved.size(), [&](uint32_t i) { return box_of(moved[i]->triangle); }, 8);
  return parallel_collect<Clash>(
      context, pieces.size(), 512, [&](size_t i, std::vector<Clash>& out) {
        const Piece& piece = pieces[i];
        const Box box = box_of(piece.triangle);
        tree.for_each_near(box, [&](uint32_t item) {
          const Piece& other = *moved[item];
          const auto is_shared = [&](Row node) {
            return std::count(other.nodes.begin(), other.nodes.end(), node) > 0;
          };
          if (other.face == piece.face || squared_distance(box, box_of(other.triangle)) > 0 ||
              std::any_of(piece.nodes.begin(), piece.nodes.end(), is_shared)) {
            return;
          }
          if (!pierces(piece.triangle, other.triangle) && !pierces(other.triangle, piece.triangle))
            return;
          out.push_back({{std::min(piece.face, other.face), std::max(piece.face, other.face)},
                         piece.triangle[0]});
        });
      });
}

std::optional<ClashFinder::Clash> ClashFinder::find(const Context& context,
                                                    const std::vector<Surface>& surfaces) {
  const TetMesh& mesh = work_.tets();
  if (const auto crossing = find_rim_crossing(context, mesh, surfaces, watched_)) {
    return Clash{{crossing->face, crossing->face}, crossing->point};
  }
  const auto is_outer = [&](Index face) { return !shape_.faces[face].front_region; };
  std::vector<Piece> pieces;
  Box bounds;
  for (uint32_t t = 0; t < mesh.tet_slots(); ++t) {
    for (size_t k = 0; k < 4 && mesh.has_wall(Tet{t}) && mesh.is_alive(Tet{t}); ++k) {
      const Wall wall = mesh.wall({Tet{t}, k});
      if (!has_sheet(wall) || !is_outer(mesh.model()->sheets[sheet_of(wall)].face)) continue;
      const auto [a, b, c] = mesh.face({Tet{t}, k});
      pieces.push_back({{mesh.point(a), mesh.point(b), mesh.point(c)},
                        {work_.row(a), work_.row(b), work_.row(c)},
                        mesh.model()->sheets[sheet_of(wall)].face});
      bounds.add(box_of(pieces.back().triangle));
    }
  }
  const size_t editable = pieces.size();
  for (size_t i = 0; i < shape_.triangles.size(); ++i) {
    const Row element{shape_.triangle_elements[i]};
    if (!work_.elements().is_from_input(element) || work_.elements().traits(element).editable)
      continue;
    const Piece piece = input_piece(i);
    if (is_outer(piece.face) && squared_distance(bounds, box_of(piece.triangle)) == 0)
      pieces.push_back(piece);
  }
  for (const Clash& clash : crossings(context, pieces, editable)) {
    if (!touching_) {
      std::vector<Piece> input;
      for (size_t i = 0; i < shape_.triangles.size(); ++i) {
        if (is_outer(shape_.triangle_faces[i])) input.push_back(input_piece(i));
      }
      touching_.emplace();
      for (const Clash& old : crossings(context, input, input.size())) touching_->insert(old.faces);
    }
    if (touching_->count(clash.faces) == 0) return clash;
  }
  return std::nullopt;
}

}  // namespace meshwright
