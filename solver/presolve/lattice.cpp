#include "bough/solver/presolve/lattice.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <map>

#include "bough/solver/support/rounding_error.hpp"

namespace bough {
namespace {

using Whole =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

// With more decimals, whole values could meet a row within the tolerance that do not meet it exactly.
constexpr double most_decimal_factor = 1e5;
constexpr double most_whole = 1e14;
constexpr int most_lattice_steps = 200'000;
constexpr int lattice_steps_per_work = 10;

// The terms add up to 0. The constant is the coefficient of the column `one`.
using Equation = std::map<int, Whole>;
constexpr int one = -1;

class Triangulation {
 public:
  Triangulation(const Model& model, std::span<const int> rows, const Bounds& bounds) : model_(model) {
    for (const int i : rows) add(i, bounds);
  }

  // An equation that holds a continuous column only determines that column.
  bool refutes() {
    while (!equations_.empty() && steps < most_lattice_steps) {
      Equation equation = std::move(equations_.back());
      equations_.pop_back();
      const auto continuous = std::ranges::find_if(equation, [&](const auto& term) {
        return term.first != one && !model_.columns[term.first].whole();
      });
      if (continuous != equation.end()) {
        eliminate(continuous->first, equation);
      } else if (!solve(equation)) {
        return true;
      }
    }
    return false;
  }

  int steps = 0;

 private:
  static void add_term(Equation& equation, int column, const Whole& value) {
    if ((equation[column] += value) == 0) equation.erase(column);
  }

  // An equation that cannot be stated exactly is left out.
  void add(int row, const Bounds& bounds) {
    std::vector<Term> terms{{one, -model_.rows[row].upper}};
    for (const auto& [j, a] : model_.matrix[row]) {
      terms.push_back(bounds.lower[j] == bounds.upper[j] ? Term{one, a * bounds.lower[j]} : Term{j, a});
    }
    steps += count_of(terms);
    const std::optional<double> factor = whole_factor(terms);
    if (!factor) return;
    Equation& equation = equations_.emplace_back();
    for (const auto& [j, a] : terms) add_term(equation, j, std::llround(a * *factor));
  }

  void eliminate(int column, const Equation& pivot) {
    for (Equation& other : equations_) {
      ++steps;
      if (!other.contains(column)) continue;
      const Whole factor = other[column];
      for (auto& term : other) term.second *= pivot.at(column);
      for (const auto& [j, a] : pivot) add_term(other, j, -factor * a);
      Whole divisor = 0;
      for (const auto& term : other) divisor = gcd(divisor, term.second);
      for (auto& term : other) term.second /= divisor;
      steps += 4 * count_of(other) * static_cast<int>(pivot.at(column).backend().size());
    }
  }

  // Euclid's algorithm on the columns: the one with the least coefficient takes in whole multiples of the
  // others, until it is alone.
  bool solve(Equation& equation) {
    while (steps < most_lattice_steps) {
      const auto first = equation.upper_bound(one);
      if (first == equation.end()) return equation.empty();
      const auto [column, least] = *std::min_element(
          first, equation.end(), [](const auto& a, const auto& b) { return abs(a.second) < abs(b.second); });
      Equation multiples;
      for (const auto& [j, a] : equation) {
        if (j != column) add_term(multiples, j, a / least);
      }
      shift(equation, column, multiples);
      for (Equation& other : equations_) shift(other, column, multiples);
      if (std::next(equation.upper_bound(one)) != equation.end()) continue;
      if (equation.contains(one)) return false;
      for (Equation& other : equations_) other.erase(column);
      return true;
    }
    return true;
  }

  // Puts the column, less the multiples, in the column's place.
  void shift(Equation& equation, int column, const Equation& multiples) {
    ++steps;
    if (!equation.contains(column)) return;
    const Whole factor = equation[column];
    for (const auto& [j, multiple] : multiples) add_term(equation, j, -factor * multiple);
    steps += count_of(multiples) * static_cast<int>(factor.backend().size());
  }

  const Model& model_;
  std::vector<Equation> equations_;
};

}  // namespace

std::optional<double> whole_factor(std::span<const Term> terms) {
  double largest = 0;
  for (const Term& term : terms) largest = std::max(largest, std::abs(term.coefficient));
  if (largest == 0) return 1;
  double factor = 1;
  while (factor * std::min(1.0, largest) <= most_decimal_factor && factor * largest <= most_whole) {
    const auto becomes_whole = [&](const Term& term) {
      const double scaled = term.coefficient * factor;
      return std::abs(scaled - std::round(scaled)) <= rounding_error::sum * std::abs(scaled);
    };
    if (std::ranges::all_of(terms, becomes_whole)) return factor;
    factor *= 10;
  }
  return std::nullopt;
}

std::vector<int> lattice_rows(const Model& model) {
  const auto wide = [&](const Term& term) {
    const Column& column = model.columns[term.column];
    return column.whole() && column.upper - column.lower > wide_range;
  };
  std::vector<int> rows;
  bool needed = false;
  for (const int i : indices_of(model.rows)) {
    if (model.rows[i].lower != model.rows[i].upper) continue;
    rows.push_back(i);
    needed = needed || std::ranges::any_of(model.matrix[i], wide);
  }
  return needed ? rows : std::vector<int>();
}

bool refutes_whole_solutions(const Model& model, std::span<const int> rows, const Bounds& bounds,
                             Meter& meter) {
  Triangulation triangulation(model, rows, bounds);
  const bool refuted = triangulation.refutes();
  meter.add(triangulation.steps / lattice_steps_per_work);
  return refuted;
}

}  // namespace bough
