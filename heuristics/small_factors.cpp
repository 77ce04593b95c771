#include "bough/heuristics/small_factors.hpp"

#include <cmath>

namespace bough {
namespace {

// The rows are scaled to a largest entry of 1.
constexpr double negligible_entry = 1e-13;
constexpr int most_updates = 100;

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

void SmallFactors::factorize(const SparseMatrix& rows, const Lines& columns, std::span<const char> wanted) {
  elimination_.run(rows, columns, wanted, triangles_);
  for (Etas* etas : {&lower_, &upper_, &updates_}) etas->clear();
  basic_.resize(rows.lines());
  for (const int k : indices_of(triangles_.pivots)) {
    const auto [row, variable, pivot] = triangles_.pivots[k];
    basic_[row] = variable;
    if (variable >= columns.lines()) continue;
    for (const auto& [i, value] : triangles_.lower[k]) lower_.add(i, value);
    for (const auto& [i, value] : triangles_.upper[k]) upper_.add(i, value);
    lower_.close(row, 1);
    upper_.close(row, pivot);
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
