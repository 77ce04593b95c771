#include "bough/formulations/stn/combined/grid_windows.hpp"

#include <algorithm>
#include <cmath>

#include "bough/formulations/stn/family.hpp"
#include "bough/formulations/stn/heuristic_search.hpp"
#include "bough/solver/parallel/task_of.hpp"
#include "bough/solver/search/search.hpp"
#include "bough/solver/support/error.hpp"

namespace bough::stn {
namespace {

constexpr Work grid_windows_open_at = 200000;
constexpr Work grid_window_work = 100000;
// Sizes stay free this many windows to either side.
constexpr double reach_of_sizes = 2;

}  // namespace

GridWindows::GridWindows(SharedState& state, const TimeGrid& grid)
    : state_(state),
      grid_(grid),
      exact_(is_exact(state.plant, grid.step)),
      batch_steps_(std::max(1.0, typical_duration(state.plant) / grid.step)),
      width_(4 * batch_steps_, {2 * batch_steps_, 0.7 * grid.below(state.plant.horizon)}) {}

double GridWindows::weight() const {
  return (grid_.waiting ? 0.25 : 0.5) *
         (SequenceSearch::is_long(state_.best() ? count_of(state_.best()->batches) : 0) ? 3 : 1) *
         success_.factor();
}

Work GridWindows::opens_at() const { return grid_windows_open_at; }

void GridWindows::adopt(const Solution& solution) {
  const double cost = state_.plant.direction() * solution.objective;
  if (cost >= cost_) return;
  values_ = std::make_shared<const std::vector<double>>(solution.values);
  cost_ = cost;
}

TaskPointer GridWindows::next() {
  if (!formulation_) return std::exchange(asked_for_model_, true) ? nullptr : build();
  if (waiting_) return nullptr;
  if (exact_ && state_.cost() < std::min(followed_, cost_ - check_tolerance * std::abs(state_.cost()))) {
    followed_ = state_.cost();
    return issue({.followed = state_.best()});
  }
  if (!pending_.empty()) {
    Order order{.fixings = std::move(pending_.front())};
    pending_.pop_front();
    return issue(std::move(order));
  }
  return values_ ? issue({.base = values_, .width = width_.get()}) : nullptr;
}

// The model is built again rather than saved.
void GridWindows::transfer(Archive& archive) {
  archive(asked_for_model_, values_, cost_, followed_, pending_, waiting_, width_, success_);
  if (archive.value(formulation_ != nullptr) && archive.loading()) {
    formulation_ = std::make_shared<const GridFormulation>(state_.plant, grid_);
  }
}

TaskPointer GridWindows::revive(Archive& archive) {
  return archive.value<Kind>() == Kind::build ? build() : solve(archive.value<Order>());
}

TaskPointer GridWindows::build() {
  struct Built : Unsaved {
    std::shared_ptr<const GridFormulation> formulation;
  };
  const auto run = [this](Nothing, Meter& meter) {
    Built built;
    try {
      built.formulation = std::make_shared<const GridFormulation>(state_.plant, grid_);
      meter.add(built.formulation->model().matrix.entries() / 5);
      require_solvable(built.formulation->model(), {});
    } catch (const InputError&) {
      built.formulation = nullptr;  // the tree on this grid says why
    }
    return built;
  };
  return task_of(Kind::build, Nothing{}, run,
                 [this](Nothing, Built& built, Cost) { formulation_ = built.formulation; });
}

TaskPointer GridWindows::issue(Order order) {
  waiting_ = order.base == nullptr;
  order.cost = cost_;
  order.seed = state_.seeds.next();
  return solve(std::move(order));
}

TaskPointer GridWindows::solve(Order order) {
  const auto run = [this](const Order& own, Meter& meter) {
    Outcome outcome;
    {
      const Stopwatch stopwatch(meter, outcome.effort);
      Random random(own.seed);
      const Model& model = formulation_->model();
      const std::vector<Fixing> fixings = fixings_of(own, random);
      const Work work = grid_window_work + model.matrix.entries() / 10;
      if (!fixings.empty()) {
        outcome.result = solve_window(state_, model, fixings, own.cost, work, random.next(), meter);
      }
    }
    return outcome;
  };
  return task_of(Kind::solve, std::move(order), run,
                 [this](const Order& own, Outcome& outcome, Cost) { merge(own, outcome); });
}

std::vector<Fixing> GridWindows::fixings_of(const Order& order, Random& random) const {
  if (order.base) return outside_window(*order.base, order.width, random);
  return order.followed ? decisions_for(state_.plant, formulation_->variables(), order.followed->batches)
                        : order.fixings;
}

std::vector<Fixing> GridWindows::outside_window(const std::vector<double>& values, double width,
                                                Random& random) const {
  const Model& model = formulation_->model();
  const double last = formulation_->variables().T - width;
  const double from = std::clamp(random.uniform(-width / 2, last + width / 2), 0.0, std::max(0.0, last));
  const auto distance = [&](int j) {
    const int time = model.structure.tags[j].time;
    return time < 0 ? 0 : std::max(from - time, time - from - width);
  };
  std::vector<Fixing> fixings{{Var{}, 0}};
  for (const int j : indices_of(model.columns)) {
    if (model.columns[j].whole() && distance(j) > 0) fixings.push_back({Var{j}, std::round(values[j])});
  }
  const double reach = random.chance(0.5) ? reach_of_sizes : 4 * reach_of_sizes;
  for (const Link& link : model.structure.links) {
    if (distance(link.on) > reach * width) fixings.push_back({Var{link.amount}, values[link.amount]});
  }
  return fixings;
}

// The decisions in hand, but for those that another search has changed.
std::vector<Fixing> GridWindows::with_changes(const std::vector<double>& base,
                                              const std::vector<double>& changed) const {
  const Model& model = formulation_->model();
  std::vector<Fixing> fixings;
  for (const int j : indices_of(model.columns)) {
    if (!model.columns[j].whole()) continue;
    fixings.push_back(
        {Var{j}, std::round(std::round(base[j]) != std::round(changed[j]) ? changed[j] : (*values_)[j])});
  }
  return fixings;
}

void GridWindows::merge(const Order& order, Outcome& outcome) {
  const std::optional<Solution>& found = outcome.result.best;
  if (order.base) {
    width_.adapt(outcome.result);
  } else {
    waiting_ = false;
  }
  bool gained = false;
  if (found) {
    if (order.base && order.base != values_) {
      pending_.push_back(with_changes(*order.base, found->values));
    }
    adopt(*found);
    const Schedule schedule = formulation_->to_schedule(found->values);
    gained = state_.offer(schedule, state_.plant.direction() * found->objective, grid_windows_name);
    if (!exact_) state_.add_draft(operations_of(schedule.batches), grid_windows_name);
  }
  if (order.base) {
    success_.add(order.cost, found ? state_.plant.direction() * found->objective : infinity,
                 outcome.effort.work);
  }
  outcome.effort.yield = gained ? 1 : 0;
  state_.effort_of(grid_windows_name) += outcome.effort;
}

}  // namespace bough::stn
