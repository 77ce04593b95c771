// The methods on time points: `tight` at rising sizes, and windows of the best schedule.
#include <fmt/core.h>

#include <algorithm>

#include "bough/formulations/stn/combined/tree_method.hpp"
#include "bough/formulations/stn/combined/window.hpp"
#include "bough/formulations/stn/family.hpp"
#include "bough/formulations/stn/variables_schedule.hpp"
#include "bough/solver/parallel/task_of.hpp"
#include "bough/solver/support/error.hpp"

namespace bough::stn {
namespace {

// Each size takes several times as long as the last, so only a cheap one without a gain is followed by
// another.
constexpr Work most_work_to_look_on = work_per_second;
constexpr Work work_on_a_small_size = 4 * work_per_second;
constexpr Work points_open_at = 30000;
constexpr Work point_windows_open_at = work_per_second;
constexpr Work point_window_work = 100000;
constexpr int most_points_of_a_window_model = 60;

// The procedure of Maravelias and Grossmann (2003), where each size must beat the best schedule of any
// method.
class RisingPoints final : public TreeMethod {
 public:
  explicit RisingPoints(SharedState& state)
      : TreeMethod(state), sizing_(find_sizing(state.plant)), size_(sizing_.first - 1) {}

  // Far below the size of the best schedule, a proof says little and a gain is unlikely. On a small plant it
  // is what ends the search.
  double weight() const override {
    if (!state_.best()) return 1;
    const int needed = state_.points_of_best();
    if (needed > 0 && needed <= size_ + 1 && last_work_ <= most_work_to_look_on &&
        tree_work() < work_on_a_small_size) {
      return 16;
    }
    return needed == 0 || needed > size_ + 4 ? 0.05 : (needed > size_ + 2 ? 0.3 : 1);
  }
  Work opens_at() const override { return points_open_at; }

 private:
  bool exhausted() const {
    const int needed = state_.points_of_best();
    const int beyond = needed == 0 ? 0 : size_ - std::max(needed, sizing_.first);
    return size_ >= std::max(sizing_.first, sizing_.last) || beyond >= sizing_.patience ||
           (beyond > 0 && last_work_ > most_work_to_look_on);
  }

  std::optional<Recipe> choose() override {
    state_.points_done = exhausted();
    return state_.points_done ? std::nullopt : std::optional(Recipe{.size = ++size_});
  }

  Subproblem build(const Recipe& recipe) const override {
    return {fmt::format("time_points = {}", recipe.size),
            std::make_shared<const PointFormulation>(state_.plant, Form::tight, recipe.size)};
  }

  void transfer_own(Archive& archive) override { archive(size_, bound_, last_work_); }

  void take_solution(const Subproblem& problem, const Solution& solution, std::string_view source) override {
    offer(problem.formulation->to_schedule(solution.values), solution, source);
  }

  bool only_proves() const override { return state_.best() != nullptr; }
  void take_bound(double bound) override { bound_ = bound; }

  void take_result(const Result& found) override {
    Result result{.status = found.status, .best = found.best, .nodes = found.nodes, .seconds = found.seconds};
    last_work_ = found.work;
    if (found.status != Status::node_limit) {
      state_.proven_points = size_;
      state_.bound_on_points = bound_;
      state_.points_done = exhausted();
      const int needed = state_.points_of_best();
      if (state_.plan.result.best && needed > 0 && needed <= size_) {
        result = {.status = Status::optimal,
                  .best = state_.plan.result.best,
                  .nodes = found.nodes,
                  .seconds = found.seconds};
      }
    }
    record(Form::tight, size_, result);
  }

  // At the first size the fault lies with the plant's numbers or the user's rule.
  void take_refusal(const std::string& reason) override {
    if (size_ == sizing_.first) throw InputError(reason);
    state_.points_done = true;
    TreeMethod::take_refusal(reason);
  }

