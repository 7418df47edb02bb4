#include "mesh/sheets.h"

#include "mesh/attachments.h"

namespace meshwright {
namespace {

uint32_t key_of(Side side) { return static_cast<uint32_t>(static_cast<size_t>(side)); }

std::vector<uint32_t> sheets_of(Span<Blade> fan) {
  std::vector<uint32_t> sheets;
  for (const Blade& blade : fan) {
    if (has_sheet(blade.wall)) sheets.push_back(sheet_of(blade.wall));
  }
  std::sort(sheets.begin(), sheets.end());
  sheets.erase(std::unique(sheets.begin(), sheets.end()), sheets.end());
  return sheets;
}

}  // namespace

SheetBuilder::SheetBuilder(Workpiece& work, TetMesh& tets, const Licence& licence)
    : work_(work), tets_(tets), licence_(licence), shape_(licence.shape) {
  const Shape* shape = shape_;
  if (shape == nullptr) return;
  loci_.emplace(*shape);
  const std::vector<uint8_t> in_order{0, 1, 2};
  for (size_t i = 0; i < shape->triangles.size(); ++i) {
    if (!work.elements().traits(Row{shape->triangle_elements[i]}).editable) continue;
    const Shape::Face& face = shape->faces[shape->triangle_faces[i]];
    Piece& piece = pieces_.emplace_back();
    piece.front = input_side(work, shape->triangles[i], in_order);
    piece.face = shape->triangle_faces[i];
    const Side back = tets.across(piece.front);
    piece.is_frozen =
        (face.surface.kind == SurfaceKind::freeform && !licence.edits_freeform) ||
        (face.surface.kind != SurfaceKind::plane && licence.surface_tolerance == 0.0) ||
        face.front_region.has_value() != back.exists();
    for (const Side side : {piece.front, back}) {
      if (side.exists())
        side_to_piece_.insert(key_of(side), static_cast<uint32_t>(pieces_.size() - 1));
    }
  }
}

SheetBuilder::Piece* SheetBuilder::piece_at(Side side) {
  const std::optional<uint32_t> place = side_to_piece_.find(key_of(side));
  return place ? &pieces_[*place] : nullptr;
}

bool SheetBuilder::add_shell(Side side, bool is_reversed, Row element) {
  Piece* piece = piece_at(side);
  const bool fits = work_.elements().traits(element).type ==
                    (work_.mids() != nullptr ? ElementType::tri6 : ElementType::tri3);
  if (piece == nullptr || piece->shell || !fits) return false;
  piece->shell = element;
  piece->is_shell_reversed = is_reversed != (key_of(side) != key_of(piece->front));
  return true;
}

bool SheetBuilder::add_line(const Edge& edge, Row element) {
  const bool fits = work_.elements().traits(element).type ==
                    (work_.mids() != nullptr ? ElementType::line3 : ElementType::line2);
  if (!fits) return false;
  std::vector<Index> faces;
  for (const Tet tet : tets_.star(edge[0])) {
    const Corners& corners = tets_.corners(tet);
    for (size_t k = 0; k < 4 && has_corner(corners, edge[1]); ++k) {
      const Piece* piece =
          corners[k] == edge[0] || corners[k] == edge[1] ? nullptr : piece_at({tet, k});
      if (piece != nullptr) faces.push_back(piece->face);
    }
  }
  const bool is_on_curve =
      std::adjacent_find(faces.begin(), faces.end(), std::not_equal_to<>()) != faces.end();
  return is_on_curve && lines_.emplace(sorted_edge(edge[0], edge[1]), element).second;
}

bool SheetBuilder::add_to_set(Side side, uint32_t set) {
  Piece* piece = piece_at(side);
  if (piece != nullptr)
    piece->face_sets[key_of(side) == key_of(piece->front) ? 0 : 1].push_back(set);
  return piece != nullptr;
}

void SheetBuilder::freeze(Side side) {
  if (Piece* piece = piece_at(side)) piece->is_frozen = true;
}

void SheetBuilder::build(BoundaryModel& model, std::vector<Row>& skin, std::vector<Edge>& locked) {
  if (shape_ != nullptr) {
    measure_faces(model);
    if (licence_.edits_freeform) add_facets(model);
    tets_.use_model(model);
    label_walls(model, skin);
    Table<Node, uint8_t> states(tets_.node_slots(), 0);
    for (const Piece& piece : pieces_) {
      for (const Node node : tets_.face(piece.front)) states[node] = 1;
    }
    for (const Index corner : shape_->corners) {
      if (const auto node = work_.input_node(corner); node && states[*node] != 0) states[*node] = 2;
    }
    for (uint32_t n = 0; n < states.size(); ++n) {
      if (states[Node{n}] != 0) label_node(model, Node{n}, states[Node{n}] == 2, locked);
    }
    for (const auto& [edge, row] : lines_) {
      if (site_of_edge(tets_, edge[0], edge[1])) skin.push_back(row);
    }
  }
  tets_.pin_frozen_walls();
}

void SheetBuilder::measure_faces(BoundaryModel& model) const {
  model.add_faces(*shape_, work_.input(), licence_.surface_tolerance.value_or(0));
  double ratios = 0;
  for (const Piece& piece : pieces_) {
    const FaceNodes face = tets_.face(piece.front);
    const NodeData &a = tets_.node(face[0]), &b = tets_.node(face[1]);
    ratios += 2 * distance(a.point, b.point) / (a.size + b.size);
  }
  if (!pieces_.empty()) model.edge_scale = ratios / static_cast<double>(pieces_.size());
}

void SheetBuilder::add_facets(BoundaryModel& model) const {
  std::vector<std::vector<Triangle>> triangles(shape_->faces.size());
  for (const Piece& piece : pieces_) {
    if (model.surfaces[piece.face].kind != SurfaceKind::freeform) continue;
    const auto [a, b, c] = tets_.face(piece.front);
    triangles[piece.face].push_back({tets_.point(a), tets_.point(b), tets_.point(c)});
  }
  for (size_t face = 0; face < triangles.size(); ++face) {
    if (triangles[face].empty()) continue;
    double edges = 0;
    for (const Triangle& triangle : triangles[face]) edges += distance(triangle[0], triangle[1]);
    const double usual = edges / static_cast<double>(triangles[face].size()) / 50;
    model.faces[face] = {false, 0, licence_.surface_tolerance.value_or(usual)};
    model.facets.push_back(std::make_shared<Facets>(Context(1), std::move(triangles[face])));
    model.surfaces[face].facets = model.facets.back().get();
  }
}

Group SheetBuilder::common_group(std::initializer_list<Node> nodes) {
  SmallVector<Group, 4> groups;
  for (const Node node : nodes) groups.push_back(work_.nodes().group(work_.row(node)));
  return work_.nodes().groups().common(groups);
}

void SheetBuilder::label_walls(BoundaryModel& model, std::vector<Row>& skin) {
  using Sets = std::array<std::vector<uint32_t>, 2>;
  std::map<std::tuple<Index, bool, Sets, std::optional<Group>, bool, Group>, uint32_t> known;
  for (const Piece& piece : pieces_) {
    const Shape::Face& face = shape_->faces[piece.face];
    const FaceNodes nodes = tets_.face(piece.front);
    BoundaryModel::Sheet sheet{piece.face,
                               {face.region, face.front_region.value_or(0)},
                               piece.face_sets,
                               std::nullopt,
                               piece.is_shell_reversed,
                               common_group({nodes[0], nodes[1], nodes[2]})};
    if (piece.shell && !piece.is_frozen) {
      sheet.shell = work_.elements().group(*piece.shell);
      skin.push_back(*piece.shell);
    }
    const auto [at, is_new] = known.try_emplace({sheet.face, piece.is_frozen, sheet.face_sets,
                                                 sheet.shell, sheet.is_shell_reversed, sheet.nodes},
                                                static_cast<uint32_t>(model.sheets.size()));
    if (is_new) {
      model.sheets.push_back(sheet);
      site_for(model, {{at->second}, std::nullopt, sheet.nodes}, {at->second}, false);
    }
    tets_.set_wall(piece.front, wall_on(at->second, false, piece.is_frozen));
    const Side back = tets_.across(piece.front);
    if (back.exists()) tets_.set_wall(back, wall_on(at->second, true, piece.is_frozen));
  }
}

SheetBuilder::BorderKey SheetBuilder::border_key(Span<Blade> fan, Node node, Node other) {
  const auto line = lines_.find(sorted_edge(node, other));
  return {sheets_towards(fan, other),
          line == lines_.end() ? std::nullopt : std::optional(work_.elements().group(line->second)),
          common_group({node, other})};
}

void SheetBuilder::label_node(BoundaryModel& model, Node node, bool is_corner,
                              std::vector<Edge>& locked) {
  WallFan fan;
  append_fan(tets_, node, fan);
  const std::vector<uint32_t> sheets = sheets_of(fan);
  std::vector<BorderKey> borders;
  SmallVector<Node, 32> seen;
  for (const Blade& blade : fan) {
    for (const Node other : {blade.u, blade.v}) {
      if (seen.contains(other)) continue;
      seen.push_back(other);
      const auto fronts = std::count_if(fan.begin(), fan.end(), [&](const Blade& b) {
        return b.has(other) && has_sheet(b.wall) && !is_back(b.wall);
      });
      // Where a solid touches itself along an edge, no operator sees all that surrounds it.
      if (fronts > 3) locked.push_back({node, other});
      if (sheets.size() == 1 || sheets_towards(fan, other).size() < 2) continue;
      borders.push_back(border_key(fan, node, other));
      site_for(model, borders.back(), std::get<0>(borders.back()), false);
    }
  }
  NodeData& data = tets_.node(node);
  if (!is_corner && sheets.size() == 1) {
    data.site = model.sites_by_sheets.at(sheets);
  } else if (!is_corner && borders.size() == 2 && borders[0] == borders[1] &&
             std::get<0>(borders[0]) == sheets) {
    data.site = site_for(model, borders[0], sheets, false);
  } else {
    data.site = site_for(model, {}, sheets, is_corner);
  }
  data.kept = data.kept || !model.site(data.site).lets_nodes_slide();
}

Site SheetBuilder::site_for(BoundaryModel& model, const BorderKey& key,
                            const std::vector<uint32_t>& sheets, bool is_corner) {
  const auto [at, is_new] =
      sites_.try_emplace({key, sheets, is_corner}, static_cast<Site>(model.sites.size()));
  if (!is_new) return at->second;
  if (model.sites.size() > std::numeric_limits<uint16_t>::max()) {
    fail(ErrorCode::unsupported, "the edited zone has more than 65,535 faces, curves and corners");
  }
  std::vector<Index> faces;
  faces.reserve(sheets.size());
  for (const uint32_t sheet : sheets) faces.push_back(model.sheets[sheet].face);
  BoundaryModel::SiteData& site = model.sites.emplace_back();
  site.locus = loci_.value().of(std::move(faces));
  site.dimension = is_corner ? 0 : site.locus.surfaces.size() == 1 ? 2 : 1;
  for (const uint32_t face : site.locus.surfaces) {
    site.is_faceted = site.is_faceted || model.surfaces[face].kind == SurfaceKind::freeform;
  }
  std::tie(site.sheets, site.line, site.nodes) = key;
  if (!site.sheets.empty()) model.sites_by_sheets.emplace(site.sheets, at->second);
  return at->second;
}

}  // namespace meshwright
