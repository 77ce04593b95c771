#include "bough/heuristics/sequence_program.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bough {
namespace {

constexpr double largest_cost =
    1e3;  // in the LP, which leaves ten digits above the simplex method's tolerance
constexpr double cancellation = 1e-13;  // what is left of a term that meets its negative
constexpr int arcs_per_work = 150;
constexpr int most_returns = 64;
constexpr int keys_per_work = 4;

}  // namespace

void SequenceProgram::clear() {
  variables_.clear();
  arcs_.clear();
  rows_.clear();
  terms_.clear();
  keys_.clear();
  constant_ = 0;
  contradiction_ = false;
  sizes_move_times_ = false;
}

int SequenceProgram::add_time(Key key, double guess) {
  variables_.push_back(
      {.key = key, .is_time = true, .lower = 0, .upper = latest_, .value = guess, .scale = time_scale_});
  return count_of(variables_) - 1;
}

int SequenceProgram::add_amount(Key key, double lower, double upper, double guess) {
  const double size = std::max(std::abs(lower), std::abs(upper));
  variables_.push_back({.key = key,
                        .is_time = false,
                        .lower = lower,
                        .upper = upper,
                        .value = guess,
                        .scale = size > 0 ? size : 1});
  return count_of(variables_) - 1;
}

int SequenceProgram::add_sum(Key key, std::span<const Term> terms) {
  Variable total{.key = key, .is_time = false, .lower = 0, .upper = 0, .value = 0, .scale = 0};
  for (const Term& term : terms) {
    const Amount part{0, term.column, term.coefficient};
    total.lower += least(part, 1);
    total.upper -= least(part, -1);
    total.value += (*this)(part);
    total.scale = std::max(total.scale, std::abs(term.coefficient) * variables_[term.column].scale);
  }
  scaled_.assign(terms.begin(), terms.end());
  scaled_.push_back({count_of(variables_), -1});
  variables_.push_back(total);
  rows_.push_back({key_of(key, 0), 0, 0});
  terms_.append(scaled_);
  return scaled_.back().column;
}

// The least that sign × amount can be.
double SequenceProgram::least(const Amount& amount, double sign) const {
  if (amount.variable < 0) return sign * amount.constant;
  const Variable& variable = variables_[amount.variable];
  return sign *
         (amount.constant + amount.factor * (sign * amount.factor > 0 ? variable.lower : variable.upper));
}

void SequenceProgram::precede(Key key, const Time& before, const Time& after, double lag) {
  const double least_lag = least(before.offset, 1) + lag + least(after.offset, -1);
  const bool sized = before.offset.variable >= 0 || after.offset.variable >= 0;
  if (!sized && before.variable == after.variable) {
    contradiction_ = contradiction_ || least_lag > tolerance::zero * time_scale_;
  } else if (!sized && before.variable < 0) {
    variables_[after.variable].lower = std::max(variables_[after.variable].lower, least_lag);
  } else if (!sized && after.variable < 0) {
    variables_[before.variable].upper = std::min(variables_[before.variable].upper, -least_lag);
  } else {
    sizes_move_times_ = sizes_move_times_ || sized;
    arcs_.push_back({key, before, after, least_lag});
    arcs_.back().before.offset.constant += lag;
  }
}

void SequenceProgram::add_row(Key key, std::span<const Term> terms, double lower, double upper,
                              double slack) {
  double low = 0;
  double high = 0;
  for (const Term& term : terms) {
    low += least({0, term.column, term.coefficient}, 1);
    high -= least({0, term.column, term.coefficient}, -1);
  }
  contradiction_ = contradiction_ || low > upper + slack || high < lower - slack || lower > upper + slack;
  if (contradiction_ || terms.empty() || (low >= lower && high <= upper)) return;
  upper = std::max(upper, low);
  rows_.push_back({key, std::min({lower, high, upper}), upper});
  terms_.append(terms);
}

void SequenceProgram::charge(const Amount& amount, double price) {
  constant_ += price * amount.constant;
  if (amount.variable >= 0) variables_[amount.variable].cost += price * amount.factor;
}

void SequenceProgram::charge(const Time& time, double price) {
  charge(time.offset, price);
  if (time.variable >= 0) variables_[time.variable].cost += price;
}

