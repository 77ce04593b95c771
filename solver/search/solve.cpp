#include "bough/solver/search/solve.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "bough/solver/search/debug_completion.hpp"
#include "bough/solver/search/search.hpp"
#include "bough/solver/search/unboundedness.hpp"
#include "bough/solver/support/error.hpp"

namespace bough {
namespace {

// At this size a double has no digits left for our tolerances.
constexpr double largest_number = 1e15;

// A bound or side may be any size in the direction in which it only limits less.
void require_usable(double value, bool only_limits_less, std::string_view what,
                    const std::vector<std::string>& names, int index) {
  if (std::abs(value) <= largest_number || only_limits_less) return;
  throw InputError(fmt::format("{} {} is {}; rescale the model so that its numbers stay within {:g}", what,
                               index < count_of(names) ? names[index] : std::to_string(index), value,
                               largest_number));
}

void require_usable(const Model& model) {
  for (const int j : indices_of(model.columns)) {
    const Column& column = model.columns[j];
    require_usable(column.cost, false, "the cost of", model.column_names, j);
    require_usable(column.lower, column.lower < 0, "the lower bound of", model.column_names, j);
    require_usable(column.upper, column.upper > 0, "the upper bound of", model.column_names, j);
  }
  for (const int i : indices_of(model.rows)) {
    const Row& row = model.rows[i];
    require_usable(row.lower, row.lower < 0, "the lower side of row", model.row_names, i);
    require_usable(row.upper, row.upper > 0, "the upper side of row", model.row_names, i);
    for (const Term& term : model.matrix[i]) {
      require_usable(term.coefficient, false, "a coefficient of row", model.row_names, i);
    }
  }
}

Result search_with_debug_solution(const Model& model, const Options& options, Course course) {
  const Model open = without_dominance(model);
  const DebugSolution debug_solution = complete_debug_solution(open, options);
  return search_in_parallel(open, options, course, &debug_solution);
}

}  // namespace

std::string_view name_of(Status status) {
  constexpr std::array names{"optimal",    "infeasible",   "unbounded",   "time_limit",
                             "node_limit", "memory_limit", "interrupted", "unproven"};
  return names[static_cast<int>(status)];
}

double relative_gap(double objective, double bound) {
  const double difference = std::abs(objective - bound);
  if (!std::isfinite(difference)) return infinity;
  return difference == 0 ? 0 : difference / std::abs(objective);
}

void require_solvable(const Model& model, const Options& options) {
  require_usable(model);
  if (options.branching && options.branching->objection) {
    if (const std::string reason = options.branching->objection(model); !reason.empty()) {
      throw InputError(
          fmt::format("the rule {} does not suit this model: {}; choose another, such as reliability",
                      options.branching->name, reason));
    }
  }
}

Result solve(const Model& model, const Options& options) { return solve(model, options, {}); }

Result solve(const Model& model, const Options& options, Course course) {
  require_solvable(model, options);
  Result result = options.debug_solution.empty() ? search_in_parallel(model, options, course)
                                                 : search_with_debug_solution(model, options, course);
  return result.status == Status::unbounded ? settle_unboundedness(model, options, course, std::move(result))
                                            : result;
}

}  // namespace bough
