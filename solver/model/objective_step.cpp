#include "bough/solver/model/objective_step.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "bough/solver/support/rounding_error.hpp"

namespace bough {
namespace {

bool is_whole_number(double value) { return std::isinf(value) || value == std::round(value); }

// At most one 1 and one -1 on continuous columns, and whole numbers otherwise.
bool limits_a_difference(const Model& model, int i) {
  int rising = 0;
  int falling = 0;
  for (const auto& [j, a] : model.matrix[i]) {
    if (model.columns[j].whole() ? !is_whole_number(a) : std::abs(a) != 1) return false;
    if (!model.columns[j].whole()) ++(a > 0 ? rising : falling);
  }
  return rising <= 1 && falling <= 1 && is_whole_number(model.rows[i].lower) &&
         is_whole_number(model.rows[i].upper);
}

// Whether the continuous columns with a cost, and those that rows link to them, are implied integers, as
// start times and a makespan are among whole durations. Rows that limit differences are totally unimodular.
bool costs_are_on_implied_integers(const Model& model) {
  std::vector<int> linked;
  std::vector<char> is_linked(model.columns.size());
  const auto link = [&](int j) {
    if (!model.columns[j].whole() && std::exchange(is_linked[j], 1) == 0) linked.push_back(j);
  };
  for (const int j : indices_of(model.columns)) {
    if (model.columns[j].cost != 0) link(j);
  }
  if (linked.empty()) return true;
  const SparseMatrix by_column = model.matrix.transposed(model.column_count());
  std::vector<char> checked(model.rows.size());
  for (int next = 0; next < count_of(linked); ++next) {
    const Column& column = model.columns[linked[next]];
    if (!is_whole_number(column.lower) || !is_whole_number(column.upper)) return false;
    for (const Term& entry : by_column[linked[next]]) {
      if (std::exchange(checked[entry.column], 1) != 0) continue;
      if (!limits_a_difference(model, entry.column)) return false;
      for (const Term& term : model.matrix[entry.column]) link(term.column);
    }
  }
  return true;
}

}  // namespace

double objective_step(const Model& model) {
  constexpr double grid = 1000;  // costs of up to three decimals are recognised
  std::int64_t step = 0;
  for (const Column& column : model.columns) {
    if (column.cost == 0) continue;
    const double units = column.cost * grid;
    const bool on_grid = std::abs(units) < 1e12 &&
                         std::abs(units - std::round(units)) <= 10 * rounding_error::sum * std::abs(units);
    if (!on_grid || std::round(units) == 0) return 0;
    step = std::gcd(step, std::llround(units));
  }
  return costs_are_on_implied_integers(model) ? static_cast<double>(step) / grid : 0;
}

}  // namespace bough