void SequenceProgram::clear_costs() {
  for (Variable& variable : variables_) variable.cost = 0;
}

double SequenceProgram::value() const {
  double total = constant_;
  for (const Variable& variable : variables_) total += variable.cost * variable.value;
  return total;
}

// Longest paths by label correction. The arcs come roughly in time order, so the scan seldom has to go back,
// and not far. Where it keeps going back to one time, the arcs form a cycle.
bool SequenceProgram::find_earliest_times() {
  std::ranges::stable_sort(arcs_, {}, [&](const Arc& arc) { return (*this)(arc.before.variable); });
  earliest_.resize(variables_.size());
  for (const int k : indices_of(variables_)) earliest_[k] = variables_[k].lower;
  first_arc_.assign(variables_.size(), count_of(arcs_));
  for (int a = count_of(arcs_) - 1; a >= 0; --a) {
    if (arcs_[a].before.variable >= 0) first_arc_[arcs_[a].before.variable] = a;
  }
  const double slack = tolerance::zero * time_scale_;
  returns_.assign(variables_.size(), 0);
  bool feasible = true;
  Work steps = 0;
  for (int a = 0; feasible && a < count_of(arcs_); ++steps) {
    const Arc& arc = arcs_[a++];
    const double time = (arc.before.variable < 0 ? 0 : earliest_[arc.before.variable]) + arc.least_lag;
    const int to = arc.after.variable;
    feasible = time <= (to < 0 ? 0 : variables_[to].upper) + slack;
    if (to < 0 || time <= earliest_[to] + slack) continue;
    earliest_[to] = time;
    if (first_arc_[to] >= a) continue;
    a = first_arc_[to];
    feasible = feasible && ++returns_[to] <= most_returns;
  }
  meter_.add(2 + steps / arcs_per_work);
  return feasible && std::ranges::all_of(
                         variables_, [&](const Variable& each) { return each.lower <= each.upper + slack; });
}

bool SequenceProgram::guess_is_optimal() const {
  for (const Variable& variable : variables_) {
    if (variable.is_time) continue;
    if (variable.value < variable.lower || variable.value > variable.upper) return false;
    if (variable.cost != 0 && variable.value != (variable.cost > 0 ? variable.lower : variable.upper)) {
      return false;
    }
  }
  for (const int r : indices_of(rows_)) {
    double total = 0;
    double largest = 0;
    for (const Term& term : terms_[r]) {
      total += term.coefficient * (*this)(term.column);
      largest = std::max(largest, std::abs(term.coefficient) * variables_[term.column].scale);
    }
    const double slack = tolerance::zero * largest;
    if (total < rows_[r].lower - slack || total > rows_[r].upper + slack) return false;
  }
  return true;
}

bool SequenceProgram::solve(double cutoff, const KeyedBasis& start) {
  if (contradiction_ || !find_earliest_times()) return false;
  double best_case = constant_;
  bool with_times = sizes_move_times_;
  for (const int k : indices_of(variables_)) {
    const Variable& variable = variables_[k];
    with_times = with_times || (variable.is_time && variable.cost < 0);
    if (variable.cost != 0) best_case += variable.cost * (variable.cost > 0 ? earliest_[k] : variable.upper);
  }
  if (best_case >= cutoff) return false;
  if (!with_times) {
    for (const int k : indices_of(variables_)) {
      if (variables_[k].is_time) variables_[k].value = earliest_[k];
    }
    if (guess_is_optimal()) return true;
  }
  load_columns(with_times);
  for (const int r : indices_of(rows_)) load_row(rows_[r].key, terms_[r], rows_[r].lower, rows_[r].upper);
  for (const Arc& arc : with_times ? std::span(arcs_) : std::span<Arc>()) {
    const std::array terms{
        Term{arc.after.variable, 1}, Term{arc.after.offset.variable, arc.after.offset.factor},
        Term{arc.before.variable, -1}, Term{arc.before.offset.variable, -arc.before.offset.factor}};
    load_row(arc.key, terms, arc.before.offset.constant - arc.after.offset.constant, infinity);
  }
  return run_simplex(cutoff, start) && value() < cutoff;
}

