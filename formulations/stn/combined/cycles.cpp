// Builds a long schedule by repeating the best one of a short horizon. Local search on that cycle improves
// all its copies at once, where a window of the long schedule would improve only one.
#include <algorithm>
#include <cmath>

#include "bough/formulations/stn/bound_totals.hpp"
#include "bough/formulations/stn/combined/method.hpp"
#include "bough/formulations/stn/family.hpp"
#include "bough/formulations/stn/heuristic_search.hpp"
#include "bough/solver/parallel/task_of.hpp"

namespace bough::stn {
namespace {

constexpr Work cycles_open_at = 250000;
constexpr Work first_walk_on_a_cycle = 20000;
constexpr Work longest_walk_on_a_cycle = 200000;
constexpr Work work_beside_a_walk = 200000;  // for the first sequence of a cycle, and the polish
constexpr int fewest_copies = 3;
constexpr double wide_gap = 0.1;
constexpr double gain_worth_repeating = 1e-3;

// The plant with one share of its horizon, stocks and demands, and without dates.
// What it leaves in a limited store would stand in the way of the next copy, and has a price.
Plant share_of(Plant plant, int copies) {
  double dearest = 0;
  for (const int s : indices_of(plant.states)) {
    dearest = std::max({dearest, plant.revenue(s), plant.states[s].end_value});
  }
  for (const int s : indices_of(plant.states)) {
    State& state = plant.states[s];
    if (plant.storage(s) == infinity || state.producers.empty() || state.sold() || !state.orders.empty()) {
      continue;
    }
    if (state.consumers.empty()) {
      state.capacity /= copies;
    } else {
      state.end_value = -dearest;
    }
  }
  plant.horizon /= copies;
  for (Unit& unit : plant.units) unit.unavailable.clear();
  for (State& state : plant.states) {
    state.initial = std::min(state.capacity, (state.initial + total_of(state.deliveries)) / copies);
    state.demand = (state.demand + total_of(state.orders)) / copies;
    state.orders.clear();
    state.deliveries.clear();
  }
  return plant;
}

// About how long material takes from the feeds to a product.
double lead_time(const Plant& plant, const Windows& windows) {
  double lead = 3 * typical_duration(plant);
  for (const int i : indices_of(plant.tasks)) {
    const TaskWindow& window = windows.tasks[i];
    if (window.usable()) {
      lead = std::max(lead, window.head + plant.tasks[i].duration.at(window.most) + window.tail);
    }
  }
  return lead;
}

// The times after which the next copy may start: from the least that keeps each unit's batches in order, to
// where the copies do not overlap.
Range periods_of(const Plant& plant, const std::vector<Operation>& cycle) {
  std::vector<const Operation*> first(plant.units.size());
  Range periods{0, 0};
  for (const Operation& each : cycle) {
    const int j = plant.tasks[each.task].unit;
    if (first[j] == nullptr) first[j] = &each;
    const double ready = each.release + plant.units[j].changeover(each.task, first[j]->task).time;
    periods.min = std::max(periods.min, ready - first[j]->start);
    periods.max = std::max({periods.max, periods.min, each.release - cycle.front().start});
  }
  return periods;
}

bool meets_downtime(const Plant& plant, const Operation& operation) {
  return std::ranges::any_of(
      plant.units[plant.tasks[operation.task].unit].unavailable,
      [&](const Downtime& down) { return operation.start < down.end && operation.release > down.start; });
}

// Appends copies of the cycle, the first at time `from`. Under a profit they fill the horizon.
std::vector<Operation> repeated(const Plant& plant, std::vector<Operation> operations,
                                const std::vector<Operation>& cycle, double from, double period, int copies) {
  const bool fills = plant.objective == Objective::profit;
  for (int copy = 0; copy < (fills ? 4 * copies : copies); ++copy) {
    const double shift = from + copy * period - cycle.front().start;
    for (Operation each : cycle) {
      each.start += shift;
      each.release += shift;
      if (!fills || (!exceeds(each.release, plant.horizon) && !meets_downtime(plant, each))) {
        operations.push_back(each);
      }
    }
  }
  std::ranges::stable_sort(operations, {}, &Operation::start);
  for (const int k : indices_of(operations)) operations[k].id = k;
  return operations;
}

std::optional<Sequence> fit(SequenceSearch& search, const std::vector<Operation>& operations) {
  std::optional<Sequence> whole =
      count_of(operations) <= most_batches_of_one_lp ? search.polish(operations) : std::nullopt;
  if (whole) return whole;
  whole = search.roll(operations);
  return whole ? std::optional(search.polished(std::move(*whole))) : std::nullopt;
}

class Cycles final : public Method {
 public:
  explicit Cycles(SharedState& state) : state_(state) {}

