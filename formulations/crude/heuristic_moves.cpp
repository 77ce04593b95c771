#include "bough/formulations/crude/heuristic_moves.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "bough/formulations/crude/variables.hpp"

namespace bough::crude {
namespace {

// A tank with nothing new to give can still bridge a gap, by splitting an earlier charge; as it costs a
// changeover, it counts as this share of its demand.
constexpr double bridge_share = 0.1;
// A fill seldom uses all the room, since the blend must fit too.
constexpr double usable_room = 0.8;
constexpr double further_move = 0.25;
// The chance that a step goes to a fault, if there is one.
constexpr double focus = 0.7;

}  // namespace

int Moves::fewest_rounds() const {
  double charges = 0;
  double most = 1;
  for (const int j : plant_.charging_tanks()) {
    const Tank& tank = plant_.tanks[j];
    if (tank.demand == 0 || tank.out.empty()) continue;
    const double own =
        std::ceil(tank.demand / std::max(largest_volume(plant_, tank.out.front()), tolerance::zero));
    charges += own;
    most = std::max(most, 2 * own - 1);
  }
  return static_cast<int>(
      std::min<double>(plant_.event_points, std::max(most, charges / count_of(plant_.units))));
}

std::vector<Step> Moves::rotation(int rounds) {
  std::vector<Step> steps;
  steps_ = &steps;
  std::vector<double> owed;
  std::vector<double> stock;
  for (const Tank& tank : plant_.tanks) {
    owed.push_back(tank.demand);
    stock.push_back(tank.initial_stock());
  }
  const auto deliverable = [&](int j) { return std::min({owed[j], stock[j], plant_.operation_volume.max}); };
  const auto event_of = [&](double round) {
    return 1 + static_cast<int>(round * plant_.event_points / rounds);
  };
  std::vector<int> units(plant_.units.size());
  std::iota(units.begin(), units.end(), 0);
  std::vector<int> feeding(units.size(), -1);
  for (const int round : Indices(rounds)) {
    const double time = plant_.horizon * round / rounds;
    random_.shuffle(units);
    for (const int l : units) {
      int best = -1;
      double best_score = -1;
      for (const int a : plant_.units[l].in) {
        const int j = plant_.arcs[a].from;
        if (std::ranges::count(feeding, j) > (feeding[l] == j && !charges_merge(plant_, j) ? 1 : 0)) continue;
        const double score =
            (deliverable(j) + bridge_share * plant_.tanks[j].demand) * random_.uniform(0.3, 1);
        if (score <= best_score) continue;
        best = a;
        best_score = score;
      }
      if (best < 0) continue;
      const int j = feeding[l] = plant_.arcs[best].from;
      const double volume = deliverable(j);
      owed[j] -= volume;
      stock[j] -= volume;
      add(best, event_of(round), time);
    }
    for (const int j : plant_.charging_tanks()) {
      if (std::ranges::count(feeding, j) > 0 || plant_.tanks[j].in.empty()) continue;
      stock[j] = std::max(stock[j], usable_room * plant_.tanks[j].room());
      for (const int a : plant_.tanks[j].in) add(a, event_of(round), time);
    }
  }
  for (const Vessel& vessel : plant_.vessels) {
    const int parcels = static_cast<int>(
        std::min(1.0 * plant_.event_points, std::ceil(vessel.volume / plant_.operation_volume.max)));
    // Half way through its round, or just before the next.
    const int event = event_of(std::floor(vessel.arrival / plant_.horizon * rounds) + 0.5);
    for (const int a : vessel.out) {
      for (int parcel = 0; parcel < std::max(1, parcels); ++parcel) add(a, event, vessel.arrival);
    }
  }
  sort(steps);
  while (!renumber(steps)) steps.erase(steps.begin() + random_.below(count_of(steps)));
  return steps;
}

std::vector<Step> Moves::steps_of(const Schedule& schedule) {
  std::vector<Step> steps;
  for (const Operation& operation : schedule.operations) {
    steps.push_back(
        {operation.arc, operation.event, random_.next(), operation.volume, operation.start, false});
  }
  sort(steps);
  return steps;
}

// The least by which the event of the later step exceeds that of the earlier one; -1 if they are unrelated.
int Moves::gap(const Step& earlier, const Step& later) const {
  const Arc& a = arc_of(earlier);
  const Arc& b = arc_of(later);
  if (a.stage != b.stage) {
    const Arc& upstream = a.stage < b.stage ? a : b;
    const Arc& downstream = a.stage < b.stage ? b : a;
    if (upstream.to != downstream.from || (a.stage != Stage::transfer && b.stage != Stage::transfer)) {
      return -1;
    }
    return a.stage == Stage::unloading ? 0 : 1;
  }
  if (a.stage != Stage::transfer) return a.from == b.from || a.to == b.to ? 1 : -1;
  return a.from != b.from ? -1 : (a.to == b.to ? 1 : 0);
}

// What leaves a dear tank for a cheaper one should do so early.
bool Moves::likes_early(const Step& step) const {
  const Stage stage = arc_of(step).stage;
  return stage == Stage::charge ||
         (stage == Stage::transfer && plant_.costs.storage_inventory >= plant_.costs.charging_inventory);
}

// Calls `visit` with the steps that have been noted at either end of this one's pipe. No others are related.
template <class Visit>
void Moves::visit_and_note(const std::vector<Step>& steps, int s, Visit visit) {
  const Arc& arc = arc_of(steps[s]);
  const int tanks = count_of(plant_.tanks);
  for (const int site : {arc.from + (arc.stage == Stage::unloading ? tanks + count_of(plant_.units) : 0),
                         arc.to + (arc.stage == Stage::charge ? tanks : 0)}) {
    for (const int other : at_site_[site]) visit(steps[other]);
    at_site_[site].push_back(s);
  }
}

// Delays each step as far as those before it demand. If `compact`, one that likes to be early goes no later.
void Moves::push_forward(std::vector<Step>& steps, bool compact) {
  for (std::vector<int>& noted : at_site_) noted.clear();
  for (const int s : indices_of(steps)) {
    int earliest = 1;
    visit_and_note(steps, s, [&](const Step& before) {
      if (before.event < earliest) return;
      if (const int least = gap(before, steps[s]); least >= 0) earliest = before.event + least;
    });
    steps[s].event = compact && likes_early(steps[s]) ? earliest : std::max(steps[s].event, earliest);
  }
}

// The mirror image, for the steps that like to be late.
void Moves::push_back(std::vector<Step>& steps, bool compact) {
  for (std::vector<int>& noted : at_site_) noted.clear();
  for (int s = count_of(steps) - 1; s >= 0; --s) {
    int latest = plant_.event_points;
    visit_and_note(steps, s, [&](const Step& after) {
      if (after.event > latest) return;
      if (const int least = gap(steps[s], after); least >= 0) latest = after.event - least;
    });
    steps[s].event = compact && !likes_early(steps[s]) ? latest : std::min(steps[s].event, latest);
  }
}

void Moves::sort(std::vector<Step>& steps) const {
  std::ranges::stable_sort(steps, {}, [&](const Step& step) {
    return std::pair{step.event, arc_of(step).stage};
  });
}

// Keeps the order of the steps, and gives each the event that is cheapest for it. False if there are too few.
bool Moves::renumber(std::vector<Step>& steps) {
  push_forward(steps, true);
  push_back(steps, true);
  sort(steps);
  return steps.empty() || steps.front().event >= 1;
}

bool Moves::apply(int kind, Sequence& sequence) {
  // Each move stands here as often as it is to be drawn.
  static constexpr std::array moves{
      &Moves::add_charge,    &Moves::remove_charge, &Moves::remove_charge,  &Moves::change_unit,
      &Moves::change_unit,   &Moves::trade_tanks,   &Moves::trade_tanks,    &Moves::trade_units,
      &Moves::add_transfers, &Moves::add_transfers, &Moves::remove_step,    &Moves::move_step,
      &Moves::move_step,     &Moves::move_fill,     &Moves::move_unloading, &Moves::add_unloading};
  static_assert(moves.size() == kinds);
  std::vector<Step>& steps = sequence.steps;
  steps_ = &steps;
  const auto signature = [&] {
    Key total = 0;
    for (const Step& step : steps) total += key_of(step.arc, step.event);
    return total;
  };
  const Key before = signature();
  for (Step& step : steps) step.event *= 2;
  if (!(sequence.short_vessels.empty() && sequence.short_tanks.empty()) && random_.chance(focus)) {
    mend(sequence);
  } else if (!(this->*moves[kind])()) {
    return false;
  }
  while (random_.chance(further_move)) (this->*moves[random_.below(kinds)])();
  sort(steps);
  // A step between two events mostly delays those after it, and else hurries those before it.
  const bool hurries = random_.chance(0.3);
  for (Step& step : steps) step.event = (step.event + (hurries ? 1 : 0)) / 2;
  if (hurries) push_back(steps, false);
  return renumber(steps) && signature() != before;
}

// Null if there is none.
Step* Moves::any_step(Stage stage) {
  Step* found = nullptr;
  int seen = 0;
  for (Step& step : *steps_) {
    if (arc_of(step).stage == stage && random_.below(++seen) == 0) found = &step;
  }
  return found;
}

Step& Moves::add(int arc, int place, double start) {
  return steps_->emplace_back(Step{arc, place, random_.next(), 0, start});
}

int Moves::place_near(int place) {
  constexpr int close = 4;
  return random_.chance(0.8) ? std::max(1, place + random_.between(-close, close))
                             : random_.between(1, 2 * plant_.event_points + 1);
}

// -1 if there is no such pipe.
int Moves::arc_between(int tank, int unit) const {
  const std::vector<int>& out = plant_.tanks[tank].out;
  const auto found = std::ranges::find(out, unit, [&](int a) { return plant_.arcs[a].to; });
  return found == out.end() ? -1 : *found;
}

// Offers a fill by all pipes, between the tank's last charge before this place and the place itself.
void Moves::refill(int tank, int before, double start) {
  int free_from = 1;
  for (const Step& step : *steps_) {
    const bool charges = arc_of(step).stage == Stage::charge && arc_of(step).from == tank;
    if (charges && step.event < before) free_from = std::max(free_from, step.event + 1);
  }
  if (before <= 2 || free_from >= before) return;
  const int place = random_.chance(0.5) ? before - 1 : random_.between(free_from, before - 1);
  for (const int a : plant_.tanks[tank].in) add(a, place, start);
}

// Offers a fill before each of the tank's charges.
void Moves::refill_all(int tank) {
  for (const int s : indices_of(*steps_)) {
    const Step step = (*steps_)[s];
    if (arc_of(step).stage == Stage::charge && arc_of(step).from == tank) {
      refill(tank, step.event, step.start);
    }
  }
}

// A few of the faults at once, since an offer that is of no use does no harm.
void Moves::mend(const Sequence& sequence) {
  for (int count = random_.between(1, 3); count > 0; --count) {
    const int fault = random_.below(count_of(sequence.short_tanks) + count_of(sequence.short_vessels));
    if (fault >= count_of(sequence.short_tanks)) {
      offer_unloading(plant_.vessels[sequence.short_vessels[fault - count_of(sequence.short_tanks)]]);
      continue;
    }
    const int tank = sequence.short_tanks[fault];
    const Step* near = any_step(Stage::charge);
    if (near != nullptr && random_.chance(0.8)) {
      const Step other = *near;
      add(any_of(plant_.tanks[tank].out), other.event + 1, other.start);
    }
    refill_all(tank);
  }
}

bool Moves::add_charge() {
  const Step* near = any_step(Stage::charge);
  const int unit =
      near != nullptr && random_.chance(0.8) ? arc_of(*near).to : random_.below(count_of(plant_.units));
  if (plant_.units[unit].in.empty()) return false;
  const int place = near != nullptr ? near->event + (random_.chance(0.7) ? 1 : -1) : 1;
  const double start = near != nullptr ? near->start : 0;
  const int arc = any_of(plant_.units[unit].in);
  refill(plant_.arcs[arc].from, place, start);
  add(arc, place, start);
  return true;
}

// The tank's other charges must then carry more, so it is offered a fill before each. A charge that comes to
// follow one from the same tank goes too.
bool Moves::remove_charge() {
  const Step* chosen = any_step(Stage::charge);
  if (chosen == nullptr) return false;
  const Step gone = *chosen;
  std::erase_if(*steps_, [&](const Step& step) { return step.id == gone.id; });
  refill_all(arc_of(gone).from);
  return true;
}

bool Moves::change_unit() {
  Step* step = any_step(Stage::charge);
  if (step == nullptr) return false;
  const int tank = arc_of(*step).from;
  step->arc = any_of(plant_.tanks[tank].out);
  step->event = random_.chance(0.5) ? step->event + random_.between(-1, 1) : place_near(step->event);
  if (random_.chance(0.4)) refill(tank, step->event, step->start);
  return true;
}

// Two charges trade their places.
bool Moves::trade_tanks() {
  Step* one = any_step(Stage::charge);
  Step* other = any_step(Stage::charge);
  if (one == other) return false;
  const Arc a = arc_of(*one);
  const Arc b = arc_of(*other);
  one->arc = arc_between(a.from, b.to);
  other->arc = arc_between(b.from, a.to);
  if (one->arc < 0 || other->arc < 0) {
    one->arc = arc_between(a.from, a.to);
    other->arc = arc_between(b.from, b.to);
    return false;
  }
  std::swap(one->event, other->event);
  for (const Step step : {*one, *other}) {
    if (random_.chance(0.6)) refill(arc_of(step).from, step.event, step.start);
  }
  return true;
}

// Two units trade their charges from some event on, where the pipes allow it.
bool Moves::trade_units() {
  const Step* from = any_step(Stage::charge);
  if (from == nullptr) return false;
  const int first = from->event;
  const int one = arc_of(*from).to;
  const int other = random_.below(count_of(plant_.units));
  for (Step& step : *steps_) {
    const Arc& arc = arc_of(step);
    if (arc.stage != Stage::charge || step.event < first || (arc.to != one && arc.to != other)) continue;
    if (const int traded = arc_between(arc.from, one + other - arc.to); traded >= 0) step.arc = traded;
  }
  return one != other;
}

// By one pipe, or by all into a tank.
bool Moves::add_transfers() {
  const Tank& tank = plant_.tanks[random_.between(plant_.storage_count, count_of(plant_.tanks) - 1)];
  if (tank.in.empty()) return false;
  const int place = place_near(steps_->empty() ? 1 : any_of(*steps_).event);
  const int only = random_.chance(0.4) ? any_of(tank.in) : -1;
  for (const int a : tank.in) {
    if (only < 0 || a == only) add(a, place, 0);
  }
  return true;
}

bool Moves::remove_step() {
  const Step* step = any_step(Stage::transfer);
  if (step == nullptr) return false;
  steps_->erase(steps_->begin() + (step - steps_->data()));
  return true;
}

bool Moves::move_step() {
  if (steps_->empty()) return false;
  Step& step = (*steps_)[random_.below(count_of(*steps_))];
  step.event = place_near(step.event);
  return true;
}

// The transfers of one event into one tank.
bool Moves::move_fill() {
  const Step* chosen = any_step(Stage::transfer);
  if (chosen == nullptr) return false;
  const Step some = *chosen;
  const int place = place_near(some.event);
  for (Step& step : *steps_) {
    const bool along = arc_of(step).stage == Stage::transfer && arc_of(step).to == arc_of(some).to;
    if (along && step.event == some.event) step.event = place;
  }
  return true;
}

bool Moves::move_unloading() {
  Step* step = any_step(Stage::unloading);
  if (step == nullptr) return false;
  if (random_.chance(0.3)) step->arc = any_of(plant_.vessels[arc_of(*step).from].out);
  step->event = random_.chance(0.3) ? 2 * plant_.event_points + 1 : place_near(step->event);
  return true;
}

bool Moves::add_unloading() { return !plant_.vessels.empty() && offer_unloading(any_of(plant_.vessels)); }

bool Moves::offer_unloading(const Vessel& vessel) {
  if (vessel.out.empty()) return false;
  const int place =
      random_.chance(0.4) ? 2 * plant_.event_points + 1 : random_.between(1, 2 * plant_.event_points);
  add(any_of(vessel.out), place, vessel.arrival);
  return true;
}

}  // namespace bough::crude
