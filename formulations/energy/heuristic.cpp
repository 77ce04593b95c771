// Builds a first schedule in two steps on the compact model. What the storage units hold decides whether the
// demands can be met, and is chosen first, with the machines' time freely divisible. Whole intervals or slots
// are then handed out for that storage plan.
#include "bough/formulations/energy/family.hpp"
#include "bough/formulations/energy/variables.hpp"

namespace bough::energy {
namespace {

// Neither step has to be optimal: the search goes on from the result. A call that finds nothing is repeated
// with twice the work.
constexpr Work work_per_entry = 8;
constexpr double step_gap = 5e-3;
constexpr int most_calls = 8;

SubSearch step_limits(const Model& model, const HeuristicContext& context) {
  return {.work = (work_per_entry * model.matrix.entries()) << context.call(), .gap = step_gap};
}

std::optional<Solution> construct(const Model& compact, HeuristicContext& context) {
  const auto is_hold = [&](int j) {
    return compact.structure.tags[j].role == compact.structure.role(role::hold);
  };
  Model divisible = compact;
  for (const int j : indices_of(compact.columns)) {
    if (!is_hold(j)) divisible.columns[j].kind = ColumnKind::continuous;
  }
  divisible.structure.sums.clear();
  std::erase_if(divisible.structure.choices,
                [&](const ChoiceSet& set) { return !is_hold(set.columns.front()); });
  std::erase_if(divisible.structure.links, [&](const Link& link) { return !is_hold(link.on); });
  const SubResult storage = context.search(divisible, step_limits(compact, context));
  if (!storage.best) return std::nullopt;

  Model whole = compact;
  for (const int j : indices_of(compact.columns)) {
    if (is_hold(j) && Var{j}.on(storage.best->values)) whole.fix(Var{j}, 1);
  }
  return context.search(whole, step_limits(compact, context)).best;
}

}  // namespace

std::vector<Family::Heuristic> heuristic_names() {
  return {{"storage-first", "plans the storage with divisible machine time, then hands out whole intervals"},
          {"stage-by-stage", "plans backwards from the last due time, and anneals a few stages at a time"}};
}

std::vector<HeuristicInfo> EnergyFormulation::heuristics() const {
  const auto run = [this](HeuristicContext& context) {
    const std::unique_ptr<EnergyFormulation> compact =
        form_ == Form::paper ? tight_formulation(plant_, points_) : nullptr;
    const std::optional<Solution> found = construct(compact ? compact->model() : model_, context);
    if (found && compact) {
      context.complete(to_decisions(compact->to_schedule(found->values)), {});
    } else if (found) {
      context.propose(found->values);
    }
    return context.incumbent() != nullptr || context.call() + 1 >= most_calls ? Again::never : Again::yes;
  };
  return {heuristic_names()[0].with(Needs::nothing, run)};
}

}  // namespace bough::energy
