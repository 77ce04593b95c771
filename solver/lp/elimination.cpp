#include "bough/solver/lp/elimination.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bough {
namespace {

// The LP is scaled so that its entries are about 1.
constexpr double cancelled_entry = 1e-13;
constexpr double least_lu_pivot = 1e-10;
constexpr double pivot_threshold = 0.1;  // of the largest entry in the column
constexpr int columns_considered = 4;

}  // namespace

void Elimination::run(const SparseMatrix& rows, const Lines& columns, std::span<const char> wanted,
                      Triangles& result) {
  const int width = columns.lines();
  result_ = &result;
  result.pivots.clear();
  result.lower.keep_first(0);
  result.upper.keep_first(0);
  has_pivot_.assign(rows.lines(), 0);
  in_row_.assign(rows.lines(), 0);
  in_column_.assign(width, 0);
  for (const int i : indices_of(has_pivot_)) {
    if (wanted[width + i] != 0) pivot_on({i, width + i, -1}, {});
  }
  for (const int j : Indices(width)) {
    if (wanted[j] == 0) continue;
    for (const Term& entry : columns[j]) {
      ++in_row_[entry.column];
      in_column_[j] += 1 - has_pivot_[entry.column];
    }
  }
  take_column_singletons(rows, columns);
  take_row_singletons(rows, columns);
  for (int left = gather_nucleus(columns); left > 0; --left) {
    const Choice choice = choose();
    if (choice.active < 0) break;
    eliminate(choice);
  }
  for (const int i : indices_of(has_pivot_)) {
    if (has_pivot_[i] == 0) pivot_on({i, width + i, -1}, {});
  }
}

// Of the column's entries, those in rows that have a pivot go to U, and the others to L.
void Elimination::pivot_on(const Pivot& pivot, std::span<const Term> entries) {
  for (const auto& [i, value] : entries) {
    if (has_pivot_[i] != 0) {
      result_->upper.add(i, value);
    } else if (i != pivot.row) {
      result_->lower.add(i, value / pivot.value);
    }
  }
  result_->upper.close();
  result_->lower.close();
  result_->pivots.push_back(pivot);
  has_pivot_[pivot.row] = 1;
}

void Elimination::take_column_singletons(const SparseMatrix& rows, const Lines& columns) {
  queue_.clear();
  for (const int j : indices_of(in_column_)) {
    if (in_column_[j] == 1) queue_.push_back(j);
  }
  for (int next = 0; next < count_of(queue_); ++next) {
    const int j = queue_[next];
    if (in_column_[j] != 1) continue;
    const auto [row, pivot] =
        *std::ranges::find_if(columns[j], [&](const Term& entry) { return has_pivot_[entry.column] == 0; });
    if (std::abs(pivot) < least_lu_pivot) continue;
    pivot_on({row, j, pivot}, columns[j]);
    for (const Term& term : rows[row]) {
      int& count = in_column_[term.column];
      count -= count > 0 ? 1 : 0;
      if (count == 1) queue_.push_back(term.column);
    }
  }
}

void Elimination::take_row_singletons(const SparseMatrix& rows, const Lines& columns) {
  queue_.clear();
  for (const int i : indices_of(has_pivot_)) {
    if (has_pivot_[i] == 0 && in_row_[i] == 1) queue_.push_back(i);
  }
  for (int next = 0; next < count_of(queue_); ++next) {
    const int row = queue_[next];
    if (in_row_[row] != 1) continue;
    const auto [j, pivot] =
        *std::ranges::find_if(rows[row], [&](const Term& term) { return in_column_[term.column] > 0; });
    if (std::abs(pivot) < least_lu_pivot) continue;
    pivot_on({row, j, pivot}, columns[j]);
    in_column_[j] = 0;
    for (const Term& entry : columns[j]) {
      if (--in_row_[entry.column] == 1 && has_pivot_[entry.column] == 0) queue_.push_back(entry.column);
    }
  }
}

