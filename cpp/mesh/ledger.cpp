#include "mesh/ledger.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace meshwright {

void Ledger::enter_input(const Array<Id>& ids, const std::vector<Set>& sets,
                         const std::vector<Field>& fields) {
  const size_t count = row_groups_.size();
  ids_.extend(count);
  states_.extend(count, State::from_input);
  for (uint32_t i = 0; i < count; ++i) ids_[Row{i}] = ids.empty() ? i + 1 : ids[i];
  if (count > 0) last_id_ = *std::max_element(ids_.data(), ids_.data() + count);
  for (uint32_t set = 0; set < sets.size(); ++set) {
    for (const Index member : sets[set].members) {
      row_groups_[Row{member}] = groups_.with_set(row_groups_[Row{member}], set);
    }
  }
  if (fields.empty()) return;
  std::vector<Row> all(count);
  for (uint32_t i = 0; i < count; ++i) all[i] = Row{i};
  for (const Field& field : fields) set_field(field, all);
}

Row Ledger::add(Group group) {
  Row row{};
  if (free_.empty()) {
    row = ids_.append(0);
    row_groups_.extend(rows());
    states_.extend(rows());
    for (Column& column : columns_) column.values.extend(rows() * column.components);
  } else {
    row = free_.back();
    free_.pop_back();
  }
  row_groups_[row] = group;
  states_[row] = State::unsettled;
  unsettled_.push_back(row);
  return row;
}

void Ledger::remove(Row row) {
  states_[row] = State::vacant;
  free_.push_back(row);
}

void Ledger::shelve(Row row) {
  states_[row] = State::shelved;
  ++shelved_;
}

void Ledger::restore(Row row) {
  states_[row] = State::from_input;
  --shelved_;
  restored_.push_back(row);
}

const std::vector<Row>& Ledger::settle() {
  if (uint64_t{last_id_} + unsettled_.size() + taken_ids_.size() > kLargestNewId) restart_ids();
  latest_.clear();
  // A step may restore a row and shelve it again, more than once.
  std::sort(restored_.begin(), restored_.end());
  restored_.erase(std::unique(restored_.begin(), restored_.end()), restored_.end());
  for (const Row row : std::exchange(restored_, {})) {
    if (is_from_input(row)) latest_.push_back(row);
  }
  for (const Row row : unsettled_) {
    if (states_[row] != State::unsettled) continue;
    ids_[row] = next_id();
    states_[row] = State::added;
    latest_.push_back(row);
  }
  unsettled_.clear();
  return latest_;
}

/// Vacant and unsettled rows still hold their last ids, so an id that the previous step had
/// cannot name something else in this one.
void Ledger::restart_ids() {
  taken_ids_.assign(ids_.data(), ids_.data() + rows());
  std::sort(taken_ids_.begin(), taken_ids_.end(), std::greater<>());
  last_id_ = 0;
}

Id Ledger::next_id() {
  do {
    ++last_id_;
    while (!taken_ids_.empty() && taken_ids_.back() < last_id_) taken_ids_.pop_back();
  } while (!taken_ids_.empty() && taken_ids_.back() == last_id_);
  return last_id_;
}

void Ledger::set_field(const Field& field, Span<Row> rows) {
  Column column{field.name, field.components, field.transfer, {}};
  column.values.extend(this->rows() * column.components);
  for (size_t i = 0; i < rows.size(); ++i) {
    std::copy_n(&field.values[i * column.components], column.components, column.at(rows[i]));
  }
  const auto same_name = [&](const Column& other) { return other.name == field.name; };
  const auto old = std::find_if(columns_.begin(), columns_.end(), same_name);
  if (old == columns_.end()) {
    columns_.push_back(std::move(column));
  } else {
    *old = std::move(column);
  }
}

}  // namespace meshwright
