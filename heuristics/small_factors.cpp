#include "bough/heuristics/small_factors.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bough {
namespace {

// The rows are scaled to a largest entry of 1.
constexpr double negligible_entry = 1e-13;
constexpr double least_lu_pivot = 1e-9;
constexpr double pivot_threshold = 0.1;  // of the largest entry in the column
constexpr int most_updates = 100;
constexpr int outside_the_nucleus = -1;

}  // namespace

void SmallFactors::Etas::clear() {
  etas_.clear();
  terms_.clear();
}

void SmallFactors::Etas::close(int row, double pivot) {
  const int first = etas_.empty() ? 0 : etas_.back().end;
  if (first < count_of(terms_) || pivot != 1) etas_.push_back({row, first, count_of(terms_), 1 / pivot});
}

inline void SmallFactors::Etas::solve(int k, std::span<double> x) const {
  const Eta& eta = etas_[k];
  if (std::abs(x[eta.row]) <= negligible_entry) return;
  const double value = x[eta.row] *= eta.inverse;
  for (int e = eta.first; e < eta.end; ++e) x[terms_[e].column] -= terms_[e].coefficient * value;
}

inline void SmallFactors::Etas::solve_transposed(int k, std::span<double> y) const {
  const Eta& eta = etas_[k];
  double value = y[eta.row];
  for (int e = eta.first; e < eta.end; ++e) value -= terms_[e].coefficient * y[terms_[e].column];
  y[eta.row] = value * eta.inverse;
}

void SmallFactors::factorize(const SparseMatrix& rows, const SparseMatrix& columns,
                             std::span<const char> wanted) {
  const int width = columns.lines();
  for (Etas* etas : {&lower_, &upper_, &updates_}) etas->clear();
  basic_.assign(rows.lines(), -1);
  in_row_.assign(rows.lines(), 0);
  in_column_.assign(width, 0);
  for (const int i : indices_of(basic_)) {
    if (wanted[width + i] != 0) {
      basic_[i] = width + i;
      continue;
    }
    for (const Term& term : rows[i]) {
      in_row_[i] += wanted[term.column];
      in_column_[term.column] += wanted[term.column];
    }
  }
  take_column_singletons(rows, columns);
  take_row_singletons(rows, columns);
  eliminate_nucleus(columns);
  for (const int i : indices_of(basic_)) {
    if (basic_[i] < 0) basic_[i] = width + i;
  }
}

// Of the column's entries, those in rows that have a pivot go to U, and the others to L.
void SmallFactors::pivot_on(int row, int column, double pivot, std::span<const Term> entries) {
  for (const auto& [i, value] : entries) {
    if (basic_[i] >= 0) {
      upper_.add(i, value);
    } else if (i != row) {
      lower_.add(i, value / pivot);
    }
  }
  upper_.close(row, pivot);
  lower_.close(row, 1);
  basic_[row] = column;
  in_column_[column] = 0;
}

void SmallFactors::take_column_singletons(const SparseMatrix& rows, const SparseMatrix& columns) {
  queue_.clear();
  for (const int j : indices_of(in_column_)) {
    if (in_column_[j] == 1) queue_.push_back(j);
  }
  for (int next = 0; next < count_of(queue_); ++next) {
    const int j = queue_[next];
    if (in_column_[j] != 1) continue;
    const auto [row, pivot] =
        *std::ranges::find_if(columns[j], [&](const Term& entry) { return basic_[entry.column] < 0; });
    if (std::abs(pivot) < least_lu_pivot) continue;
    pivot_on(row, j, pivot, columns[j]);
    for (const Term& term : rows[row]) {
      if (in_column_[term.column] > 0 && --in_column_[term.column] == 1) queue_.push_back(term.column);
    }
  }
}

