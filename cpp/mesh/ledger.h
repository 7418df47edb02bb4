#pragma once

#include <array>
#include <string>
#include <vector>

#include "base/table.h"
#include "mesh/membership.h"

namespace meshwright {

/// A line of a Ledger. The input's nodes or elements have the rows of their indices.
enum class Row : uint32_t {};

/// The ids, groups and field values of all nodes, or of all elements, of a mesh under edit.
class Ledger {
 public:
  struct Column {
    std::string name;
    size_t components = 1;
    Transfer transfer = Transfer::interpolate;
    Table<size_t, double> values;

    double* at(Row row) { return &values[index_of(row) * components]; }
    const double* at(Row row) const { return &values[index_of(row) * components]; }
  };

  /// Ids stay within what solvers read as a signed 32-bit number.
  static constexpr Id kLargestNewId = 0x7FFFFFFF;

  Ledger() = default;
  /// `traits_of(index)` is called in order.
  template <class TraitsOf>
  Ledger(size_t count, const Array<Id>& ids, const TraitsOf& traits_of,
         const std::vector<Set>& sets, const std::vector<Field>& fields) {
    row_groups_.extend(count);
    // Editable elements and others often alternate, so the last group of each is remembered.
    std::array<Group, 2> recent;
    recent.fill(groups_.plain({}));
    for (uint32_t i = 0; i < count; ++i) {
      const Traits traits = traits_of(i);
      Group& group = recent[traits.editable ? 1 : 0];
      if (!(traits == groups_.traits(group))) group = groups_.plain(Traits(traits));
      row_groups_[Row{i}] = group;
    }
    enter_input(ids, sets, fields);
  }

  size_t rows() const { return ids_.size(); }
  size_t alive() const { return rows() - free_.size() - shelved_; }
  bool is_alive(Row row) const { return states_[row] > State::shelved; }
  bool is_shelved(Row row) const { return states_[row] == State::shelved; }
  bool is_from_input(Row row) const { return states_[row] == State::from_input; }
  Id id(Row row) const { return ids_[row]; }
  Group group(Row row) const { return row_groups_[row]; }
  const Traits& traits(Row row) const { return groups_.traits(group(row)); }

  Groups& groups() { return groups_; }
  const Groups& groups() const { return groups_; }
  std::vector<Column>& columns() { return columns_; }
  const std::vector<Column>& columns() const { return columns_; }

  /// The new row has no id until `settle`, and its field values are unset.
  Row add(Group group);
  void remove(Row row);

  /// Takes a row of the input out of the mesh, but keeps its id and values for `restore`, after
  /// which it counts as added.
  void shelve(Row row);
  void restore(Row row);

  /// Gives ids to the rows added since the last call that still live, and returns those rows.
  /// Ids count up from the input's highest; only when they run out are old ones used again.
  const std::vector<Row>& settle();
  const std::vector<Row>& latest() const { return latest_; }

  /// Adds or replaces a field whose values belong to these rows.
  void set_field(const Field& field, Span<Row> rows);

 private:
  enum class State : uint8_t { vacant, shelved, from_input, unsettled, added };

  void enter_input(const Array<Id>& ids, const std::vector<Set>& sets,
                   const std::vector<Field>& fields);
  void restart_ids();
  Id next_id();

  Table<Row, Id> ids_;
  Table<Row, Group> row_groups_;
  Table<Row, State> states_;
  Groups groups_;
  std::vector<Column> columns_;
  std::vector<Row> free_;
  std::vector<Row> unsettled_;
  std::vector<Row> restored_;
  std::vector<Row> latest_;
  size_t shelved_ = 0;
  Id last_id_ = 0;
  std::vector<Id> taken_ids_;  ///< After ids ran out: those above `last_id_` in use, descending.
};

}  // namespace meshwright
