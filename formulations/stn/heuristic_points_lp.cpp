// The rows are those of the models on time points for the batches that there are, so none has a big-M.
#include <algorithm>
#include <utility>

#include "bough/formulations/stn/heuristic_points.hpp"

namespace bough::stn {
namespace {

// What a key stands for, beside the batch, the point or the state that it belongs to.
enum class PointPart : Key { time, order, size, lasts, hurries, load, stock, sale, demand };

Key key_of(Key owner, PointPart part) { return bough::key_of(owner, static_cast<Key>(part)); }
Key key_of(Key owner, PointPart part, int point) { return bough::key_of(key_of(owner, part), point); }

}  // namespace

PlacementLp::PlacementLp(const Plant& plant, const Windows& windows, int points, Meter& meter)
    : plant_(plant),
      windows_(windows),
      points_(points),
      program_(meter, plant.horizon / points, plant.horizon),
      earliest_(plant.tasks.size()),
      made_(count_of(plant.states), points),
      taken_(made_),
      flows_(plant.states.size()) {
  for (const int i : indices_of(plant.tasks)) costs_.push_back(plant.full_cost(i));
  for (const int s : indices_of(plant.states)) stored_.push_back(plant.storage(s) > 0 ? 1 : 0);
  // Eq. 37 counts a changeover from time 0 even from a task that has not run.
  for (const Unit& unit : plant.units) {
    for (const Changeover& change : unit.changeovers) {
      earliest_[change.to] = std::max(earliest_[change.to], change.time);
    }
  }
}

// The first LP lets every batch be as small as it likes, so one that has too little supply or use spoils
// nothing.
bool PlacementLp::solve(Placement& placement, Acceptance acceptance) {
  std::vector<PlacedBatch>& batches = placement.batches;
  drop_orphans(batches);
  std::ranges::sort(batches, {}, [](const PlacedBatch& each) { return std::pair{each.start, each.task}; });
  const Key shape = shape_of(placement);
  if (shape == placement.shape && acceptance.cutoff < infinity) return false;
  if (!solve_once(placement, acceptance, false)) return false;
  const auto is_empty = [&](const PlacedBatch& each) { return plant_.is_empty(each.task, each.size); };
  const auto is_small = [&](const PlacedBatch& each) {
    return each.size < plant_.tasks[each.task].batch.min * (1 - tolerance::zero);
  };
  const bool settled = std::erase_if(batches, is_empty) == 0 && std::ranges::none_of(batches, is_small);
  const Key before = std::exchange(placement.shape, settled ? shape : shape_of(placement));
  if (settled) return true;
  return (placement.shape != before || acceptance.cutoff == infinity) &&
         solve_once(placement, acceptance, true);
}

// Those that lack an input, have no place for an output, or feed nothing. Each may leave others so.
void PlacementLp::drop_orphans(std::vector<PlacedBatch>& batches) {
  const auto count = [&](const PlacedBatch& batch, int change) {
    for (const Share& input : plant_.tasks[batch.task].inputs) taken_(input.state, batch.start) += change;
    for (const Share& output : plant_.tasks[batch.task].outputs) made_(output.state, batch.release) += change;
  };
  // At the point or, if the state can be stored, on one side of it.
  const auto any = [&](const Grid<2, int>& counts, int s, int point, int way) {
    for (int n = point; n >= 0 && n < points_; n += way) {
      if (counts(s, n) > 0 || stored_[s] == 0) return counts(s, n) > 0;
    }
    return false;
  };
  const auto is_orphan = [&](const PlacedBatch& batch) {
    const Task& task = plant_.tasks[batch.task];
    const auto lacks = [&](const Share& input) {
      const State& state = plant_.states[input.state];
      return !state.unlimited && state.initial == 0 && !any(made_, input.state, batch.start, -1);
    };
    const auto is_taken = [&](const Share& output) { return any(taken_, output.state, batch.release, 1); };
    const auto is_stuck = [&](const Share& output) {
      const State& state = plant_.states[output.state];
      return !state.unlimited && !state.sold() && stored_[output.state] == 0 && !is_taken(output);
    };
    const bool orphan =
        std::ranges::any_of(task.inputs, lacks) || std::ranges::any_of(task.outputs, is_stuck) ||
        (windows_.tasks[batch.task].must_feed && std::ranges::none_of(task.outputs, is_taken));
    if (orphan) count(batch, -1);
    return orphan;
  };
  for (const PlacedBatch& batch : batches) count(batch, 1);
  while (std::erase_if(batches, is_orphan) > 0) {
  }
  for (const PlacedBatch& batch : batches) count(batch, -1);
}

bool PlacementLp::solve_once(Placement& placement, Acceptance acceptance, bool least_sizes) {
  penalty_ = acceptance.penalty;
  program_.clear();
  times_.clear();
  sizes_.clear();
  sales_.clear();
  shortfalls_.clear();
  for (std::vector<Flow>& flows : flows_) flows.clear();
  for (const int n : Indices(points_)) {
    times_.push_back(n == 0 ? -1 : program_.add_time(key_of(n, PointPart::time), placement.times[n]));
    if (n > 1) program_.precede(key_of(n, PointPart::order), time_of(n - 1), time_of(n));
  }
  if (plant_.objective == Objective::makespan) program_.charge(time_of(points_ - 1), 1);
  for (const PlacedBatch& batch : placement.batches) add_batch(batch, least_sizes);
  add_changeovers(placement.batches);
  add_utilities(placement.batches);
  for (std::vector<Flow>& flows : flows_) std::ranges::stable_sort(flows, {}, &Flow::point);
  for (const int s : indices_of(plant_.states)) add_stock(s, placement);
  if (!program_.solve(acceptance.cutoff, placement.basis ? *placement.basis : KeyedBasis())) return false;

  for (const int n : Indices(1, points_)) {
    placement.times[n] = std::max(placement.times[n - 1], program_(times_[n]));
  }
  for (const int b : indices_of(sizes_)) placement.batches[b].size = program_(sizes_[b]);
  double violation = 0;
  for (const int shortfall : shortfalls_) violation += program_(shortfall);
  placement.cost = program_.value() - penalty_ * violation;
  placement.violation = violation > tolerance::zero ? violation : 0;
  placement.basis = std::make_shared<const KeyedBasis>(program_.basis());
  return true;
}

void PlacementLp::add_batch(const PlacedBatch& batch, bool least_size) {
  const Task& task = plant_.tasks[batch.task];
  const int size = sizes_.emplace_back(program_.add_amount(key_of(batch.id, PointPart::size),
                                                           least_size ? task.batch.min : 0,
                                                           windows_.tasks[batch.task].most, batch.size));
  const Time end{times_[batch.start],
                 {task.duration.fixed, task.duration.per_amount > 0 ? size : -1, task.duration.per_amount}};
  program_.precede(key_of(batch.id, PointPart::lasts), end, time_of(batch.release));
  if (task.zero_wait) program_.precede(key_of(batch.id, PointPart::hurries), time_of(batch.release), end);
  if (batch.start > 0) program_.precede(0, Time{}, time_of(batch.start), earliest_[batch.task]);
  program_.charge(Amount{costs_[batch.task].fixed, size, costs_[batch.task].per_amount}, 1);
  for (const Share& input : task.inputs) {
    flows_[input.state].push_back({batch.start, {size, -input.fraction}});
  }
  for (const Share& output : task.outputs) {
    flows_[output.state].push_back({batch.release, {size, output.fraction}});
  }
}

// Eq. 37 also binds across other batches, which matters where a detour is quicker than the changeover.
void PlacementLp::add_changeovers(const std::vector<PlacedBatch>& batches) {
  for (const int b : indices_of(batches)) {
    const PlacedBatch& later = batches[b];
    const int j = plant_.tasks[later.task].unit;
    const Unit& unit = plant_.units[j];
    double between = 0;  // the least time of the batches in between
    bool adjacent = true;
    for (int a = b - 1; a >= 0 && !unit.changeovers.empty() && (adjacent || between < earliest_[later.task]);
         --a) {
      const PlacedBatch& earlier = batches[a];
      if (plant_.tasks[earlier.task].unit != j) continue;
      const Changeover change = unit.changeover(earlier.task, later.task);
      if (std::exchange(adjacent, false)) program_.charge(Amount{change.cost}, 1);
      if (change.time > between) {
        program_.precede(bough::key_of(earlier.id, later.id), time_of(earlier.release), time_of(later.start),
                         change.time);
      }
      between += plant_.tasks[earlier.task].duration.fixed;
    }
  }
}

void PlacementLp::add_utilities(const std::vector<PlacedBatch>& batches) {
  for (const int r : indices_of(plant_.utilities)) {
    const double limit = plant_.utilities[r].limit;
    std::vector<std::vector<Term>> loads(limit < infinity ? points_ : 0);
    std::vector<double> fixed(loads.size());
    for (const int b : indices_of(batches)) {
      for (const Draw& draw : plant_.tasks[batches[b].task].draws) {
        if (draw.utility != r || loads.empty()) continue;
        for (const int n : Indices(batches[b].start, batches[b].release)) {
          fixed[n] += draw.rate.fixed;
          if (draw.rate.per_amount != 0) loads[n].push_back({sizes_[b], draw.rate.per_amount});
        }
      }
    }
    for (const int n : indices_of(loads)) {
      program_.add_row(key_of(r, PointPart::load, n), loads[n], -infinity, limit - fixed[n],
                       tolerance::zero * limit);
    }
  }
}

// Also settles the holders. A state may need a tank between a release of it and a later start. Its holder
// keeps the tank unless it cannot need it and another can.
Key PlacementLp::shape_of(Placement& placement) {
  Key shape = 1;
  needs_.assign(plant_.states.size(), {infinity, 0});
  for (const PlacedBatch& batch : placement.batches) {
    shape =
        bough::key_of(shape, (batch.task * points_ + batch.start) * Key{most_time_points} + batch.release);
    for (const Share& output : plant_.tasks[batch.task].outputs) {
      needs_[output.state].min = std::min<double>(needs_[output.state].min, batch.release);
    }
    for (const Share& input : plant_.tasks[batch.task].inputs) needs_[input.state].max = batch.start;
  }
  for (const int j : indices_of(plant_.tanks)) {
    for (const int n : Indices(points_)) {
      const auto may_need = [&](int s) {
        return s >= 0 && (plant_.states[s].initial > plant_.states[s].capacity ||
                          (needs_[s].min <= n && n < needs_[s].max));
      };
      const std::vector<int>& states = plant_.tanks[j].states;
      int& holder = placement.holders(j, n);
      if (!may_need(holder)) {
        const auto other = std::ranges::find_if(states, may_need);
        if (other != states.end()) holder = *other;
        if (n > 0 && may_need(placement.holders(j, n - 1))) holder = placement.holders(j, n - 1);
      }
      const bool matters = may_need(holder) || (holder >= 0 && needs_[holder].min <= n);
      shape = bough::key_of(shape, matters ? holder + 1 : 0);
    }
  }
  return shape;
}

void PlacementLp::sell(int s, int point, Term amount) {
  program_.charge(Amount{0, amount.column, amount.coefficient},
                  plant_.states[s].end_value - plant_.revenue(s));
  sales_.push_back({s, point, amount});
  sold_.push_back(amount);
}

// Eq. 7, 8 and 39 to 41, at the points at which the stock or its room changes.
void PlacementLp::add_stock(int s, const Placement& placement) {
  const State& state = plant_.states[s];
  if (state.unlimited) return;
  const std::vector<Flow>& flows = flows_[s];
  const bool on_arrival = state.consumers.empty() && state.sold() && state.end_value <= plant_.revenue(s);
  program_.charge(Amount{state.initial}, -state.end_value);
  terms_.clear();
  sold_.clear();
  double most = state.initial;
  double room_before = infinity;
  auto flow = flows.begin();
  for (int n = 0; n < points_; ++n) {
    bool rises = n == 0 && state.initial > 0;
    bool falls = false;
    for (; flow != flows.end() && flow->point == n; ++flow) {
      const Amount amount{0, flow->amount.column, flow->amount.coefficient};
      program_.charge(amount, -state.end_value);
      most += program_.most(amount);
      (amount.factor > 0 ? rises : falls) = true;
      on_arrival ? sell(s, n, flow->amount) : terms_.push_back(flow->amount);
    }
    double room = windows_.capacity[s];
    for (const int j : state.tanks) room += placement.holders(j, n) == s ? plant_.tanks[j].capacity : 0;
    const bool shrinks = room < std::exchange(room_before, room);
    if (state.sold() && (on_arrival ? n == 0 && rises : rises || shrinks) && most > 0) {
      const int sale = program_.add_amount(key_of(s, PointPart::sale, n), on_arrival ? most : 0, most, 0);
      sell(s, n, {sale, 1});
      terms_.push_back({sale, -1});
      falls = true;
    }
    if (!(falls || ((rises || shrinks) && room < infinity))) continue;
    program_.add_row(key_of(s, PointPart::stock, n), terms_, falls ? -state.initial : -infinity,
                     room - state.initial, tolerance::zero * std::max(most, state.initial));
  }
  if (state.demand == 0) return;
  const int shortfall = shortfalls_.emplace_back(program_.add_amount(key_of(s, PointPart::demand), 0, 1, 0));
  program_.charge(Amount{0, shortfall, 1}, penalty_);
  sold_.push_back({shortfall, state.demand});
  program_.add_row(key_of(s, PointPart::demand, 0), sold_, state.demand, infinity, 0);
}

std::optional<Schedule> PlacementLp::schedule(Placement placement, double penalty) {
  if (!solve_once(placement, {penalty}, true) || !placement.feasible()) return std::nullopt;
  Schedule schedule;
  for (const PlacedBatch& each : placement.batches) {
    const double start = placement.times[each.start];
    schedule.batches.push_back({each.task, each.size, start,
                                start + plant_.tasks[each.task].duration.at(each.size),
                                placement.times[each.release]});
  }
  for (const Booked& sale : sales_) {
    const double amount = sale.amount.coefficient * program_(sale.amount.column);
    if (amount > 0) schedule.sales.push_back({sale.state, placement.times[sale.point], amount});
  }
  for (const int n : Indices(points_)) {
    for (const int j : indices_of(plant_.tanks)) {
      const int holder = placement.holders(j, n);
      if (holder >= 0 && (n == 0 || holder != placement.holders(j, n - 1))) {
        schedule.tank_uses.push_back({j, holder, placement.times[n]});
      }
    }
  }
  return schedule;
}

}  // namespace bough::stn
