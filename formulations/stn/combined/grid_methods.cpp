// The trees on grids. An exact grid gives both schedules and a bound for the plant. Without one, a grid that
// rounds up gives schedules, and one that rounds down a bound.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "bough/formulations/stn/bound_totals.hpp"
#include "bough/formulations/stn/combined/grid_windows.hpp"
#include "bough/formulations/stn/combined/tree_method.hpp"
#include "bough/formulations/stn/family.hpp"
#include "bough/solver/support/archive.hpp"

namespace bough::stn {
namespace {

constexpr double most_exact_columns = 1e5;
constexpr double rounded_columns = 5e3;
constexpr double columns_of_a_small_grid = 600;
constexpr double columns_of_a_quick_proof = 4000;
constexpr Work makespan_grids_open_at = 5000;
constexpr Work rounded_grids_open_at = work_per_second / 2;

// The root of a grid takes work of about the square of its size. The cheap methods get as much first.
Work work_before_a_grid(double columns) {
  constexpr double most = 2 * work_per_second;
  return columns < columns_of_a_small_grid ? 0 : static_cast<Work>(std::min(most, columns * columns / 50));
}

class GridTree : public TreeMethod {
 public:
  GridTree(SharedState& state, const TimeGrid& grid) : TreeMethod(state), grid_(grid) {}

  bool may_prove_soon() const final { return may_prove() && columns() < columns_of_a_quick_proof; }

 protected:
  static Subproblem subproblem(const Plant& plant, const TimeGrid& grid, std::string_view kind) {
    return {fmt::format("time_step = {:g} ({})", grid.step, kind),
            std::make_shared<const GridFormulation>(plant, grid)};
  }
  double columns() const {
    return grid_columns(state_.plant, grid_.step, std::min(state_.plant.horizon, makespan_of_interest()));
  }
  double makespan_of_interest() const {
    return state_.plant.objective == Objective::makespan ? state_.cost() : infinity;
  }
  void take_result(const Result& result) override {
    record(Form::discrete, grid_.below(grid_.end(state_.plant)), result);
  }

  TimeGrid grid_;
};

// One search on a grid that rounds up, exact or not.
class WholeGrid final : public GridTree {
 public:
  WholeGrid(SharedState& state, const TimeGrid& grid, GridWindows* windows)
      : GridTree(state, grid), exact_(is_exact(state.plant, grid.step)), windows_(windows) {}

  double weight() const override { return exact_ || !state_.best() ? 2 : (solutions_ == 0 ? 1 : 0.2); }
  Work opens_at() const override {
    return std::max(work_before_a_grid(columns()), exact_ ? 0 : rounded_grids_open_at);
  }
  bool may_prove() const override { return exact_ && !retired(); }

 private:
  std::optional<Recipe> choose() override {
    if (outdated() || std::exchange(begun_, true)) return std::nullopt;
    return Recipe{.grid = grid_};
  }
  Subproblem build(const Recipe& recipe) const override {
    return subproblem(state_.plant, recipe.grid, exact_ ? "exact" : "rounded up");
  }
  void transfer_own(Archive& archive) override { archive(begun_, solutions_); }
  // Re-timed, a solution may beat the best schedule although it does not on the grid.
  bool prunes_by_best() const override { return exact_; }
  void take_solution(const Subproblem& problem, const Solution& solution, std::string_view source) override {
    ++solutions_;
    offer(problem.formulation->to_schedule(solution.values), solution, source);
    if (windows_ != nullptr) windows_->adopt(solution);
  }
  void take_bound(double bound) override {
    if (exact_) state_.raise_bound(bound);
  }
  // For a makespan, a rounded grid only stands in until there is a schedule.
  bool outdated() const override { return makespan_of_interest() < infinity; }

  const bool exact_;
  GridWindows* windows_;
  bool begun_ = false;
  int solutions_ = 0;
};

// Looks for a shorter makespan on an exact grid that ends a step before the best one. It starts again
// whenever that falls, since the windows of all tasks then shrink. Without limits on storage the model has no
// waiting, and often proves the same far sooner.
class ShorterMakespan final : public GridTree {
 public:
  // A search with storage stands back for as long as its `relaxation`, if it has one, has found nothing.
  ShorterMakespan(SharedState& state, double step, bool with_storage, const ShorterMakespan* relaxation)
      : GridTree(state, {step}),
        with_storage_(with_storage),
        relaxation_(relaxation),
        plant_(with_storage ? state.plant : without_storage_limits(state.plant)) {}

  double weight() const override { return stands_back() ? 0.2 : 2; }
  Work opens_at() const override {
    return std::max(work_before_a_grid(columns()),
                    stands_back() ? rounded_grids_open_at : makespan_grids_open_at);
  }
  bool may_prove() const override { return !retired(); }

