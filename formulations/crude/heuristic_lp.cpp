// The rows are those of the `paper` formulation for the active arcs alone, so none has a big-M. Cargo, demand
// and least feed may fall short at a price, which makes almost any sequence feasible.
#include "bough/formulations/crude/heuristic_lp.hpp"

#include <algorithm>
#include <array>

#include "bough/formulations/crude/variables.hpp"

namespace bough::crude {
namespace {

// What a key stands for, beside the step, the vessel or the tank that it belongs to.
enum Part : Key {
  moved,
  begins,
  ends,
  slow,
  fast,
  starved,
  shortage,
  docks,
  leaves,
  level,
  peak,
  trough,
  blend
};

constexpr double dust_share = 1e-8;  // of the largest tank

}  // namespace

SequenceLp::SequenceLp(const Plant& plant, Meter& meter)
    : plant_(plant),
      program_(meter, plant.horizon / plant.event_points, plant.horizon),
      ranges_(count_of(plant.tanks), plant.components.size()),
      varies_(count_of(plant.tanks), plant.components.size()),
      of_vessel_(plant.vessels.size()),
      of_tank_(plant.tanks.size()),
      of_unit_(plant.units.size()),
      of_cargo_(plant.vessels.size()),
      of_demand_(plant.tanks.size(), -1) {
  for (const int t : indices_of(plant.tanks)) {
    dust_ = std::max({dust_, dust_share * plant.tanks[t].initial_volume, dust_share * plant.tanks[t].demand});
    for (const int k : indices_of(plant.components)) {
      ranges_(t, k) = composition_range(plant, t, k);
      varies_(t, k) = holds_one_crude(plant, t, k) ? 0 : 1;
    }
  }
}

// The tentative steps that come out below the least volume are held to it in a further LP. If that fails, the
// smaller ones of them are dropped.
bool SequenceLp::solve(Sequence& sequence, Acceptance acceptance) {
  // Each new charge that goes again takes its changeover with it.
  Acceptance first = acceptance;
  for (const Step& each : sequence.steps) {
    if (each.tentative && plant_.arcs[each.arc].stage == Stage::charge) {
      first.cutoff += plant_.costs.changeover;
    }
  }
  if (!solve_once(sequence, first)) return false;
  while (!tidy(sequence.steps)) {
    Sequence held = sequence;
    for (Step& each : held.steps) each.tentative = false;
    if (solve_once(held, acceptance) && held.violation <= sequence.violation + dust_) {
      sequence = std::move(held);
      continue;
    }
    double total = 0;
    for (const Step& each : sequence.steps) total += each.tentative ? each.volume : 0;
    const double mean =
        total / static_cast<double>(std::ranges::count(sequence.steps, true, &Step::tentative));
    std::erase_if(sequence.steps,
                  [&](const Step& each) { return each.tentative && each.volume <= mean + dust_; });
    if (!solve_once(sequence, acceptance)) return false;
  }
  const auto is_charge = [&](const Step& each) { return plant_.arcs[each.arc].stage == Stage::charge; };
  sequence.cost +=
      plant_.costs.changeover * static_cast<double>(std::ranges::count_if(sequence.steps, is_charge));
  return true;
}

// Drops the steps without volume or length. False if one is left that is below the least volume.
bool SequenceLp::tidy(std::vector<Step>& steps) const {
  int s = 0;
  std::erase_if(steps, [&](const Step& each) {
    const double length = program_(columns_[s++].end) - each.start;
    return each.volume <= dust_ && length <= dust_share * plant_.horizon;
  });
  for (Step& each : steps) each.tentative = each.volume < plant_.operation_volume.min - dust_;
  return std::ranges::none_of(steps, &Step::tentative);
}

// The cost leaves out the changeovers.
bool SequenceLp::solve_once(Sequence& sequence, Acceptance acceptance) {
  steps_ = &sequence.steps;
  penalty_ = acceptance.penalty;
  program_.clear();
  columns_.clear();
  excesses_.clear();
  berths_.clear();
  shortfalls_.clear();
  for (auto* lists : {&of_vessel_, &of_tank_, &of_unit_}) {
    for (std::vector<int>& list : *lists) list.clear();
  }
  double changeovers = 0;
  for (const Step& each : sequence.steps) {
    add_step(each);
    changeovers += plant_.arcs[each.arc].stage == Stage::charge ? plant_.costs.changeover : 0;
  }
  int leave = -1;
  for (const int v : indices_of(plant_.vessels)) add_vessel(v, leave);
  for (const int l : indices_of(plant_.units)) add_unit(l);
  for (const int t : indices_of(plant_.tanks)) {
    add_order(t);
    add_levels(t);
    for (const int k : indices_of(plant_.components)) add_component(t, k);
  }
  if (!program_.solve(acceptance.cutoff - changeovers, sequence.basis ? *sequence.basis : KeyedBasis())) {
    return false;
  }
  for (const int s : indices_of(sequence.steps)) {
    sequence.steps[s].volume = program_(columns_[s].volume);
    sequence.steps[s].start = program_(columns_[s].start);
  }
  double violation = 0;
  for (const int shortfall : shortfalls_) violation += program_(shortfall);
  sequence.cost = program_.value() - penalty_ * violation;
  sequence.violation = violation > dust_ ? violation : 0;
  const auto short_of = [&](const std::vector<int>& shortfalls) {
    std::vector<int> found;
    for (const int k : indices_of(shortfalls)) {
      if (program_(shortfalls[k]) > dust_) found.push_back(k);
    }
    return found;
  };
  sequence.short_vessels = short_of(of_cargo_);
  sequence.short_tanks = short_of(of_demand_);
  sequence.basis = std::make_shared<const KeyedBasis>(program_.basis());
  return true;
}

void SequenceLp::add_step(const Step& step) {
  const int s = count_of(columns_);
  const auto [stage, from, to] = plant_.arcs[step.arc];
  const double most = largest_volume(plant_, step.arc);
  const double least = step.tentative ? 0 : plant_.operation_volume.min;
  Columns& own =
      columns_.emplace_back(Columns{program_.add_amount(key_of(step.id, moved), least, most, step.volume),
                                    program_.add_time(key_of(step.id, begins), step.start)});
  own.end = {own.start, {0, own.volume, 1 / plant_.transfer_rate}};
  (stage == Stage::unloading ? of_vessel_ : of_tank_)[from].push_back(s);
  (stage == Stage::charge ? of_unit_ : of_tank_)[to].push_back(s);

  const double gained = stage == Stage::charge ? 0 : plant_.inventory_cost(to);
  const double lost = stage == Stage::unloading ? 0 : plant_.inventory_cost(from);
  const double held = plant_.horizon * (plant_.event_points + 1 - step.event) / (plant_.event_points + 1);
  program_.charge(Amount{0, own.volume, 1}, (gained - lost) * held);
  if (stage == Stage::unloading) return;

  own.first_excess = count_of(excesses_);
  for (const int k : indices_of(plant_.components)) {
    const double span = ranges_(from, k).max - ranges_(from, k).min;
    const Key key = key_of(step.id, blend + k);
    excesses_.push_back(varies_(from, k) != 0 && span > 0 ? program_.add_amount(key, 0, span * most, 0) : -1);
    if (excesses_.back() < 0) continue;
    program_.add_row(key_of(key, blend), std::array{Term{excesses_.back(), 1}, Term{own.volume, -span}},
                     -infinity, 0, 0);
  }
}

// The terms come to `wanted`, or to as much as `most`, but for a shortfall.
int SequenceLp::add_shortfall(Key key, std::vector<Term>& terms, double wanted, double most) {
  shortfalls_.push_back(program_.add_amount(key, 0, wanted, 0));
  program_.charge(Amount{0, shortfalls_.back(), 1}, penalty_);
  terms.push_back({shortfalls_.back(), 1});
  program_.add_row(key_of(key, shortage), terms, wanted, most, dust_);
  return shortfalls_.back();
}

void SequenceLp::follow(int before, int after) {
  program_.precede(key_of(step(before).id, step(after).id), columns_[before].end, start_of(after));
}

// `leave` is when the berth is free, before the vessel and then after it.
void SequenceLp::add_vessel(int v, int& leave) {
  const Vessel& vessel = plant_.vessels[v];
  const Key key = key_of(v, docks);
  const std::vector<int>& own = of_vessel_[v];
  const int dock = own.empty() ? program_.add_time(key, vessel.arrival) : columns_[own.front()].start;
  program_.precede(key, Time{}, Time{dock}, vessel.arrival);
  if (leave >= 0) program_.precede(key_of(key, docks), Time{leave}, Time{dock});
  leave = program_.add_time(key_of(v, leaves), own.empty() ? vessel.arrival : step(own.back()).start);
  program_.precede(key_of(key, leaves), own.empty() ? Time{dock} : columns_[own.back()].end, Time{leave});
  berths_.emplace_back(dock, leave);
  program_.charge(Time{dock, {-vessel.arrival}}, plant_.costs.sea_waiting);
  program_.charge(Time{leave}, plant_.costs.unloading);
  program_.charge(Time{dock}, -plant_.costs.unloading);

  terms_.clear();
  for (const int k : indices_of(own)) {
    if (k > 0) follow(own[k - 1], own[k]);
    terms_.push_back({columns_[own[k]].volume, 1});
  }
  of_cargo_[v] = add_shortfall(key_of(key, shortage), terms_, vessel.volume, vessel.volume);
}

// A charge ends when the next begins.
void SequenceLp::add_unit(int l) {
  const Range rate = plant_.units[l].feed_rate;
  const std::vector<int>& own = of_unit_[l];
  program_.charge(Amount{-plant_.costs.changeover}, 1);
  if (own.empty()) {
    terms_.clear();
    const double unfed = rate.max * plant_.horizon;
    add_shortfall(key_of(l, starved), terms_, unfed, unfed);
    return;
  }
  program_.precede(0, start_of(own.front()), Time{});
  for (const int k : indices_of(own)) {
    Columns& columns = columns_[own[k]];
    const Key id = step(own[k]).id;
    const bool last = k + 1 == count_of(own);
    columns.end = last ? Time{-1, {plant_.horizon}} : start_of(own[k + 1]);
    program_.precede(key_of(id, fast), {columns.start, {0, columns.volume, 1 / rate.max}}, columns.end);
    if (rate.min == 0) continue;
    shortfalls_.push_back(program_.add_amount(key_of(id, starved), 0, rate.min * plant_.horizon, 0));
    program_.charge(Amount{0, shortfalls_.back(), 1}, penalty_);
    terms_ = {{columns.volume, 1}, {shortfalls_.back(), 1}, {columns.start, rate.min}};
    if (!last) terms_.push_back({columns.end.variable, -rate.min});
    program_.add_row(key_of(id, slow), terms_, last ? rate.min * plant_.horizon : 0, infinity, dust_);
  }
}

// Each step waits for those of the tank's event before. In a charging tank, transfers by different pipes wait
// only for charges.
void SequenceLp::add_order(int tank) {
  const std::vector<int>& own = of_tank_[tank];
  const bool storage = tank < plant_.storage_count;
  for (const int k : indices_of(own)) {
    const int s = own[k];
    if (arc_of(s).stage == Stage::transfer && storage && step(s).event == step(own.back()).event) {
      program_.precede(key_of(step(s).id, ends), columns_[s].end, Time{-1, {plant_.horizon}});
    }
    int nearest = -1;  // the event of the steps that it waits for
    for (int before = k - 1; before >= 0; --before) {
      const int b = own[before];
      const bool charge = arc_of(b).stage == Stage::charge;
      if (step(b).event == step(s).event) continue;
      if (storage ? step(b).event < nearest : charge && nearest >= 0) break;
      if (storage || charge || arc_of(s).stage == Stage::charge) {
        follow(b, s);
        nearest = step(b).event;
      }
      if (charge) break;
    }
  }
}

void SequenceLp::add_levels(int tank) {
  const Tank& data = plant_.tanks[tank];
  const std::vector<int>& own = of_tank_[tank];
  program_.charge(Amount{data.initial_volume}, plant_.inventory_cost(tank) * plant_.horizon);
  level_.clear();
  terms_.clear();
  for (int first = 0, end = 0; first < count_of(own); first = end) {
    while (end < count_of(own) && step(own[end]).event == step(own[first]).event) ++end;
    const bool filled = fills(own[first], tank);
    const bool drawn = !fills(own[end - 1], tank);
    if (filled && drawn) add_overlap(tank, own[first], first + 1, end);
    for (const int k : Indices(first, end)) {
      level_.push_back({columns_[own[k]].volume, fills(own[k], tank) ? 1.0 : -1.0});
      if (!fills(own[k], tank)) terms_.push_back({columns_[own[k]].volume, 1});
    }
    // Only a peak or a trough can break a limit.
    const bool next_fills = end < count_of(own) && fills(own[end], tank);
    const bool next_draws = end < count_of(own) && !next_fills;
    const bool storage = tank < plant_.storage_count;
    if (!storage && (filled ? next_fills : next_draws)) continue;
    program_.add_row(key_of(step(own[end - 1]).id, key_of(tank, level)), level_,
                     drawn ? -data.initial_stock() : -infinity,
                     filled ? data.capacity.max - data.initial_volume : infinity, dust_);
  }
  if (tank < plant_.storage_count) return;
  of_demand_[tank] = add_shortfall(key_of(tank, moved), terms_, data.demand, data.demand);
}

// (6g) with the repairs R1 and R2, for the transfers from `first` to `end` among the tank's steps, which
// share their event with an unloading. `level_` has the change of the level before it.
void SequenceLp::add_overlap(int tank, int unloading, int first, int end) {
  const Tank& data = plant_.tanks[tank];
  const std::vector<int>& own = of_tank_[tank];
  for (const int k : Indices(first, end)) {
    const Key id = step(own[k]).id;
    program_.precede(key_of(id, docks), start_of(unloading), start_of(own[k]));
    row_ = level_;
    row_.push_back({columns_[own[k]].start, plant_.transfer_rate});
    row_.push_back({columns_[unloading].start, -plant_.transfer_rate});
    program_.add_row(key_of(id, peak), row_, -infinity, data.capacity.max - data.initial_volume, dust_);
    row_ = level_;
    for (const int other : Indices(first, end)) {
      if (other != k) row_.push_back({columns_[own[other]].volume, -1});
    }
    if (end - first > 1) program_.add_row(key_of(id, trough), row_, -data.initial_stock(), infinity, dust_);
  }
}

// After each event, the tank holds at least the least fraction of the component, and at most the greatest.
void SequenceLp::add_component(int tank, int component) {
  if (varies_(tank, component) == 0) return;
  const Tank& data = plant_.tanks[tank];
  const Range range = ranges_(tank, component);
  const std::vector<int>& own = of_tank_[tank];
  level_.clear();  // the change in the component's excess over the least fraction
  row_.clear();    // and over the greatest
  for (const int k : indices_of(own)) {
    const int s = own[k];
    const Arc& arc = arc_of(s);
    const double sign = fills(s, tank) ? 1 : -1;
    const double base = arc.stage == Stage::unloading ? plant_.vessels[arc.from].composition[component]
                                                      : ranges_(arc.from, component).min;
    const int excess = arc.stage == Stage::unloading ? -1 : excesses_[columns_[s].first_excess + component];
    for (const auto& [terms, limit] : {std::pair{&level_, range.min}, std::pair{&row_, range.max}}) {
      if (base != limit) terms->push_back({columns_[s].volume, sign * (base - limit)});
      if (excess >= 0) terms->push_back({excess, sign});
    }
    if (k + 1 < count_of(own) && step(own[k + 1]).event == step(s).event) continue;
    const Key key = key_of(step(s).id, key_of(tank, blend + component));
    const double initial = data.initial_composition[component];
    program_.add_row(key, level_, data.initial_volume * (range.min - initial), infinity, dust_);
    program_.add_row(key_of(key, peak), row_, -infinity, data.initial_volume * (range.max - initial), dust_);
  }
}

double SequenceLp::fraction(int s, int component) const {
  const Arc& arc = arc_of(s);
  if (arc.stage == Stage::unloading) return plant_.vessels[arc.from].composition[component];
  const Range range = ranges_(arc.from, component);
  const double excess = program_(excesses_[columns_[s].first_excess + component]);
  return std::min(range.max, range.min + excess / std::max(step(s).volume, dust_));
}

std::optional<Schedule> SequenceLp::schedule(Sequence sequence, double penalty) {
  if (!solve_once(sequence, {penalty}) || !sequence.feasible()) return std::nullopt;
  Schedule schedule;
  for (const auto& [dock, leave] : berths_) schedule.berths.push_back({program_(dock), program_(leave)});
  for (const int s : indices_of(sequence.steps)) {
    const Step& each = sequence.steps[s];
    Operation& operation = schedule.operations.emplace_back(Operation{
        each.arc, each.event, each.start, std::max(each.start, program_(columns_[s].end)), each.volume});
    for (const int k : indices_of(plant_.components)) operation.composition.push_back(fraction(s, k));
  }
  crude::tidy(schedule);
  return schedule;
}

}  // namespace bough::crude