  const Sizing sizing_;
  int size_;
  double bound_ = -infinity;
  Work last_work_ = 0;
};

// Frees the starts and releases at a few points of the best schedule, with a new point among them every other
// time.
class PointWindows final : public Method {
 public:
  explicit PointWindows(SharedState& state) : state_(state) {}

  double weight() const override { return 0.05 * success_.factor(); }
  Work opens_at() const override { return point_windows_open_at; }

  TaskPointer next() override {
    const int points = state_.points_of_best();
    if (busy_ || points == 0 ||
        points > std::min(most_points_of_a_window_model, state_.plant.most_points() - 1)) {
      return nullptr;
    }
    busy_ = true;
    return window_task(
        {state_.best(), state_.cost(), points, static_cast<int>(width_.get()), state_.seeds.next()});
  }

  void transfer(Archive& archive) override { archive(width_, success_, busy_); }
  TaskPointer revive(Archive& archive) override { return window_task(archive.value<Window>()); }

 private:
  struct Window {
    std::shared_ptr<const Schedule> best;
    double cost;
    int points;
    int width;
    std::uint64_t seed;
  };
  struct Outcome {
    WindowResult result;
    Schedule schedule;
    Effort effort;
    bool refused = false;
  };

  TaskPointer window_task(Window window) {
    const auto run = [this](const Window& own, Meter& meter) {
      Outcome outcome;
      try {
        search(own, outcome, meter);
      } catch (const InputError&) {
        outcome.refused = true;
      }
      return outcome;
    };
    return task_of(Nothing{}, std::move(window), run,
                   [this](const Window&, Outcome& outcome, Cost) { merge(outcome); });
  }

  void search(const Window& window, Outcome& outcome, Meter& meter) const {
    const Stopwatch stopwatch(meter, outcome.effort);
    const auto& [best, cost, points, width, seed] = window;
    const Plant& plant = state_.plant;
    Random random(seed);
    const int added = random.below(2);
    const BuiltModel built = build_tight(plant, points + added);
    meter.add(built.model.matrix.entries() / 5);
    const Variables& v = built.variables;
    std::vector<double> known(built.model.columns.size());
    for (const Fixing& fixing : decisions_for(plant, v, point_batches_of(plant, *best))) {
      known[fixing.var.column] = fixing.value;
    }

    const int first = random.between(0, std::max(0, v.N - width));
    std::vector<Fixing> fixings;
    for (const Grid<2>* columns : {&v.Ws, &v.Wf}) {
      for (const int i : indices_of(plant.tasks)) {
        for (const int n : v.points()) {
          if (n >= first && n < first + width) continue;
          const Var before = (*columns)(i, n < first ? n : n - added);
          fixings.push_back({(*columns)(i, n), before ? known[before.column] : 0});
        }
      }
    }
    outcome.result =
        solve_window(state_, built.model, fixings, cost, point_window_work, random.next(), meter);
    if (outcome.result.best) outcome.schedule = schedule_of(plant, v, outcome.result.best->values);
  }

  void merge(Outcome& outcome) {
    busy_ = outcome.refused;
    width_.adapt(outcome.result);
    const std::optional<Solution>& found = outcome.result.best;
    const double before = state_.cost();
    const bool gained = found && state_.offer(outcome.schedule, state_.plant.direction() * found->objective,
                                              point_windows_name);
    if (found) state_.add_draft(operations_of(outcome.schedule.batches), point_windows_name);
    success_.add(before, state_.cost(), outcome.effort.work);
    outcome.effort.yield = gained ? 1 : 0;
    state_.effort_of(point_windows_name) += outcome.effort;
  }

  SharedState& state_;
  WindowWidth width_{5, {3, 12}};
  Success success_;
  bool busy_ = false;
};

}  // namespace

void add_point_methods(Methods& methods, SharedState& state) {
  if (!beyond_points(state.plant).empty()) return;
  methods.push_back(std::make_unique<RisingPoints>(state));
  if (state.allows(point_windows_name)) methods.push_back(std::make_unique<PointWindows>(state));
}

}  // namespace bough::stn
