#include "bough/formulations/stn/unmet_order.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "bough/formulations/stn/discrete.hpp"
#include "bough/formulations/stn/family.hpp"
#include "bough/formulations/stn/sequence_search.hpp"
#include "bough/formulations/stn/totals.hpp"
#include "bough/heuristics/dives.hpp"
#include "bough/solver/search/search.hpp"
#include "bough/solver/support/error.hpp"

namespace bough::stn {
namespace {

constexpr int trials_in_the_effort = 8;
constexpr double columns_of_an_exact_trial = 1e5;
constexpr double columns_of_a_relaxed_trial = 5e3;

enum class Answer { feasible, infeasible, unknown };

struct PlacedOrder {
  int state;
  Transfer order;
};

// The plant with these orders alone, and without demands. What the others would have taken can be sold, so
// that every schedule of the plant gives one of this.
Plant with_orders(Plant plant, std::span<const PlacedOrder> orders) {
  std::vector<std::vector<Transfer>> kept(plant.states.size());
  for (const PlacedOrder& each : orders) kept[each.state].push_back(each.order);
  for (const int s : indices_of(plant.states)) {
    State& state = plant.states[s];
    if (total_of(kept[s]) < total_of(state.orders)) state.price = std::max(state.price, 1.0);
    if (state.demand > 0) state.price = std::max(state.price, 1.0);
    state.orders = std::move(kept[s]);
    state.demand = 0;
  }
  return plant;
}

Answer search_for_any(Model model, const std::optional<RuleInfo>& rule, Meter& meter) {
  for (Column& column : model.columns) column.cost = 0;
  const Options options{.branching = rule, .heuristics = {structure_dive()}, .cuts = false};
  require_solvable(model, options);
  meter.add(model.matrix.entries() / 5);
  const Result result = search_within(model, options, meter, true);
  if (result.best) return Answer::feasible;
  return result.status == Status::infeasible ? Answer::infeasible : Answer::unknown;
}

bool local_search_finds_one(const Plant& plant, Work work, Meter& meter) {
  const Windows windows = find_windows(plant);
  Meter part(meter, work);
  const Targets targets = find_targets(plant, part);
  SequenceSearch search(plant, windows, meter, 0);
  std::optional<Sequence> sequence = search.construct(targets, 2);
  if (!sequence) return false;
  sequence = search.anneal(std::move(*sequence), work, 0.1, infinity);
  return sequence->feasible() && check(plant, schedule_of(plant, *sequence)).valid();
}

// `feasible` rests on a schedule, and `infeasible` on a relaxation.
Answer try_plant(const Plant& plant, Meter& whole, Work effort) {
  Meter meter(whole, effort / trials_in_the_effort);
  try {
    if (search_for_any(build_totals(plant).model, std::nullopt, meter) == Answer::infeasible)
      return Answer::infeasible;
    if (local_search_finds_one(plant, effort / trials_in_the_effort / 10, meter)) return Answer::feasible;
    const std::optional<double> exact = exact_step(plant, plant.horizon, columns_of_an_exact_trial);
    const std::optional<double> step =
        exact ? exact : fitting_step(plant, Rounding::down, plant.horizon, columns_of_a_relaxed_trial);
    if (!step) return Answer::unknown;
    const Answer answer =
        search_for_any(build_discrete(plant, {*step, Rounding::down}).model, task_start_rule(), meter);
    return exact || answer == Answer::infeasible ? answer : Answer::unknown;
  } catch (const InputError&) {
    return Answer::unknown;  // a model is beyond the limits on its size
  }
}

// The least k in (low, high] that is proven to fail, given that `high` does.
template <class Fails>
int first_failing(int low, int high, Fails fails) {
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    (fails(middle) ? high : low) = middle;
  }
  return high;
}

// Each limit of the plant, and the plant without it.
std::vector<std::pair<std::string, Plant>> without_each_limit(const Plant& plant) {
  std::vector<std::pair<std::string, Plant>> all;
  const auto without = [&](std::string limit) -> Plant& {
    return all.emplace_back(std::move(limit), plant).second;
  };
  for (const int s : indices_of(plant.states)) {
    const State& state = plant.states[s];
    if (state.unlimited || !state.producers.empty() || state.consumers.empty()) continue;
    State& feed = without("the supply of " + plant.state_names[s]).states[s];
    feed = {.unlimited = true, .consumers = state.consumers};
    if (!state.orders.empty() || !state.tanks.empty()) all.pop_back();
  }
  for (const int j : indices_of(plant.units)) {
    if (!plant.units[j].unavailable.empty())
      without("the downtime of " + plant.unit_names[j]).units[j].unavailable.clear();
    if (plant.units[j].has_changeover_times())
      without("the changeovers of " + plant.unit_names[j]).units[j].changeovers.clear();
  }
  for (const int r : indices_of(plant.utilities)) {
    if (plant.utilities[r].limit < infinity)
      without("the limit on " + plant.utility_names[r]).utilities[r].limit *= 1e3;
  }
  for (const int s : indices_of(plant.states)) {
    const State& state = plant.states[s];
    if (state.capacity < infinity && !state.zero_wait &&
        !(state.producers.empty() && state.deliveries.empty()))
      without("the storage for " + plant.state_names[s]).states[s].capacity = infinity;
  }
  return all;
}

// When a batch can first bring this state to its stock.
double earliest_arrival(const Plant& plant, int s) {
  const Windows windows = find_windows(plant);
  double earliest = infinity;
  for (const Share& maker : plant.states[s].producers) {
    const TaskWindow& window = windows.tasks[maker.task];
    if (window.usable())
      earliest = std::min(earliest, window.head + maker.after.value_or(plant.tasks[maker.task].shortest()));
  }
  return earliest;
}

std::string reason_for(const Plant& plant, const PlacedOrder& failed,
                       const std::vector<std::string>& obstacles, bool all_tried) {
  if (!obstacles.empty()) {
    std::string text = "It could be met but for " + obstacles.front();
    for (const int k : Indices(1, count_of(obstacles))) text += ", or but for " + obstacles[k];
    return text + '.';
  }
  const double earliest = earliest_arrival(plant, failed.state);
  if (plant.states[failed.state].producers.empty())
    return "No task makes it, and its stock and deliveries are too little.";
  if (earliest == infinity) return "No batch that makes it can run within the horizon.";
  if (exceeds(earliest, failed.order.time))
    return fmt::format("No batch can bring it before time {:g}.", earliest);
  return all_tried ? "Lifting any one limit does not help: the units cannot make that much by then."
                   : "No one limit was found whose lifting would help.";
}

}  // namespace