  double weight() const override {
    const bool far = !state_.best() || relative_gap(state_.cost(), state_.bound()) > wide_gap;
    return (far ? 0.5 : 0.05) * success_.factor();
  }
  Work opens_at() const override { return cycles_open_at; }

  TaskPointer next() override {
    if (!std::exchange(begun_, true)) choose_cycles();
    Cycle* const cycle = least_served();
    if (cycle == nullptr) return nullptr;
    cycle->busy = true;
    return cycle_task(
        {static_cast<int>(cycle - cycles_.data()), cycle->search, state_.best(), state_.seeds.next()});
  }

  void transfer(Archive& archive) override {
    archive(begun_, cycles_, success_);
    if (!archive.loading()) return;
    for (Cycle& cycle : cycles_) cycle.plant = share_of(state_.plant, cycle.copies);
  }

  TaskPointer revive(Archive& archive) override { return cycle_task(archive.value<Turn>()); }

 private:
  // What a cycle's tasks hand on to each other.
  struct CycleSearch {
    std::optional<Targets> targets;
    std::optional<Sequence> sequence;
    double repeated_at = infinity;  // the cost of the sequence when it was last repeated
    Work walk = first_walk_on_a_cycle;
  };
  struct Cycle {
    int copies;
    Plant plant;
    CycleSearch search;
    bool busy = false;
    bool given_up = false;  // it has no schedule, or none within the work of a call
    double served = 0;
    double whole_cost = infinity;

    void transfer(Archive& archive) { archive(copies, search, busy, given_up, served, whole_cost); }
  };
  struct Turn {
    int cycle;
    CycleSearch search;
    std::shared_ptr<const Schedule> best;
    std::uint64_t seed;
  };
  struct Found {
    CycleSearch search;
    std::optional<Sequence> whole;
    Effort effort;
  };

  TaskPointer cycle_task(Turn turn) {
    const auto run = [this](const Turn& own, Meter& meter) {
      Found found{own.search};
      {
        const Stopwatch stopwatch(meter, found.effort);
        const Cycle& cycle = cycles_[own.cycle];
        Random random(own.seed);
        Meter part(meter, own.search.walk + work_beside_a_walk);
        if (improve(cycle.plant, found.search, random, part)) {
          found.whole =
              repeat(found.search.sequence->operations, cycle.copies, own.best.get(), random, meter);
        }
      }
      return found;
    };
    return task_of(Nothing{}, std::move(turn), run,
                   [this](const Turn& own, Found& found, Cost) { merge(cycles_[own.cycle], found); });
  }

  void choose_cycles() {
    const Plant& plant = state_.plant;
    const double span =
        plant.objective == Objective::makespan ? std::min(plant.horizon, state_.cost()) : plant.horizon;
    for (const double leads : {1.5, 2.2, 3.3}) {
      const auto copies = static_cast<int>(std::min(1e4, span / (leads * lead_time(plant, state_.windows))));
      if (copies < fewest_copies || (!cycles_.empty() && cycles_.back().copies == copies)) continue;
      cycles_.push_back({copies, share_of(plant, copies)});
    }
  }

