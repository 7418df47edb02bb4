#pragma once

#include <memory>
#include <string>

#include "contact/contact.h"
#include "contact/hole.h"
#include "contact/lodging.h"

namespace meshwright {

/// Keeps the bodies of a workpiece conforming where they touch. Every contact is made afresh from
/// the bodies as the input has them, so nothing drifts or piles up, and what is uncovered again is
/// as it was.
class Assembly {
 public:
  /// Cuts and fills the space, once the bodies' nodes in it have moved; returns the new tetrahedra.
  using Redraw = FunctionRef<std::vector<Tet>(const Strain&)>;
  /// The poses that a step starts at, passes and ends at.
  using Path = std::vector<std::vector<Pose>>;

  /// `work` is of the parted mesh, and only the space is editable. Bodies start joined as the input
  /// had them. Faces within `tolerance` of each other touch; by default a thousandth of an element.
  Assembly(const Context& context, Workpiece& work, Parted parted, std::optional<double> tolerance,
           float floor);

  double tolerance() const { return seam_->tolerance(); }
  /// Poses are by `Cast::Body::pose`.
  bool has_surface(uint32_t pose) const;

  /// Whether bodies that touch would lie against each other as they do now.
  bool is_at_rest(const std::vector<Pose>& poses) const;
  /// Takes the bodies to such poses, with no change of any contact.
  void carry(const std::vector<Pose>& poses);

  /// These judge a step and change nothing of the workpiece; see `check_path` and `join_surfaces`.
  void check_path(const Context& context, const Path& path) const;
  void plan(const Context& context, const std::vector<Pose>& poses);

  /// Does both for a later step, and may run beside `apply`, since no contact depends on the last.
  /// A refusal is left for that step to find again.
  void look_ahead(const Context& context, Path path);
  /// Makes that the plan, if it was for this path.
  bool take_foreseen(const Path& path);

  /// Carries out the plan. `move_space` is called once, perhaps on another thread, and may edit the
  /// workpiece's tetrahedra. Returns the volume of the bodies' new elements.
  double apply(const Context& context, FunctionRef<void(Redraw)> move_space);

  const std::vector<Contact>& contacts() const { return contacts_; }
  /// Calls `visit(row, pose)` for each node that the input did not have, on or in a moving body.
  void for_each_guest(FunctionRef<void(Row, uint32_t)> visit) const;

  /// Completes the face sets of the exported workpiece, and adds one for each contact.
  void add_face_sets(Mesh& mesh) const;

  /// Gives what is shelved the values of a field that has just been set.
  void adopt_field(const Context& context, bool is_on_nodes, const std::string& name);

 private:
  /// A new triangle of the seam.
  struct NewTile {
    std::array<Row, 3> rows;
    std::array<Row, 3> mids;  ///< On the edge from each corner to the next.
    Wall back, front;
  };

  std::vector<Pose> body_poses(const std::vector<Pose>& poses) const;
  WallChange record_surface(const Losses& losses);
  double clearance(const Vec3& point, double reach) const;
  void list_contacts();
  bool comes_first(Wall a, Wall b) const;
  void update_quality();

  Workpiece& work_;
  Skins skins_;
  std::unique_ptr<Seam> seam_;
  std::unique_ptr<Seam> next_seam_;
  Path foreseen_;  ///< What `next_seam_` is ready for, if anything.
  Lodging lodging_;
  float floor_;
  bool has_space_ = false;
  float size_per_edge_ = 1;  ///< The space's size at its walls, over their edges.
  HoleMarks marks_;

  // As the workpiece has it. The seam may be at a plan that was refused.
  std::vector<Pose> poses_;
  std::vector<Tri> covered_;
  std::vector<NewTile> new_tiles_;
  std::vector<std::array<uint32_t, 2>> touching_;
  std::vector<Pose> relative_poses_;  ///< Of those, when they were joined.
  std::vector<Inlay> inlays_;
  std::vector<std::vector<Row>> inlay_rows_;
  std::vector<Contact> contacts_;
  std::map<std::array<Wall, 2>, size_t> contact_places_;

  std::vector<std::pair<float, Index>> stretches_;  ///< Of the input's solids, the worst first.
  size_t sorted_stretches_ = 0;
  double stretch_sum_ = 0;
};

}  // namespace meshwright
