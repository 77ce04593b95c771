// It follows Koberstein (2005): steepest-edge pricing, and a ratio test that flips bounds, with Harris's
// tolerance.
#include "bough/heuristics/small_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bough {
namespace {

// The LP is scaled so that its values and entries are about 1.
constexpr double primal_slack = tolerance::zero;
constexpr double dual_slack = tolerance::zero;
constexpr double least_pivot = 1e-8;
constexpr double least_multiplier = 1e-13;
// The pivot as its row and as its column give it may differ by this share before the factors are renewed.
constexpr double pivot_disagreement = 1e-6;
constexpr double least_weight = 1e-3;
constexpr int pivots_per_variable = 5;
constexpr int simplex_steps_per_work = 700;

}  // namespace

bool SmallSimplex::solve(const LpData& lp, double cutoff, std::span<Position> positions) {
  lp_ = &lp;
  load(positions);
  refactorize();
  for (int left = pivots_per_variable * count_of(value_); left > 0 && objective_ < cutoff; --left) {
    const int place = choose_leaving();
    if (place < 0 && rows_hold()) {
      for (const int k : indices_of(value_)) {
        const bool at_upper = value_[k] == (k < width_ ? upper_ : lower_)[k];
        positions[k] =
            basic_[k] != 0 ? Position::basic : (at_upper ? Position::at_upper : Position::at_lower);
      }
      return true;
    }
    if (place >= 0 && !pivot(place)) break;
    if (place < 0 || is_stale_ || factors_.is_worn()) {
      if (meter_.stopped() || (place < 0 && is_fresh_)) break;
      refactorize();
    }
  }
  return false;
}

void SmallSimplex::load(std::span<const Position> positions) {
  width_ = lp_->column_count();
  columns_.transpose(lp_->rows, width_);
  lower_ = lp_->lower;
  upper_ = lp_->upper;
  for (const int i : Indices(lp_->row_count())) {
    lower_.push_back(-lp_->row_upper[i]);
    upper_.push_back(-lp_->row_lower[i]);
  }
  value_.resize(lower_.size());
  basic_.resize(lower_.size());
  for (const int k : indices_of(value_)) {
    basic_[k] = positions[k] == Position::basic ? 1 : 0;
    value_[k] = (positions[k] == Position::at_upper) == (k < width_) ? upper_[k] : lower_[k];
  }
  weight_.assign(value_.size(), 1);
  dense_row_.assign(width_, 0);
}

void SmallSimplex::refactorize() {
  factors_.factorize(lp_->rows, columns_, basic_);
  std::ranges::fill(basic_, 0);
  for (const int place : Indices(lp_->row_count())) basic_[factors_.basic_at(place)] = 1;
  compute_duals();
  compute_primals();
  is_stale_ = false;
  is_fresh_ = true;
  charge(12 * (count_of(value_) + columns_.entries()), 0);
}

// Also puts each nonbasic variable at the bound that its reduced cost asks for.
void SmallSimplex::compute_duals() {
  multipliers_.resize(lp_->row_count());
  for (const int place : indices_of(multipliers_)) {
    const int k = factors_.basic_at(place);
    multipliers_[place] = k < width_ ? lp_->cost[k] : 0;
  }
  factors_.solve_transposed(multipliers_);
  reduced_cost_ = lp_->cost;
  for (const int i : indices_of(multipliers_)) {
    reduced_cost_.push_back(-multipliers_[i]);
    if (multipliers_[i] == 0) continue;
    for (const auto& [j, a] : lp_->rows[i]) reduced_cost_[j] -= a * multipliers_[i];
  }
  for (const int k : indices_of(value_)) {
    const bool nearer_upper = upper_[k] - value_[k] < value_[k] - lower_[k];
    const bool up = std::abs(reduced_cost_[k]) <= dual_slack ? nearer_upper : reduced_cost_[k] < 0;
    value_[k] = up ? upper_[k] : lower_[k];
  }
}

void SmallSimplex::compute_primals() {
  column_.assign(lp_->row_count(), 0);
  for (const int k : indices_of(value_)) {
    if (basic_[k] == 0 && value_[k] != 0) add_column(k, -value_[k], column_);
  }
  factors_.solve(column_);
  for (const int place : indices_of(column_)) value_[factors_.basic_at(place)] = column_[place];
  objective_ = 0;
  for (const int j : Indices(width_)) objective_ += lp_->cost[j] * value_[j];
}

void SmallSimplex::add_column(int variable, double factor, std::span<double> to) const {
  if (variable >= width_) {
    to[variable - width_] += factor;
    return;
  }
  for (const auto& [i, a] : columns_[variable]) to[i] += factor * a;
}

// -1 if the basis is feasible.
int SmallSimplex::choose_leaving() const {
  int best = -1;
  double steepest = 0;
  for (const int place : Indices(lp_->row_count())) {
    const int k = factors_.basic_at(place);
    const double excess = std::max(lower_[k] - value_[k], value_[k] - upper_[k]);
    if (excess <= primal_slack || excess * excess <= steepest * weight_[k]) continue;
    steepest = excess * excess / weight_[k];
    best = place;
  }
  return best;
}

