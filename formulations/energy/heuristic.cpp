// Builds a first schedule in two steps on the compact model. What the storage units hold decides whether the
// demands can be met, and is chosen first, with the machines' time freely divisible. Whole intervals or slots
// are then handed out for that storage plan.
#include "bough/formulations/energy/family.hpp"
#include "bough/formulations/energy/variables.hpp"

namespace bough::energy {
namespace {

constexpr const char* name = "storage-first";
constexpr const char* description =
    "plans the storage with divisible machine time, then hands out whole intervals";

// Neither step has to be optimal: the search goes on from the result.
SubSearch step_limits() { return {.work = work_per_second / 10, .gap = 1e-3}; }

std::optional<Solution> construct(const Model& compact, HeuristicContext& context) {
  const auto is_hold = [&](int j) {
    return compact.structure.tags[j].role == compact.structure.role(role::hold);
  };
  Model divisible = compact;
  for (const int j : indices_of(compact.columns)) {
    if (!is_hold(j)) divisible.columns[j].kind = ColumnKind::continuous;
  }
  divisible.structure.sums.clear();
  std::erase_if(divisible.structure.links, [&](const Link& link) { return !is_hold(link.on); });
  const SubResult storage = context.search(divisible, step_limits());
  if (!storage.best) return std::nullopt;

  Model whole = compact;
  for (const int j : indices_of(compact.columns)) {
    if (is_hold(j) && Var{j}.on(storage.best->values)) whole.fix(Var{j}, 1);
  }
  return context.search(whole, step_limits()).best;
}

}  // namespace

std::vector<Family::Heuristic> heuristic_names() { return {{name, description}}; }

std::vector<HeuristicInfo> EnergyFormulation::heuristics() const {
  const auto run = [this](HeuristicContext& context) {
    if (form_ == Form::tight) {
      if (const std::optional<Solution> found = construct(model_, context)) context.propose(found->values);
      return Again::never;
    }
    const std::unique_ptr<EnergyFormulation> compact = tight_formulation(plant_, points_);
    if (const std::optional<Solution> found = construct(compact->model(), context)) {
      context.complete(fixings(compact->expand(found->values)), step_limits());
    }
    return Again::never;
  };
  return {{.name = name, .description = description, .needs = Needs::nothing, .run = run}};
}

}  // namespace bough::energy