  // The cycle that has given the best schedule gets a larger share.
  Cycle* least_served() {
    Cycle* least = nullptr;
    for (Cycle& cycle : cycles_) {
      if (!cycle.busy && !cycle.given_up && (least == nullptr || cycle.served < least->served)) {
        least = &cycle;
      }
    }
    return least;
  }

  // Whether it has gained enough to be repeated again.
  static bool improve(const Plant& plant, CycleSearch& cycle, Random& random, Meter& meter) {
    if (!cycle.targets) {
      Meter part(meter, cycle.walk / 4);
      cycle.targets = find_targets(plant, part);
      Meter proof(meter, cycle.walk / 4);
      if (std::ranges::count(cycle.targets->amounts, infinity) > 0 &&
          bound_of_totals(plant, proof) == plant.direction() * infinity) {
        return false;
      }
    }
    const Windows windows = find_windows(plant);
    SequenceSearch search(plant, windows, meter, random.next());
    if (!cycle.sequence) cycle.sequence = search.construct(*cycle.targets, 4);
    if (!cycle.sequence) return false;
    Sequence& sequence = *cycle.sequence;
    sequence = search.polished(
        search.anneal(std::move(sequence), cycle.walk, SequenceSearch::any_heat(random), -infinity));
    cycle.walk = std::min(longest_walk_on_a_cycle, 3 * cycle.walk / 2);
    if (!sequence.feasible() || sequence.operations.empty() ||
        sequence.cost > cycle.repeated_at - gain_worth_repeating * std::abs(sequence.cost)) {
      return false;
    }
    cycle.repeated_at = sequence.cost;
    return true;
  }

  // If early orders fail, the best schedule stays as it is for a while.
  std::optional<Sequence> repeat(const std::vector<Operation>& operations, int copies, const Schedule* best,
                                 Random& random, Meter& meter) const {
    const Plant& plant = state_.plant;
    const Range periods = periods_of(plant, operations);
    SequenceSearch search(plant, state_.windows, meter, random.next());
    std::optional<Sequence> found;
    for (const double kept : {0.0, 0.2, 0.5}) {
      if ((found && found->feasible()) ||
          (kept > 0 && (best == nullptr || plant.objective != Objective::profit))) {
        break;
      }
      std::vector<Operation> head = kept > 0 ? operations_of(best->batches) : std::vector<Operation>{};
      std::erase_if(head, [&](const Operation& each) { return each.release > kept * plant.horizon; });
      for (const double period : {periods.min, periods.max}) {
        std::optional<Sequence> whole =
            fit(search, repeated(plant, head, operations, kept * plant.horizon, period, copies));
        if (whole && (!found || whole->beats(*found))) found = std::move(whole);
        if (periods.min == periods.max) break;
      }
    }
    return found;
  }

  void merge(Cycle& cycle, Found& found) {
    const double before = state_.cost();
    if (found.whole && found.whole->feasible()) {
      cycle.whole_cost = std::min(cycle.whole_cost, found.whole->cost);
      if (found.whole->cost < before) {
        found.effort.yield =
            state_.offer(schedule_of(state_.plant, *found.whole), found.whole->cost, cycles_name) ? 1 : 0;
      }
    } else if (found.whole && !state_.best()) {
      state_.add_draft(std::move(found.whole->operations), cycles_name);
    }
    const bool leads =
        cycle.whole_cost <= std::ranges::min_element(cycles_, {}, &Cycle::whole_cost)->whole_cost;
    cycle.served += static_cast<double>(found.effort.work) / (leads ? 3 : 1);
    cycle.busy = false;
    cycle.search = std::move(found.search);
    cycle.given_up = !cycle.search.sequence;
    success_.add(before, state_.cost(), found.effort.work);
    state_.effort_of(cycles_name) += found.effort;
  }

  SharedState& state_;
  bool begun_ = false;
  std::vector<Cycle> cycles_;
  Success success_;
};

}  // namespace

void add_cycles(Methods& methods, SharedState& state) {
  if (state.allows(cycles_name)) methods.push_back(std::make_unique<Cycles>(state));
}

}  // namespace bough::stn
