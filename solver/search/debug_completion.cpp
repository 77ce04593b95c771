#include "bough/solver/search/debug_completion.hpp"

#include "bough/solver/search/search.hpp"
#include "bough/solver/support/error.hpp"

namespace bough {
namespace {

template <class Predicate>
void free_rows(Model& model, Predicate freed) {
  for (Row& row : model.rows) {
    if (freed(row)) row = {-infinity, infinity, row.block, RowUse::propagation};
  }
}

Result search_plainly(const Model& model, const Options& user) {
  return search_in_parallel(model,
                            {.threads = user.threads,
                             .time_limit = user.time_limit,
                             .gap = 0,
                             .interrupt = user.interrupt,
                             .presolve = false,
                             .cuts = false},
                            {});
}

}  // namespace

Model without_dominance(Model model) {
  free_rows(model, [&](const Row& row) {
    return row.block < count_of(model.blocks) && model.blocks[row.block].drops_optima;
  });
  return model;
}

DebugSolution complete_debug_solution(const Model& model, const Options& options) {
  Model fixed = model;
  for (const auto& [var, value] : options.debug_solution) {
    if (!var) continue;
    const Column& column = model.columns.at(var.column);
    if (!DebugSolution::between(value, column.lower, column.upper)) {
      DebugSolution::lost("the bounds of " + model.column_name(var.column));
    }
    fixed.fix(var, value);
  }
  Result result = search_plainly(fixed, options);
  if (result.best) return {std::move(result.best->values), model.direction() * result.best->objective};
  if (result.status != Status::infeasible) {
    throw InputError("the debug solution could not be completed within the limits");
  }
  for (const int b : indices_of(model.blocks)) {
    Model prefix = fixed;
    free_rows(prefix, [b](const Row& row) { return row.block > b; });
    if (search_plainly(prefix, options).status == Status::infeasible) {
      DebugSolution::lost("the block \"" + model.blocks[b].name + '"');
    }
  }
  DebugSolution::lost("the model's rows");
}

}  // namespace bough