void SmallFactors::take_row_singletons(const SparseMatrix& rows, const SparseMatrix& columns) {
  queue_.clear();
  for (const int i : indices_of(basic_)) {
    if (basic_[i] < 0 && in_row_[i] == 1) queue_.push_back(i);
  }
  for (int next = 0; next < count_of(queue_); ++next) {
    const int row = queue_[next];
    if (in_row_[row] != 1) continue;
    const auto [j, pivot] =
        *std::ranges::find_if(rows[row], [&](const Term& term) { return in_column_[term.column] > 0; });
    if (std::abs(pivot) < least_lu_pivot) continue;
    pivot_on(row, j, pivot, columns[j]);
    for (const Term& entry : columns[j]) {
      if (--in_row_[entry.column] == 1 && basic_[entry.column] < 0) queue_.push_back(entry.column);
    }
  }
}

// Column by column, the shortest first, each on the shortest row whose entry is large enough. No column that
// is left has an entry in a singleton's row, so only the nucleus's own part of L applies.
void SmallFactors::eliminate_nucleus(const SparseMatrix& columns) {
  queue_.clear();
  for (const int j : indices_of(in_column_)) {
    if (in_column_[j] > 0) queue_.push_back(j);
  }
  std::ranges::sort(queue_, {}, [&](int j) { return std::pair{in_column_[j], j}; });
  open_rows_.clear();
  for (const int i : indices_of(basic_)) {
    if (basic_[i] < 0) {
      open_rows_.push_back(i);
    } else {
      in_row_[i] = outside_the_nucleus;
    }
  }
  dense_.assign(basic_.size(), 0);
  const int first_eta = lower_.size();
  for (const int j : queue_) {
    entries_.clear();
    for (const Term& entry : columns[j]) {
      if (in_row_[entry.column] == outside_the_nucleus) {
        entries_.push_back(entry);
      } else {
        dense_[entry.column] = entry.coefficient;
      }
    }
    for (const int k : Indices(first_eta, lower_.size())) lower_.solve(k, dense_);
    double largest = 0;
    for (const int i : open_rows_) {
      const double value = std::exchange(dense_[i], 0);
      if (std::abs(value) <= negligible_entry) continue;
      entries_.push_back({i, value});
      if (basic_[i] < 0) largest = std::max(largest, std::abs(value));
    }
    if (largest < least_lu_pivot) continue;
    Term best{-1, 0};
    for (const Term& entry : entries_) {
      if (basic_[entry.column] >= 0 || std::abs(entry.coefficient) < pivot_threshold * largest) continue;
      if (best.column < 0 || in_row_[entry.column] < in_row_[best.column]) best = entry;
    }
    pivot_on(best.column, j, best.coefficient, entries_);
  }
}

void SmallFactors::solve(std::span<double> x) const {
  for (int k = 0; k < lower_.size(); ++k) lower_.solve(k, x);
  for (int k = upper_.size() - 1; k >= 0; --k) upper_.solve(k, x);
  for (int k = 0; k < updates_.size(); ++k) updates_.solve(k, x);
}

void SmallFactors::solve_transposed(std::span<double> y) const {
  for (int k = updates_.size() - 1; k >= 0; --k) updates_.solve_transposed(k, y);
  for (int k = 0; k < upper_.size(); ++k) upper_.solve_transposed(k, y);
  for (int k = lower_.size() - 1; k >= 0; --k) lower_.solve_transposed(k, y);
}

void SmallFactors::replace(int place, int variable, std::span<const double> solved) {
  for (const int i : indices_of(solved)) {
    if (std::abs(solved[i]) > negligible_entry && i != place) updates_.add(i, solved[i]);
  }
  updates_.close(place, solved[place]);
  basic_[place] = variable;
}

// A factorization costs about as much as a few solves with the updates that this allows.
bool SmallFactors::is_worn() const {
  return updates_.size() >= most_updates ||
         updates_.entries() > 2 * (lower_.entries() + upper_.entries() + count_of(basic_));
}

}  // namespace bough