std::optional<UnmetOrder> find_unmet_order(const Plant& plant, Meter& meter, Work effort) {
  std::vector<PlacedOrder> orders;
  for (const int s : indices_of(plant.states)) {
    for (const Transfer& order : plant.states[s].orders) orders.push_back({s, order});
  }
  std::ranges::stable_sort(orders, {}, [](const PlacedOrder& each) { return each.order.time; });
  Meter budget(meter, 4 * effort);
  const auto answer = [&](std::span<const PlacedOrder> kept) {
    return try_plant(with_orders(plant, kept), budget, effort);
  };
  const auto fail = [&](int count) { return answer(std::span(orders).first(count)) == Answer::infeasible; };
  if (orders.empty() || !fail(count_of(orders)) || fail(0)) return std::nullopt;
  orders.resize(first_failing(0, count_of(orders), fail));
  const PlacedOrder failed = orders.back();
  UnmetOrder unmet{plant.state_names[failed.state], failed.order.time, failed.order.amount};

  bool all_tried = true;
  const auto note = [&](std::string obstacle, Answer without) {
    if (without == Answer::feasible) unmet.obstacles.push_back(std::move(obstacle));
    all_tried = all_tried && without != Answer::unknown;
  };
  if (orders.size() > 1) note("the earlier orders", answer(std::span(orders).last(1)));
  for (auto& [limit, freed] : without_each_limit(with_orders(plant, orders)))
    note(std::move(limit), try_plant(freed, budget, effort));

  // To three digits. A hair above a round amount tells whether that is the most.
  const double unit = std::pow(10, std::floor(std::log10(unmet.amount)) - 2);
  const auto fails_at = [&](double units) {
    orders.back().order.amount = std::min(unmet.amount, units * unit);
    return answer(orders) == Answer::infeasible;
  };
  const int least = first_failing(0, static_cast<int>(std::ceil(unmet.amount / unit)), fails_at);
  unmet.most = std::min(unmet.amount, (fails_at(least - 0.98) ? least - 1 : least) * unit);
  unmet.summary = fmt::format(
      "The order for {:g} of {} at time {:g} cannot be met{}: at most {:g} can be there. {}", unmet.amount,
      unmet.state, unmet.time, orders.size() > 1 ? " along with the earlier orders" : "", unmet.most,
      reason_for(plant, failed, unmet.obstacles, all_tried));
  return unmet;
}

}  // namespace bough::stn