// No column that is left has an entry in a row singleton's row, so L has not changed it. Returns their
// number.
int Elimination::gather_nucleus(const Lines& columns) {
  queue_.clear();
  multiplier_.resize(has_pivot_.size());
  active_in_row_.resize(std::max(active_in_row_.size(), has_pivot_.size()));
  for (const int i : indices_of(has_pivot_)) {
    if (has_pivot_[i] == 0) active_in_row_[i].clear();
  }
  for (std::vector<int>& list : by_length_) list.clear();
  int count = 0;
  for (const int j : indices_of(in_column_)) {
    if (in_column_[j] == 0) continue;
    if (count == count_of(active_)) active_.emplace_back();
    Active& column = active_[count];
    column.variable = j;
    column.open = 0;
    column.entries.assign(columns[j].begin(), columns[j].end());
    for (Term& entry : column.entries) {
      if (has_pivot_[entry.column] != 0) continue;
      active_in_row_[entry.column].push_back(count);
      std::swap(entry, column.entries[column.open++]);
    }
    file_by_length(count++);
  }
  return count;
}

void Elimination::file_by_length(int active) {
  const int length = active_[active].open;
  if (length >= count_of(by_length_)) by_length_.resize(length + 1);
  by_length_[length].push_back(active);
}

void Elimination::consider(int active, Choice& best) const {
  const Active& column = active_[active];
  const std::span<const Term> entries = std::span(column.entries).first(column.open);
  double least = least_lu_pivot;
  for (const Term& entry : entries) least = std::max(least, pivot_threshold * std::abs(entry.coefficient));
  for (const Term& entry : entries) {
    const double size = std::abs(entry.coefficient);
    const double fill = (column.open - 1.0) * (count_of(active_in_row_[entry.column]) - 1);
    if (size >= least &&
        (fill < best.fill || (fill == best.fill && size > std::abs(best.entry.coefficient)))) {
      best = {active, entry, fill};
    }
  }
}

// A row singleton if there is one, and else the least fill in the few shortest columns.
Elimination::Choice Elimination::choose() {
  Choice best;
  for (; !queue_.empty() && best.fill > 0; queue_.pop_back()) {
    const std::vector<int>& columns = active_in_row_[queue_.back()];
    if (columns.size() == 1) consider(columns.front(), best);
  }
  int considered = 0;
  for (const int length : Indices(1, count_of(by_length_))) {
    std::vector<int>& list = by_length_[length];
    for (int k = count_of(list) - 1; k >= 0; --k) {
      if (best.fill < length || (best.active >= 0 && considered >= columns_considered)) return best;
      if (active_[list[k]].open == length) {
        consider(list[k], best);
        ++considered;
      } else {
        list[k] = list.back();
        list.pop_back();
      }
    }
  }
  return best;
}

void Elimination::leave_row(int row, int active) {
  std::vector<int>& columns = active_in_row_[row];
  *std::ranges::find(columns, active) = columns.back();
  columns.pop_back();
  if (columns.size() == 1) queue_.push_back(row);
}

void Elimination::eliminate(const Choice& choice) {
  Active& column = active_[choice.active];
  const int row = choice.entry.column;
  for (const int k : Indices(std::exchange(column.open, 0))) {
    leave_row(column.entries[k].column, choice.active);
  }
  pivot_on({row, column.variable, choice.entry.coefficient}, column.entries);
  const std::span<const Term> multipliers = result_->lower[result_->lower.lines() - 1];
  for (const int other : active_in_row_[row]) subtract_from(other, row, multipliers);
  active_in_row_[row].clear();
}

void Elimination::subtract_from(int active, int row, std::span<const Term> multipliers) {
  auto& [variable, open, entries] = active_[active];
  std::swap(*std::ranges::find(entries, row, &Term::column), entries[open - 1]);
  const double factor = entries[--open].coefficient;
  for (const auto& [i, multiplier] : multipliers) multiplier_[i] = multiplier;
  for (int k = multipliers.empty() ? -1 : open - 1; k >= 0; --k) {
    const double change = factor * std::exchange(multiplier_[entries[k].column], 0);
    entries[k].coefficient -= change;
    if (std::abs(entries[k].coefficient) > cancelled_entry * std::abs(change)) continue;
    leave_row(entries[k].column, active);
    entries[k] = entries[--open];
    entries[open] = entries.back();
    entries.pop_back();
  }
  for (const auto& [i, multiplier] : multipliers) {
    if (std::exchange(multiplier_[i], 0) == 0) continue;
    entries.push_back({i, -factor * multiplier});
    std::swap(entries.back(), entries[open++]);
    active_in_row_[i].push_back(active);
  }
  file_by_length(active);
}

}  // namespace bough