// Each column is scaled to its range, and each row to its largest entry.
void SequenceProgram::load_columns(bool with_times) {
  lp_.clear();
  for (Variable& variable : variables_) {
    if (variable.is_time && !with_times) continue;
    variable.column = lp_.column_count();
    keys_.push_back(variable.key);
    lp_.lower.push_back(variable.lower / variable.scale);
    lp_.upper.push_back(std::max(variable.lower, variable.upper) / variable.scale);
    lp_.cost.push_back((variable.cost + variable.nudge) * variable.scale);
  }
  place_in_row_.resize(lp_.cost.size());
}

void SequenceProgram::load_row(Key key, std::span<const Term> terms, double lower, double upper) {
  scaled_.clear();
  for (const Term& term : terms) {
    if (term.column < 0) continue;
    const Variable& variable = variables_[term.column];
    int& place = place_in_row_[variable.column];
    if (place >= count_of(scaled_) || scaled_[place].column != variable.column) {
      place = count_of(scaled_);
      scaled_.push_back({variable.column, 0});
    }
    double& total = scaled_[place].coefficient;
    const double part = term.coefficient * variable.scale;
    total = std::abs(total + part) > cancellation * std::abs(part) ? total + part : 0;
  }
  std::erase_if(scaled_, [](const Term& term) { return term.coefficient == 0; });
  double largest = 0;
  for (const Term& term : scaled_) largest = std::max(largest, std::abs(term.coefficient));
  if (largest == 0) {
    contradiction_ = contradiction_ || lower > tolerance::zero || upper < -tolerance::zero;
    return;
  }
  const double factor = 1 / largest;
  for (Term& term : scaled_) term.coefficient *= factor;
  lower *= factor;
  upper *= factor;
  lp_.rows.append(scaled_);
  // With every row and column between two limits, any basis suits the dual simplex method.
  double low = -1;
  double high = 1;
  for (const auto& [column, a] : scaled_) {
    low += a * (a > 0 ? lp_.lower : lp_.upper)[column];
    high += a * (a > 0 ? lp_.upper : lp_.lower)[column];
  }
  lp_.row_lower.push_back(lower == -infinity ? std::min(low, upper) : lower);
  lp_.row_upper.push_back(upper == infinity ? std::max(high, lower) : upper);
  keys_.push_back(key);
}

// A new row starts as basic and a new column does not. The simplex method mends a basis of the wrong size or
// rank.
void SequenceProgram::load_basis(const KeyedBasis& start) {
  positions_.resize(keys_.size());
  for (const int k : indices_of(keys_)) {
    positions_[k] = start[keys_[k]];
    if (positions_[k] != Position::absent) continue;
    positions_[k] = k < lp_.column_count() ? Position::at_lower : Position::basic;
  }
}

// Nothing is proven here, so an LP that fails is simply a sequence that is passed over.
bool SequenceProgram::run_simplex(double cutoff, const KeyedBasis& start) {
  if (contradiction_) return false;
  if (lp_.row_count() == 0) {
    for (Variable& variable : variables_) {
      if (variable.column >= 0) {
        variable.value = lp_.cost[variable.column] < 0 ? variable.upper : variable.lower;
      }
    }
    keys_.clear();
    return true;
  }
  double largest = 0;
  for (const double cost : lp_.cost) largest = std::max(largest, std::abs(cost));
  const double scale = largest > 0 ? largest_cost / largest : 1;
  for (double& cost : lp_.cost) cost *= scale;
  cutoff -= constant_;
  for (const Variable& variable : variables_) {
    cutoff += variable.column < 0 ? -variable.cost * variable.value
                                  : std::max(0.0, variable.nudge) * variable.scale;
  }
  load_basis(start);
  meter_.add(count_of(keys_) / keys_per_work);
  if (!simplex_.solve(lp_, scale * cutoff, positions_)) return false;
  for (Variable& variable : variables_) {
    if (variable.column < 0) continue;
    const double value = simplex_.values()[variable.column] * variable.scale;
    variable.value = std::max(variable.lower, std::min(value, variable.upper));
  }
  return true;
}

}  // namespace bough
