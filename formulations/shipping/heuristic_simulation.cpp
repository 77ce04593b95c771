// Each run blends just what its tanks need until their next fill, starts as early as it can, and speeds up
// only as far as a due date forces it to. What cannot be met is counted as a fault, and the simulation goes
// on.
#include <algorithm>
#include <utility>

#include "bough/formulations/shipping/heuristic_encoding.hpp"
#include "bough/solver/model/linear.hpp"

namespace bough::shipping {
namespace {

// Smaller volumes and times are rounding errors.
constexpr double negligible = 1e-8;
// A parcel counts as a fault of this share of its blending time, and of a least run's, for each event that it
// lies beyond the last. Large parcels are the hard ones to place.
constexpr double late_event_share = 0.3;

}  // namespace

Simulation::Simulation(const Plant& plant, int events)
    : plant_(plant),
      events_(events),
      largest_run_(plant.products.size(), infinity),
      least_run_(plant.products.size(), plant.blender.least_run()),
      last_lot_(plant.tanks.size()),
      level_(plant.tanks.size()),
      held_(plant.tanks.size()),
      unused_(plant.components.size()),
      weights_(count_of(plant.orders) + count_of(plant.tanks)) {
  for (const int w : indices_of(plant.components)) {
    const Component& component = plant.components[w];
    if (component.max_supply_rate < infinity) scarce_.push_back(w);
    Range draw{infinity, 0};
    for (const int c : component.tanks) {
      draw.min = std::min(draw.min, plant.component_tanks[c].draw.min);
      draw.max += plant.component_tanks[c].draw.max;
    }
    for (const int s : indices_of(plant.products)) {
      const double fraction = plant.products[s].recipe[w];
      if (fraction == 0) continue;
      least_run_[s] = std::max(least_run_[s], draw.min / fraction);
      largest_run_[s] = std::min(largest_run_[s], draw.max / fraction);
    }
  }
}

Score Simulation::play(Encoding& encoding) {
  score_ = {};
  weights_.forget_faults();
  sort_by_run(encoding);
  if (!form_lots(encoding)) return {0, infinity};
  draw_initial_stock();
  for (int r = 1; r <= run_count_; ++r) size_run(r);
  find_latest_times(encoding);
  for (const int w : scarce_) {
    unused_[w] = 0;
    for (const int c : plant_.components[w].tanks) unused_[w] += plant_.component_tanks[c].initial;
  }
  for (int r = 0; r <= run_count_; ++r) {
    if (r > 0) time_run(r);
    time_lifts(encoding, r);
  }
  for (const int k : indices_of(encoding)) {
    encoding[k].spare = lots_[lifts_[k].lot].spare;
    encoding[k].blamed = lots_[lifts_[k].lot].faulty;
  }
  return score_;
}

void Simulation::sort_by_run(Encoding& encoding) {
  const int count = count_of(encoding);
  int highest = 0;
  for (int k = 0; k < count; ++k) {
    highest = std::max(highest, encoding[k].run);
    for (int j = k;
         j > 0 && encoding[j - 1].order == encoding[j].order && encoding[j - 1].run > encoding[j].run; --j) {
      std::swap(encoding[j - 1], encoding[j]);
    }
  }
  numbers_.assign(highest + 1, 0);
  for (const Pick& pick : encoding) ++numbers_[pick.run];
  // A counting sort: first_pick starts at the end of its range, and is lowered as picks are placed.
  runs_.clear();
  int placed = 0;
  for (int r = 0; r <= highest; ++r) {
    if (r > 0 && numbers_[r] == 0) continue;
    placed += numbers_[r];
    numbers_[r] = count_of(runs_);
    runs_.push_back({.first_pick = placed});
  }
  run_count_ = count_of(runs_) - 1;
  runs_.push_back({.first_pick = count});
  by_run_.resize(count);
  lifts_.resize(count);
  for (int k = count - 1; k >= 0; --k) {
    encoding[k].run = numbers_[encoding[k].run];
    by_run_[--runs_[encoding[k].run].first_pick] = k;
  }
}

// Lot p is the initial content of tank p.
bool Simulation::form_lots(const Encoding& encoding) {
  lots_.clear();
  for (const int p : indices_of(plant_.tanks)) {
    lots_.push_back({p, 0});
    last_lot_[p] = p;
  }
  for (int r = 0; r <= run_count_; ++r) {
    Blend& run = runs_[r];
    for (int at = run.first_pick; at < runs_[r + 1].first_pick; ++at) {
      const Pick& pick = encoding[by_run_[at]];
      if (r > 0 && run.product >= 0 && run.product != pick.product) return false;
      run.product = pick.product;
      run.order = pick.order;
      int& lot = last_lot_[pick.tank];
      if (lots_[lot].run != r) {
        lot = lots_[lot].next = count_of(lots_);
        lots_.push_back({pick.tank, r});
      }
      lots_[lot].demand += pick.amount;
      lifts_[by_run_[at]].lot = lot;
    }
    runs_[r + 1].first_lot = count_of(lots_);
  }
  return true;
}

void Simulation::draw_initial_stock() {
  for (const int p : indices_of(plant_.tanks)) {
    const Tank& tank = plant_.tanks[p];
    const double spare = lots_[p].spare = tank.initial_amount - lots_[p].demand;
    const double fault = spare < 0 ? -spare : std::min(spare, tank.capacity.min - spare);
    add_fault(count_of(plant_.orders) + p, fault / plant_.blender.rate);
    lots_[p].faulty = spare < -negligible || (spare > negligible && spare < tank.capacity.min);
    level_[p] = std::max(0.0, spare);
    held_[p] = tank.initial_product;
  }
}

void Simulation::size_run(int r) {
  Blend& run = runs_[r];
  double fault = 0;
  for (int l = run.first_lot; l < runs_[r + 1].first_lot; ++l) {
    Lot& lot = lots_[l];
    const Range& capacity = plant_.tanks[lot.tank].capacity;
    double level = level_[lot.tank];
    if (held_[lot.tank] != run.product) fault += std::exchange(level, 0);
    lot.fill = std::max(lot.demand - level, capacity.min);
    lot.spare = level + lot.fill - lot.demand;
    if (lot.spare > negligible && lot.spare < capacity.min) {
      lot.fill += capacity.min - lot.spare;
      lot.spare = capacity.min;
    }
    fault += std::max(0.0, lot.demand + lot.spare - capacity.max);
    run.amount += lot.fill;
  }
  if (const double surplus = least_run_[run.product] - run.amount; surplus > negligible) {
    const double rest = add_surplus(r, add_surplus(r, surplus, false), true);
    fault += rest;
    run.amount += rest;
  }
  fault += std::max(0.0, run.amount - largest_run_[run.product]);
  for (int l = run.first_lot; l < runs_[r + 1].first_lot; ++l) {
    level_[lots_[l].tank] = lots_[l].spare;
    held_[lots_[l].tank] = run.product;
  }
  add_fault(run.order, fault / plant_.blender.rate);
  if (fault > negligible) blame(r);
}

void Simulation::add_fault(int site, double time) {
  score_.violation += weights_.weigh(site, time, negligible);
}

void Simulation::blame(int r) {
  for (int l = runs_[r].first_lot; l < runs_[r + 1].first_lot; ++l) lots_[l].faulty = true;
}

// Puts what a least run makes beyond the need into its tanks: those that keep the product, or else any.
// Returns what finds no room.
double Simulation::add_surplus(int r, double surplus, bool anywhere) {
  Blend& run = runs_[r];
  for (int l = run.first_lot; l < runs_[r + 1].first_lot && surplus > negligible; ++l) {
    Lot& lot = lots_[l];
    if (!anywhere && lot.next >= 0 && runs_[lots_[lot.next].run].product != run.product) continue;
    const Range& capacity = plant_.tanks[lot.tank].capacity;
    const double spare = std::min(std::max(lot.spare + surplus, capacity.min), capacity.max - lot.demand);
    if (spare < capacity.min || spare <= lot.spare) continue;
    const double added = spare - std::exchange(lot.spare, spare);
    lot.fill += added;
    run.amount += added;
    surplus -= added;
  }
  return std::max(0.0, surplus);
}

// Backwards from the due dates, with every later run at the highest rate.
void Simulation::find_latest_times(const Encoding& encoding) {
  const double pace = 1 / plant_.blender.max_rate;
  const auto latest_start = [&](int r) { return runs_[r].latest_end - runs_[r].amount * pace; };
  for (int r = run_count_; r >= 0; --r) {
    double latest_end = latest_start(r + 1);
    for (int at = runs_[r + 1].first_pick - 1; at >= runs_[r].first_pick; --at) {
      const int k = by_run_[at];
      const Pick& pick = encoding[k];
      const Order& order = plant_.orders[pick.order];
      Lift& lift = lifts_[k];
      const bool last = k + 1 == count_of(encoding) || encoding[k + 1].order != pick.order;
      double end = last ? order.due : lifts_[k + 1].latest_start;
      if (const int next = lots_[lift.lot].next; next >= 0) {
        end = std::min(end, latest_start(lots_[next].run));
      }
      lift.duration = pick.amount / order.lifting_rate;
      lift.latest_start = end - lift.duration;
      latest_end = std::min(latest_end, lift.latest_start);
    }
    runs_[r].latest_end = latest_end;
  }
}

// The earliest time by which the components of this run and all before it have arrived.
double Simulation::supplied_by(const Blend& run) {
  double time = 0;
  for (const int w : scarce_) {
    unused_[w] -= plant_.products[run.product].recipe[w] * run.amount;
    if (unused_[w] >= -negligible) continue;
    const double rate = plant_.components[w].max_supply_rate;
    time = std::max(time, rate > 0 ? -unused_[w] / rate : plant_.horizon - unused_[w] / plant_.blender.rate);
  }
  return time;
}

// On entry `start` and `event` tell when the run's tanks are free. A run that cannot end in time is counted
// as a fault and ends in time all the same, so that one delay is not counted again at every later run.
void Simulation::time_run(int r) {
  Blend& run = runs_[r];
  const double nominal = run.amount / plant_.blender.rate;
  const double supplied = supplied_by(run);
  run.event = std::max(run.event, runs_[r - 1].event) + 1;
  run.start = std::max({run.start, runs_[r - 1].end, supplied - nominal});
  run.end = std::min(run.start + nominal, run.latest_end);
  score_.cost += run.start + nominal - run.end;
  const double late = std::max(run.start + run.amount / plant_.blender.max_rate, supplied) - run.end;
  add_fault(run.order, late);
  if (late > negligible) blame(r);
}

void Simulation::time_lifts(const Encoding& encoding, int r) {
  const Blend& run = runs_[r];
  for (int at = run.first_pick; at < runs_[r + 1].first_pick; ++at) {
    const int k = by_run_[at];
    const Pick& pick = encoding[k];
    Lift& lift = lifts_[k];
    lift.start = std::max(run.end, plant_.orders[pick.order].release);
    lift.event = run.event + 1;
    if (k > 0 && encoding[k - 1].order == pick.order) {
      lift.start = std::max(lift.start, lifts_[k - 1].start + lifts_[k - 1].duration);
      lift.event = std::max(lift.event, lifts_[k - 1].event + 1);
    }
    if (lift.event > events_) {
      const double volume = pick.amount + least_run_[pick.product];
      add_fault(pick.order, late_event_share * (lift.event - events_) * volume / plant_.blender.rate);
    }
    if (const int next = lots_[lift.lot].next; next >= 0) {
      Blend& refill = runs_[lots_[next].run];
      refill.start = std::max(refill.start, lift.start + lift.duration);
      refill.event = std::max(refill.event, lift.event);
    }
  }
}

Schedule Simulation::schedule(const Encoding& encoding) const {
  Schedule schedule;
  for (int r = 1; r <= run_count_; ++r) {
    Run& run = schedule.runs.emplace_back(Run{runs_[r].product, runs_[r].start, runs_[r].end});
    for (int l = runs_[r].first_lot; l < runs_[r + 1].first_lot; ++l) {
      run.fills.push_back({lots_[l].tank, lots_[l].fill});
    }
  }
  for (const int k : indices_of(encoding)) {
    const Lift& lift = lifts_[k];
    schedule.parcels.push_back(
        {encoding[k].order, encoding[k].tank, lift.start, lift.start + lift.duration, encoding[k].amount});
  }
  return schedule;
}

void add_draws(const Plant& plant, Schedule& schedule) {
  std::vector<double> stocks;
  stocks.reserve(plant.component_tanks.size());
  for (const ComponentTank& tank : plant.component_tanks) stocks.push_back(tank.initial);
  for (Run& run : schedule.runs) {
    for (const int w : indices_of(plant.components)) {
      if (!plant.components[w].limited) continue;
      const double needed = plant.products[run.product].recipe[w] * run.amount();
      std::vector<int> tanks = plant.components[w].tanks;
      std::ranges::stable_sort(tanks, {}, [&](int c) { return -stocks[c]; });
      const int first = count_of(run.draws);
      double left = needed;
      double most = 0;
      for (const int c : tanks) {
        const Range draw = plant.component_tanks[c].draw;
        if (most >= needed - negligible || draw.min > left + negligible) continue;
        run.draws.push_back({c, draw.min});
        left -= draw.min;
        most += draw.max;
      }
      for (const int d : Indices(first, count_of(run.draws))) {
        TankAmount& draw = run.draws[d];
        const double more = std::clamp(left, 0.0, plant.component_tanks[draw.tank].draw.max - draw.amount);
        left -= more;
        stocks[draw.tank] -= draw.amount += more;
      }
    }
  }
}

Encoding encoding_of(const Plant& plant, const Schedule& schedule) {
  Encoding encoding;
  for (const Parcel& parcel : schedule.parcels) {
    Pick& pick = encoding.emplace_back(
        Pick{parcel.order, plant.orders[parcel.order].product, parcel.tank, 0, parcel.amount});
    for (const int r : indices_of(schedule.runs)) {
      const Run& run = schedule.runs[r];
      const bool fills = std::ranges::find(run.fills, parcel.tank, &TankAmount::tank) != run.fills.end();
      if (fills && run.start + run.end < parcel.start + parcel.end) pick.run = r + 1;
    }
  }
  std::ranges::stable_sort(encoding, {}, [&](const Pick& pick) {
    return std::pair{plant.orders[pick.order].latest_start(), pick.order};
  });
  return encoding;
}

}  // namespace bough::shipping
