#include "bough/solver/cuts/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "bough/solver/support/rounding_error.hpp"

namespace bough {
namespace {

// A side this near a whole number gives a weak or an ill-scaled cut.
constexpr double least_fraction = 0.005;
// Beyond this size, in units of the divisor, the side's fraction has too few correct digits.
constexpr double most_side = 1e7;
// Every cut is loosened by this share of that size, which covers the rounding errors of its derivation.
constexpr double safety = 1e-12;
// And by this share of the integers' terms: a big-M's fraction has as few correct digits as a large side's.
constexpr double coefficient_safety = 1e-14;
constexpr double least_rounded_efficacy = 1e-5;
constexpr int most_divisors = 8;
constexpr int most_complements = 12;
constexpr int steps_per_work = 120;

// Measured from the whole number above, a small negative coefficient keeps its digits, which a slack of a
// big-M row would magnify. The variable is at least 0, so rounding down is safe.
double rounded(double coefficient, double fraction) {
  const double up = std::ceil(coefficient);
  const double below = (up - coefficient) / (1 - fraction);
  if (below == 0 || below >= 1) return std::floor(coefficient);
  return up - below - rounding_error::sum * (std::abs(up) + below);
}

bool usable(double bound) { return std::abs(bound) < tolerance::huge_bound; }

}  // namespace

std::vector<Rounder::Found> Rounder::round(std::span<const Term> equation, double sign, Substitution most) {
  std::vector<Found> cuts;
  const auto round_shifted = [&] {
    const double divisor = best_divisor();
    if (std::optional<Found> found = divisor > 0 ? build(divisor) : std::nullopt) {
      cuts.push_back(std::move(*found));
    }
  };
  double demand = 0;
  for (Substitution substitution = most;;
       substitution = static_cast<Substitution>(static_cast<int>(used_) - 1)) {
    const bool shifted = shift(equation, sign, substitution, 0);
    demand = shifted ? -side_ : 0;
    if (shifted) round_shifted();
    if (used_ == Substitution::none) break;
  }
  if (most == Substitution::all && demand > 0 && shift(equation, sign, most, demand) && covers_) {
    round_shifted();
  }
  return cuts;
}

Work Rounder::take_work() {
  const Work work = steps_ / steps_per_work;
  steps_ %= steps_per_work;
  return work;
}

bool Rounder::shift(std::span<const Term> equation, double sign, Substitution substitution, double demand) {
  steps_ += 3 * count_of(equation);
  demand_ = demand;
  covers_ = false;
  integers_.clear();
  continuous_.clear();
  integer_sum_.clear();
  used_ = Substitution::none;
  side_ = side_size_ = continuous_value_ = continuous_square_ = 0;
  for (const auto& [index, a] : equation) {
    if (lp_.variables[index].whole) {
      integer_sum_.add(index, sign * a);
    } else if (!shift_continuous(index, sign * a, substitution)) {
      return false;
    }
  }
  return std::ranges::all_of(integer_sum_.indices(), [&](int index) {
    return integer_sum_[index] == 0 || shift_integer(index, integer_sum_[index]);
  });
}

// The nearest bound is used. Of two equally near, it is the one that lets the term be dropped.
bool Rounder::shift_continuous(int index, double coefficient, Substitution substitution) {
  const CutLp::Variable& x = lp_.variables[index];
  double below = usable(x.lower) ? x.value - x.lower : infinity;
  double above = usable(x.upper) ? x.upper - x.value : infinity;
  const auto serves = [&](const VariableBound& bound, double simple_distance) {
    if (bound.integer < 0 || x.lower == x.upper || substitution == Substitution::none) return false;
    return bound.distance <= simple_distance + tolerance::simplex &&
           (bound.priced || substitution == Substitution::all);
  };
  const bool variable_below = serves(x.below, below);
  bool variable_above = serves(x.above, above);
  if (variable_below) below = x.below.distance;
  if (variable_above) above = x.above.distance;
  if (below == infinity && above == infinity) return false;

  bool from_upper = above < below;
  if (std::abs(above - below) <= tolerance::simplex) {
    from_upper = coefficient < 0;
  }
  // As in a flow cover, an inflow counts by its integer if it brings more than that share of the demand.
  if (demand_ > 0 && !from_upper && coefficient < 0 && x.above.integer >= 0 && x.above.slope > 0 &&
      x.lower < x.upper && -coefficient * below > demand_ * lp_.variables[x.above.integer].value) {
    covers_ = from_upper = variable_above = true;
    above = x.above.distance;
  }
  Shifted term{index, from_upper ? -coefficient : coefficient, std::max(0.0, from_upper ? above : below),
               from_upper};
  double offset = from_upper ? x.upper : x.lower;
  if (from_upper ? variable_above : variable_below) {
    term.bound = from_upper ? &x.above : &x.below;
    offset = term.bound->offset;
    used_ = std::max(used_, term.bound->priced ? Substitution::priced : Substitution::all);
    integer_sum_.add(term.bound->integer, coefficient * term.bound->slope);
  }
  side_ -= coefficient * offset;
  side_size_ += std::abs(coefficient * offset);
  if (term.coefficient > 0 || x.lower == x.upper) return true;
  continuous_.push_back(term);
  continuous_value_ += term.coefficient * term.value;
  continuous_square_ += coefficient * coefficient;
  return true;
}

bool Rounder::shift_integer(int index, double coefficient) {
  const CutLp::Variable& x = lp_.variables[index];
  const bool from_upper = !usable(x.lower) || x.upper - x.value < x.value - x.lower;
  const double bound = from_upper ? x.upper : x.lower;
  if (!usable(bound)) return false;
  side_ -= coefficient * bound;
  side_size_ += std::abs(coefficient * bound);
  if (x.lower == x.upper) return true;
  integers_.push_back(
      {index, from_upper ? -coefficient : coefficient, std::abs(x.value - bound), from_upper});
  return true;
}

void Rounder::complement(Shifted& integer) {
  const double range = lp_.variables[integer.variable].upper - lp_.variables[integer.variable].lower;
  side_ -= integer.coefficient * range;
  side_size_ = std::max(side_size_, std::abs(integer.coefficient * range));
  integer.coefficient = -integer.coefficient;
  integer.value = range - integer.value;
  integer.from_upper = !integer.from_upper;
}

// In the shifted variables, which is near enough to rank the choices.
double Rounder::efficacy(double divisor) {
  const double scale = 1 / divisor;
  const double down = std::floor(side_ * scale);
  const double fraction = side_ * scale - down;
  if (fraction < least_fraction || fraction > 1 - least_fraction || side_size_ * scale > most_side) return 0;
  const double factor = scale / (1 - fraction);
  double violation = continuous_value_ * factor - down;
  double square = continuous_square_ * factor * factor;
  for (const Shifted& integer : integers_) {
    const double coefficient = rounded(integer.coefficient * scale, fraction);
    violation += coefficient * integer.value;
    square += coefficient * coefficient;
  }
  steps_ += count_of(integers_);
  return square > 0 ? violation / std::sqrt(square) : 0;
}

// Tries the coefficients of the integers that lie between their bounds, then halves the best, and then
// measures those integers from their other bounds. 0 if no cut is violated.
double Rounder::best_divisor() {
  const auto inner_end = std::partition(integers_.begin(), integers_.end(),
                                        [](const Shifted& x) { return x.value > tolerance::integrality; });
  const std::span<Shifted> inner(integers_.begin(), inner_end);
  divisors_.clear();
  double largest = 0;
  for (const Shifted& integer : inner) {
    const double size = std::abs(integer.coefficient);
    largest = std::max(largest, size);
    const auto same = [&](double known) { return std::abs(known - size) <= tolerance::feasibility * size; };
    if (size > tolerance::feasibility && count_of(divisors_) < most_divisors &&
        std::ranges::none_of(divisors_, same)) {
      divisors_.push_back(size);
    }
  }
  if (divisors_.empty()) return 0;
  if (inner.size() > 1) divisors_.push_back(largest + 1);

  double best = least_rounded_efficacy;
  double divisor = 0;
  const auto attempt = [&](double candidate) {
    const double found = efficacy(candidate);
    if (found <= best * (1 + tolerance::feasibility)) return false;
    best = found;
    divisor = candidate;
    return true;
  };
  for (const double candidate : divisors_) attempt(candidate);
  if (divisor == 0) return 0;
  const double whole = divisor;
  for (const double part : {2.0, 4.0, 8.0}) attempt(whole / part);
  for (Shifted& integer : inner.first(std::min<std::size_t>(inner.size(), most_complements))) {
    const CutLp::Variable& x = lp_.variables[integer.variable];
    if (!usable(x.upper - x.lower)) continue;
    const std::tuple before{integer, side_, side_size_};
    complement(integer);
    if (!attempt(divisor)) std::tie(integer, side_, side_size_) = before;
  }
  return divisor;
}

std::optional<Rounder::Found> Rounder::build(double divisor) {
  const double scale = 1 / divisor;
  const double down = std::floor(side_ * scale);
  const double fraction = side_ * scale - down;
  Found found{{{}, down}, 0};
  cut_sum_.clear();
  for (const Shifted& x : integers_) {
    add_unshifted(x, rounded(x.coefficient * scale, fraction), found.cut.upper);
  }
  for (const Shifted& x : continuous_) {
    add_unshifted(x, x.coefficient * scale / (1 - fraction), found.cut.upper);
  }
  double coefficients_size = 0;
  for (const Shifted& x : integers_) coefficients_size += std::abs(x.coefficient) * (1 + x.value);
  found.cut.upper += (safety * side_size_ + coefficient_safety * coefficients_size) * scale / (1 - fraction);
  cut_sum_.read(found.cut.terms);

  double violation = -found.cut.upper;
  double square = 0;
  for (const auto& [j, a] : found.cut.terms) {
    violation += a * lp_.variables[j].value;
    square += a * a;
  }
  if (square == 0) return std::nullopt;
  found.efficacy = violation / std::sqrt(square);
  return found.efficacy > least_rounded_efficacy ? std::optional(std::move(found)) : std::nullopt;
}

// Adds a term of the shifted variable to the cut, in the model's columns.
void Rounder::add_unshifted(const Shifted& term, double coefficient, double& upper) {
  if (coefficient == 0) return;
  const CutLp::Variable& x = lp_.variables[term.variable];
  if (term.from_upper) coefficient = -coefficient;
  if (term.bound != nullptr) {
    cut_sum_.add(term.bound->integer, -coefficient * term.bound->slope);
    upper += coefficient * term.bound->offset;
  } else {
    upper += coefficient * (term.from_upper ? x.upper : x.lower);
  }
  if (term.variable < lp_.columns) {
    cut_sum_.add(term.variable, coefficient);
    return;
  }
  const std::span<const Term> row = lp_.rows[term.variable - lp_.columns];
  for (const auto& [j, a] : row) cut_sum_.add(j, coefficient * a);
  steps_ += count_of(row);
}

}  // namespace bough
