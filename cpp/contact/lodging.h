#pragma once

#include <unordered_map>

#include "contact/inlay.h"

namespace meshwright {

/// Keeps a workpiece's ledgers in step with the contacts: shelves what they cover and lodges what
/// they add. A guest that is the same as in the last step keeps its row, and so its id and values.
class Lodging {
 public:
  struct GuestNode {
    Row row;
    uint64_t key;   ///< A hash of its place and its bodies, by which the next step knows it.
    uint32_t body;  ///< One that it lies on or in.
  };

  Lodging(Workpiece& work, const Skins& skins) : work_(work), skins_(skins) {}

  /// Starts a step by giving rows to the seam's nodes. The last step's stay until `finish`.
  void begin(const Seam& seam, const Losses& losses);

  Row row_of(Node node) const {
    return skins_.is_input(node) ? skins_.rows[node] : seam_rows_.at(node);
  }
  /// The mid-side node of an edge of the seam, if it is one.
  Row mid_between(Row a, Row b) const;
  /// Whether a node is on the seam, or was in the last step.
  bool is_lent(Row row) const;

  /// Returns the rows of each inlay's tetrahedra.
  std::vector<std::vector<Row>> finish(const Context& context, const Losses& losses,
                                       const std::vector<Inlay>& inlays);

  /// The volume of the tetrahedra that `finish` added or restored.
  double added_volume() const { return added_volume_; }
  const std::vector<GuestNode>& nodes() const { return nodes_; }
  /// Gives shelved surface and line elements the values of guests that took theirs.
  void refresh_covered();
  /// Moves the guests with their bodies, by these changes of pose.
  void carry(const std::vector<Pose>& changes);

  Vec3 point_of(Row row) const;

 private:
  struct Lodged {
    Row row;
    bool is_new;
  };

  /// The last step's node is kept only with the same `sharers`, or it would bring another's values.
  Lodged lodge_node(const Vec3& point, Group group, uint32_t body, MidFreedom freedom,
                    uint64_t sharers = 0);
  Lodged lodge_element(Span<Row> nodes, Group group);
  Group sheet_group(Span<Tri> tris);
  Group border_group(Node node);
  void lodge_seam_mids(const Losses& losses);
  Row lodge_mid(Row a, Row b, const Vec3& point, Group group, uint32_t body, MidFreedom freedom);
  std::vector<Row> lodge_inlay(const Context& context, const Losses& losses, const Inlay& inlay);
  void add_inner_mids(const Inlay& inlay, SmallVector<Row, 10>& nodes, Group group);
  void lodge_on_seam(Span<Node> corners, Row donor);
  void lodge_shells(const Losses& losses);
  void lodge_lines(const Losses& losses, const std::vector<Inlay>& inlays);
  void note_welds(const Losses& losses);
  void shelve(const std::vector<Inlay>& inlays);
  void release_old();

  Workpiece& work_;
  const Skins& skins_;
  const Seam* seam_ = nullptr;

  std::vector<GuestNode> nodes_;
  std::vector<Row> elements_;
  std::vector<Row> shelved_nodes_;
  std::vector<Row> shelved_elements_;
  std::vector<Row> covered_;               ///< The shelved surface and line elements.
  std::vector<std::array<Row, 2>> heirs_;  ///< Their guests, each with its donor.
  double added_volume_ = 0;

  // For the step at hand.
  std::unordered_map<uint64_t, Row> old_nodes_;     ///< By `GuestNode::key`.
  std::unordered_map<uint64_t, Row> old_elements_;  ///< By a hash of the nodes.
  std::vector<Row> leaving_nodes_;
  std::vector<Row> leaving_elements_;
  std::unordered_map<Node, Row> seam_rows_;
  std::unordered_map<Node, Group> border_groups_;
  std::unordered_map<uint64_t, Row> seam_mids_;
  std::unordered_map<uint64_t, Row> inner_mids_;
  std::vector<Row> unsampled_;                ///< New nodes of the seam, ascending.
  std::vector<std::array<Row, 3>> new_mids_;  ///< Each with its ends.
  std::vector<Row> maybe_lost_;               ///< Nodes of the input that go unless they are used.
  std::vector<Row> used_;
};

}  // namespace meshwright