 private:
  bool stands_back() const {
    return relaxation_ != nullptr && !relaxation_->retired() &&
           relaxation_->found_ > state_.cost() - grid_.step / 2;
  }
  bool only_proves() const override { return state_.best() != nullptr; }
  std::optional<Recipe> choose() override {
    if (std::exchange(begun_, true) && (settled_ || !outdated())) return std::nullopt;
    to_beat_ = makespan_of_interest() == infinity
                   ? infinity
                   : grid_.time(grid_.above(state_.cost() * (1 - check_tolerance)));
    grid_.makespan = {std::max(0.0, state_.bound() * (1 - check_tolerance)),
                      std::max(0.0, to_beat_ - grid_.step)};
    return Recipe{.grid = grid_};
  }
  Subproblem build(const Recipe& recipe) const override {
    return subproblem(plant_, recipe.grid, with_storage_ ? "exact" : "exact, without limits on storage");
  }
  void transfer_own(Archive& archive) override { archive(grid_, to_beat_, begun_, settled_, found_); }
  void take_solution(const Subproblem& problem, const Solution& solution, std::string_view source) override {
    found_ = solution.objective;
    const Schedule schedule = problem.formulation->to_schedule(solution.values);
    with_storage_ ? offer(schedule, solution, source)
                  : state_.add_draft(operations_of(schedule.batches), source);
  }
  void take_bound(double bound) override { state_.raise_bound(std::min(bound, to_beat_)); }
  bool outdated() const override { return state_.cost() < to_beat_ - grid_.step / 2; }
  void take_result(const Result& result) override {
    settled_ = result.status != Status::node_limit;
    if (with_storage_) GridTree::take_result(result);
  }

  const bool with_storage_;
  const ShorterMakespan* relaxation_;
  const Plant plant_;
  double to_beat_ = infinity;
  bool begun_ = false;
  bool settled_ = false;
  double found_ = infinity;  // the makespan of its last solution
};

// Some optimal makespan is a whole number of exact steps.
class WholeSteps final : public Method {
 public:
  WholeSteps(SharedState& state, double step) : state_(state), grid_{step} {}

  void refresh() override {
    if (std::isfinite(state_.bound())) {
      state_.raise_bound(grid_.time(grid_.above(state_.bound() * (1 - check_tolerance))));
    }
  }
  TaskPointer next() override { return nullptr; }
  double weight() const override { return 1; }
  void transfer(Archive& /*archive*/) override {}
  TaskPointer revive(Archive& /*archive*/) override { return nullptr; }

 private:
  SharedState& state_;
  const TimeGrid grid_;
};

class RelaxedGrid final : public GridTree {
 public:
  using GridTree::GridTree;

  double weight() const override { return state_.best() ? 0.15 : 1; }
  Work opens_at() const override { return std::max(work_before_a_grid(columns()), rounded_grids_open_at); }

 private:
  std::optional<Recipe> choose() override {
    if (std::exchange(begun_, true)) return std::nullopt;
    if (state_.plant.objective == Objective::makespan) {
      grid_.makespan = {std::max(0.0, state_.bound()), state_.cost()};
    }
    return Recipe{.grid = grid_};
  }
  Subproblem build(const Recipe& recipe) const override {
    return subproblem(state_.plant, recipe.grid, "rounded down, for a bound");
  }
  void transfer_own(Archive& archive) override { archive(grid_, begun_); }
  void take_solution(const Subproblem& problem, const Solution& solution, std::string_view source) override {
    state_.add_draft(operations_of(problem.formulation->to_schedule(solution.values).batches), source);
  }
  void take_bound(double bound) override { state_.raise_bound(std::min(bound, grid_.makespan.max)); }
  void take_result(const Result& /*result*/) override {}

  bool begun_ = false;
};

bool has_waiting(const SharedState& state) {
  return std::ranges::any_of(state.plant.tasks, [&](const Task& task) {
    return !task.zero_wait && gains_by_waiting(state.plant, state.windows, task);
  });
}

// Windows in which nothing waits are solved much faster, so they run beside those with waiting.
void add_whole_grid(Methods& methods, SharedState& state, TimeGrid grid) {
  grid.waiting = grid.waiting && has_waiting(state);
  GridWindows* windows = nullptr;
  if (state.plant.objective != Objective::makespan && state.allows(grid_windows_name)) {
    if (grid.waiting) {
      methods.push_back(std::make_unique<GridWindows>(state, TimeGrid{.step = grid.step, .waiting = false}));
    }
    auto own = std::make_unique<GridWindows>(state, grid);
    windows = own.get();
    methods.push_back(std::move(own));
  }
  methods.push_back(std::make_unique<WholeGrid>(state, grid, windows));
}

}  // namespace

void add_grid_methods(Methods& methods, SharedState& state) {
  const Plant& plant = state.plant;
  const std::optional<double> exact = exact_step(plant, plant.horizon, most_exact_columns);
  if (exact && plant.objective == Objective::makespan) {
    const bool limited =
        std::ranges::any_of(state.windows.capacity, [](double capacity) { return capacity < infinity; });
    auto relaxation = limited ? std::make_unique<ShorterMakespan>(state, *exact, false, nullptr) : nullptr;
    methods.push_back(std::make_unique<ShorterMakespan>(state, *exact, true, relaxation.get()));
    if (relaxation) methods.push_back(std::move(relaxation));
    methods.push_back(std::make_unique<WholeSteps>(state, *exact));
  } else if (exact) {
    add_whole_grid(methods, state, {*exact});
  } else {
    if (const std::optional<double> step =
            fitting_step(plant, Rounding::up, plant.horizon, rounded_columns)) {
      add_whole_grid(methods, state,
                     {.step = *step, .waiting = !beyond_points(plant).empty() || is_exact(plant, *step)});
    }
    if (const std::optional<double> step =
            fitting_step(plant, Rounding::down, plant.horizon, rounded_columns)) {
      methods.push_back(std::make_unique<RelaxedGrid>(state, TimeGrid{*step, Rounding::down}));
    }
  }
}

}  // namespace bough::stn
