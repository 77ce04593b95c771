// The first bound for the plant: the model of the totals.
#include <fmt/core.h>

#include <utility>

#include "bough/formulations/stn/bound_totals.hpp"
#include "bough/formulations/stn/combined/tree_method.hpp"
#include "bough/solver/support/archive.hpp"
#include "bough/solver/support/text_file.hpp"

namespace bough::stn {
namespace {

// Its bound seldom moves after this much work in all.
constexpr Work early_work_of_totals = work_per_second / 2;

// Only batches that take no time escape the workloads.
std::string warning_of_no_limit(const Plant& plant) {
  constexpr int most_named = 5;
  std::string names;
  int count = 0;
  for (const Task& task : plant.tasks) {
    if (task.duration.at(task.batch.max) > 0 || ++count > most_named) continue;
    names += fmt::format("{}{} on {}", count > 1 ? ", " : "", in_quotes(plant.recipe_names[task.recipe]),
                         in_quotes(plant.unit_names[task.unit]));
  }
  return fmt::format(
      "warning: the objective seems to have no limit, since any number of batches can run in no time ({}{}); "
      "give such a task a duration, or its feeds a limited stock",
      names, count > most_named ? " and more" : "");
}

class TotalsBound final : public TreeMethod {
 public:
  TotalsBound(SharedState& state, Plant relaxed) : TreeMethod(state), relaxed_(std::move(relaxed)) {}

  double weight() const override { return state_.spent.work < early_work_of_totals ? 1 : 0.05; }

 private:
  std::optional<Recipe> choose() override {
    return std::exchange(begun_, true) ? std::nullopt : std::optional(Recipe{});
  }
  Subproblem build(const Recipe& /*recipe*/) const override {
    return {"totals", nullptr, std::make_shared<const Model>(build_totals(relaxed_).model)};
  }
  void transfer_own(Archive& archive) override { archive(begun_); }
  void take_solution(const Subproblem& /*problem*/, const Solution& /*solution*/,
                     std::string_view /*source*/) override {}
  void take_bound(double bound) override { state_.raise_bound(bound); }
  void take_result(const Result& result) override {
    if (result.status != Status::unbounded) return;
    state_.endless = true;
    state_.note(warning_of_no_limit(relaxed_));
  }

  const Plant relaxed_;
  bool begun_ = false;
};

}  // namespace

void add_totals_bound(Methods& methods, SharedState& state) {
  for (Plant& relaxed : relaxations_for_totals(state.plant)) {
    methods.push_back(std::make_unique<TotalsBound>(state, std::move(relaxed)));
  }
}

}  // namespace bough::stn