void SmallSimplex::compute_pivot_row(int place) {
  std::ranges::fill(multipliers_, 0);
  multipliers_[place] = 1;
  factors_.solve_transposed(multipliers_);
  pivot_row_.clear();
  for (const int i : indices_of(multipliers_)) {
    const double multiplier = multipliers_[i];
    if (std::abs(multiplier) <= least_multiplier) continue;
    if (basic_[width_ + i] == 0) pivot_row_.push_back({width_ + i, multiplier});
    for (const auto& [j, a] : lp_->rows[i]) dense_row_[j] += a * multiplier;
  }
  for (const int j : Indices(width_)) {
    if (dense_row_[j] == 0) continue;
    if (basic_[j] == 0) pivot_row_.push_back({j, dense_row_[j]});
    dense_row_[j] = 0;
  }
}

// `excess` is how far the leaving variable lies above its bound, or below it if negative. The dual step
// passes groups of candidates for as long as their flips leave some of it. -1 if they all do: there is no
// solution.
int SmallSimplex::choose_entering(double excess) {
  candidates_.clear();
  passed_.clear();
  for (const auto& [k, a] : pivot_row_) {
    if (lower_[k] == upper_[k]) continue;
    const double way = value_[k] == lower_[k] ? 1 : -1;
    const double size = way * (excess > 0 ? a : -a);
    if (size > least_pivot) candidates_.push_back({k, size, way * reduced_cost_[k] / size});
  }
  for (double slope = std::abs(excess); !candidates_.empty();) {
    double reach = infinity;
    for (const Candidate& each : candidates_) reach = std::min(reach, each.ratio + dual_slack / each.size);
    Candidate best{-1, 0, 0};
    for (const Candidate& each : candidates_) {
      if (each.ratio > reach) continue;
      slope -= each.size * (upper_[each.variable] - lower_[each.variable]);
      if (each.size > best.size) best = each;
    }
    if (slope <= primal_slack || best.variable < 0) return best.variable;
    std::erase_if(candidates_, [&](const Candidate& each) {
      if (each.ratio <= reach) passed_.push_back(each.variable);
      return each.ratio <= reach;
    });
  }
  return -1;
}

void SmallSimplex::flip_passed() {
  if (passed_.empty()) return;
  std::ranges::fill(column_, 0);
  for (const int k : passed_) {
    const double other = value_[k] == lower_[k] ? upper_[k] : lower_[k];
    const double change = other - std::exchange(value_[k], other);
    add_column(k, change, column_);
    objective_ += reduced_cost_[k] * change;
  }
  factors_.solve(column_);
  for (const int place : indices_of(column_)) value_[factors_.basic_at(place)] -= column_[place];
}

// False if there is no solution.
bool SmallSimplex::pivot(int place) {
  charge(count_of(value_) * 3 + factors_.entries() * 2, 1);
  const int leaving = factors_.basic_at(place);
  const double bound = std::clamp(value_[leaving], lower_[leaving], upper_[leaving]);
  compute_pivot_row(place);
  const int entering = choose_entering(value_[leaving] - bound);
  if (entering < 0) return false;
  flip_passed();
  std::ranges::fill(column_, 0);
  add_column(entering, 1, column_);
  factors_.solve(column_);
  const double entry = std::ranges::find(pivot_row_, entering, &Term::column)->coefficient;
  if (!(std::abs(entry - column_[place]) <= pivot_disagreement * std::abs(entry))) {
    is_stale_ = true;
    return !is_fresh_;
  }
  is_fresh_ = false;

  const double step = (value_[leaving] - bound) / entry;
  for (const int i : indices_of(column_)) value_[factors_.basic_at(i)] -= step * column_[i];
  value_[entering] += step;
  value_[leaving] = bound;
  objective_ += reduced_cost_[entering] * step;

  // A reduced cost that the tolerance has let pass 0 counts as 0, so that no step goes backwards.
  const double dual_step = reduced_cost_[entering] * step > 0 ? reduced_cost_[entering] / entry : 0;
  for (const auto& [k, a] : pivot_row_) reduced_cost_[k] -= dual_step * a;
  reduced_cost_[leaving] = -dual_step;

  update_weights(place, entering);
  factors_.replace(place, entering, column_);
  basic_[leaving] = 0;
  basic_[entering] = 1;
  return true;
}

// Forrest and Goldfarb (1992). The weights begin at 1, and the pivot row's is made exact.
void SmallSimplex::update_weights(int place, int entering) {
  double weight = 0;
  for (const double multiplier : multipliers_) weight += multiplier * multiplier;
  factors_.solve(multipliers_);
  const double inverse = 1 / column_[place];
  for (const int i : indices_of(column_)) {
    if (column_[i] == 0) continue;
    const double ratio = column_[i] * inverse;
    double& own = weight_[factors_.basic_at(i)];
    own = std::max(least_weight, own + ratio * (ratio * weight - 2 * multipliers_[i]));
  }
  weight_[entering] = std::max(least_weight, weight * inverse * inverse);
}

// Whether the values, which have been through the factors and their updates, still agree with the rows.
bool SmallSimplex::rows_hold() const {
  for (const int i : Indices(lp_->row_count())) {
    double error = value_[width_ + i];
    for (const auto& [j, a] : lp_->rows[i]) error += a * value_[j];
    if (!(std::abs(error) <= primal_slack)) return false;
  }
  return true;
}

void SmallSimplex::charge(int steps, int pivots) {
  steps_ += steps;
  meter_.add(steps_ / simplex_steps_per_work, pivots);
  steps_ %= simplex_steps_per_work;
}

}  // namespace bough
