#include "bough/solver/search/unboundedness.hpp"

#include <cmath>

#include "bough/solver/model/indexed.hpp"
#include "bough/solver/search/search.hpp"

namespace bough {
namespace {

Model without_costs(const Model& model) {
  Model feasibility = unnamed(model);
  for (Column& column : feasibility.columns) column.cost = 0;
  return feasibility;
}

// Adds a ray that gains, and that keeps to the switches as the solution sets them.
Model with_ray(const Model& model) {
  const auto at_zero = [](double limit) { return std::isinf(limit) ? limit : 0; };
  Model both = without_costs(model);
  const int shift = model.column_count();
  std::vector<Term> terms;
  for (const int j : indices_of(model.columns)) {
    const Column& column = model.columns[j];
    both.columns.push_back({at_zero(column.lower), at_zero(column.upper)});
    if (column.cost != 0) terms.push_back({shift + j, model.direction() * column.cost});
  }
  both.structure.tags.resize(both.columns.size());
  both.matrix.append(terms);
  both.rows.push_back({-infinity, -least_cost(model)});
  for (const int i : indices_of(model.rows)) {
    if (model.rows[i].use == RowUse::propagation) continue;
    terms.assign(model.matrix[i].begin(), model.matrix[i].end());
    for (Term& term : terms) term.column += shift;
    both.matrix.append(terms);
    both.rows.push_back({at_zero(model.rows[i].lower), at_zero(model.rows[i].upper)});
  }
  for (const auto& [when, value, zero] : model.switches) both.switches.push_back({when, value, shift + zero});
  return both;
}

}  // namespace

// With rational data, a model whose relaxation is unbounded is itself unbounded if it has any solution (Meyer
// 1974). Switches are no part of the relaxation, so with them the solution needs a ray of its own.
Result settle_unboundedness(const Model& model, Options options, Course course, Result result) {
  options.time_limit -= result.seconds;
  Options any = options;
  any.cutoff.reset();
  any.observer = {};
  const Result found =
      search_in_parallel(model.switches.empty() ? without_costs(model) : with_ray(model), any, course);
  add_effort(result, found);
  if (found.status == Status::infeasible && !model.switches.empty()) {
    options.time_limit -= found.seconds;
    Result bounded = search_in_parallel(model, options, course, nullptr, true);
    add_effort(bounded, result);
    return bounded;
  }
  result.status = found.best ? Status::unbounded : found.status;
  if (found.best) result.best.reset();
  return result;
}

}  // namespace bough
