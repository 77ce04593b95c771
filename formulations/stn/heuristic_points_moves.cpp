// A chain is a batch with those that supply it and those that take its outputs. A batch that is put on a unit
// shortens those in its way, or drives them out.
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "bough/formulations/stn/heuristic_points.hpp"

namespace bough::stn {
namespace {

constexpr int longest_point_chain = 6;
constexpr int most_added = 12;  // batches, in one step
constexpr double further_point_move = 0.1;
// A batch that is left with less than this share of its least duration is driven out.
constexpr double least_time_left = 0.9;
// The chance that a chain leaves a state to others: if it cannot be stored, and if a batch serves it there.
constexpr double trust_in_none = 0.02;
constexpr double trust_in_a_batch = 0.9;

}  // namespace

PlacementMoves::PlacementMoves(const Plant& plant, const Windows& windows, int points,
                               std::vector<double> favour, Random& random)
    : plant_(plant),
      windows_(windows),
      points_(points),
      favour_(std::move(favour)),
      random_(random),
      feeds_(count_of(plant.tasks), count_of(plant.tasks)) {
  for (const State& state : plant.states) {
    for (const Share& maker : state.producers) {
      for (const Share& user : state.consumers) feeds_(maker.task, user.task) = 1;
    }
  }
  for (const int i : indices_of(plant.tasks)) {
    if (windows.tasks[i].usable()) usable_.push_back(i);
  }
}

Placement PlacementMoves::placement_of(const PointBatches& batches) {
  Placement placement{.holders = Grid<2, int>(count_of(plant_.tanks), points_)};
  for (const PointBatch& each : batches) placement.batches.push_back({each, random_.next()});
  for (const int n : Indices(points_)) {
    placement.times.push_back(plant_.horizon * n / (points_ - 1));
    for (const int j : indices_of(plant_.tanks)) placement.holders(j, n) = -1;
  }
  return placement;
}

std::optional<Placement> PlacementMoves::placement_of(const Schedule& schedule) {
  std::vector<double> times = instants_of(schedule);
  if (count_of(times) > points_) return std::nullopt;
  Placement placement = placement_of(point_batches_of(plant_, schedule));
  times.resize(points_, times.back());
  placement.times = std::move(times);
  for (const TankUse& use : schedule.tank_uses) {
    for (const int n : Indices(points_)) {
      if (!falls_short(placement.times[n], use.time)) placement.holders(use.tank, n) = use.state;
    }
  }
  return placement;
}

bool PlacementMoves::apply(int kind, Placement& placement) {
  using M = PlacementMoves;
  static constexpr std::array moves{&M::insert_chain,  &M::fill_gap,     &M::repeat_chain,
                                    &M::replace_batch, &M::remove_batch, &M::stretch_batch,
                                    &M::move_junction, &M::shift_batch,  &M::shift_chain,
                                    &M::change_unit,   &M::move_point,   &M::change_holder};
  static_assert(moves.size() == kinds);
  placement_ = &placement;
  added_ = 0;
  if (usable_.empty()) return false;
  while ((this->*moves[batches().empty() ? 0 : kind])()) {
    // Those that were driven out have been left without a span.
    std::erase_if(batches(), [](const PlacedBatch& each) { return each.start >= each.release; });
    if (!random_.chance(further_point_move)) return true;
    kind = random_.below(kinds);
  }
  return false;
}

// The intervals from a point, forward or back, that a batch of some size takes at the present times.
int PlacementMoves::span_for(int task, int point, int way) {
  const Task& data = plant_.tasks[task];
  const double duration = data.duration.at(random_.uniform(data.batch.min, windows_.tasks[task].most));
  const std::vector<double>& times = placement_->times;
  int span = 1;
  for (int next = point + 2 * way; next >= 0 && next < points_; next += way, ++span) {
    if (std::abs(times[next] + times[next - way] - 2 * times[point]) / 2 > duration) break;
  }
  return random_.chance(0.3) ? random_.between(1, std::min(span, 2)) : span;
}

bool PlacementMoves::passes_on(const PlacedBatch& maker, const PlacedBatch& user) const {
  return maker.release == user.start && feeds_(maker.task, user.task) != 0 && maker.start < maker.release &&
         user.start < user.release;
}

// Those that pass material on at once.
std::vector<int> PlacementMoves::chain_of(int b) {
  std::vector<int> chain{b};
  for (int k = 0; k < count_of(chain) && k < longest_point_chain; ++k) {
    const PlacedBatch& known = batches()[chain[k]];
    for (const int other : indices_of(batches())) {
      const bool linked = passes_on(known, batches()[other]) || passes_on(batches()[other], known);
      if (linked && std::ranges::count(chain, other) == 0) chain.push_back(other);
    }
  }
  return chain;
}

// A batch that a move has put beyond the points is left for its own turn in make_room().
bool PlacementMoves::is_squeezed(const PlacedBatch& batch) const {
  if (batch.start < 0 || batch.release >= points_ || batch.start >= batch.release) return false;
  const double time = placement_->times[batch.release] - placement_->times[batch.start];
  return time < least_time_left * plant_.tasks[batch.task].shortest();
}

// False if the batch does not lie within its task's points.
bool PlacementMoves::make_room(int b) {
  const PlacedBatch own = batches()[b];
  const TaskWindow& window = windows_.tasks[own.task];
  if (own.start < window.first_start || own.release > window.last_release || own.start >= own.release) {
    return false;
  }
  const Unit& unit = plant_.units[task_of(b).unit];
  for (const int k : indices_of(batches())) {
    PlacedBatch& other = batches()[k];
    if (k == b || task_of(k).unit != task_of(b).unit) continue;
    // A changeover takes an interval of its own.
    const int free_from = own.start - (unit.changeover(other.task, own.task).time > 0 ? 1 : 0);
    const int free_until = own.release + (unit.changeover(own.task, other.task).time > 0 ? 1 : 0);
    if (other.release <= free_from || other.start >= free_until) continue;
    if (other.start < free_from) {
      other.release = free_from;
    } else {
      other.start = free_until;
    }
    if (is_squeezed(other)) other.release = other.start;
  }
  return true;
}

bool PlacementMoves::add(int task, int start, int release) {
  batches().push_back({{task, start, release}, random_.next()});
  return make_room(count_of(batches()) - 1);
}

// Whether a batch of one of these tasks has this end at the point.
bool PlacementMoves::is_served(const std::vector<Share>& tasks, int PointBatch::*end, int point) const {
  return std::ranges::any_of(batches(), [&](const PlacedBatch& each) {
    return each.*end == point && each.start < each.release &&
           std::ranges::count(tasks, each.task, &Share::task) > 0;
  });
}

// Now and then an input is left to the stock, or to the batches that there are.
bool PlacementMoves::add_supplier(const Share& input, int start, bool aside) {
  const State& state = plant_.states[input.state];
  if (state.producers.empty() || state.unlimited) return true;
  const bool stored = plant_.storage(input.state) > 0;
  double left_out = state.initial > 0 || (stored && aside) ? 0.5 : (stored ? 0.2 : trust_in_none);
  if (is_served(state.producers, &PointBatch::release, start)) {
    left_out = std::max(left_out, trust_in_a_batch);
  }
  if (random_.chance(left_out)) return true;
  const int maker = favoured(state.producers).task;
  const int release = start - (stored && random_.chance(0.3) ? random_.between(1, 3) : 0);
  return release >= 1 && add_chain(maker, release - span_for(maker, release, -1), release, -1, input.state);
}

// A by-product that can be stored mostly stays in stock.
bool PlacementMoves::add_user(const Share& output, int release, bool aside) {
  const State& state = plant_.states[output.state];
  if (state.consumers.empty() || state.unlimited) return true;
  const bool stored = plant_.storage(output.state) > 0;
  const bool minor =
      output.fraction < std::ranges::max(plant_.tasks[output.task].outputs, {}, &Share::fraction).fraction;
  double left_out = state.sold() || (stored && minor) ? 0.7 : (stored ? (aside ? 0.5 : 0.2) : trust_in_none);
  if (is_served(state.consumers, &PointBatch::start, release)) {
    left_out = std::max(left_out, trust_in_a_batch);
  }
  if (random_.chance(left_out)) return true;
  const int user = favoured(state.consumers).task;
  const int start = release + (stored && random_.chance(0.3) ? random_.between(1, 3) : 0);
  return start < points_ - 1 && add_chain(user, start, start + span_for(user, start, 1), output.state, -1);
}

// The chain branches out at every input and output, but for the state `given` or `taken` by which it came.
bool PlacementMoves::add_chain(int task, int start, int release, int given, int taken) {
  if (++added_ > most_added) return true;
  const Task& data = plant_.tasks[task];
  return add(task, start, release) &&
         std::ranges::all_of(data.inputs,
                             [&](const Share& input) {
                               return input.state == given || add_supplier(input, start, given >= 0);
                             }) &&
         std::ranges::all_of(data.outputs, [&](const Share& output) {
           return output.state == taken || add_user(output, release, taken >= 0);
         });
}

// While a demand is open, it often ends in a task that makes a demanded state.
bool PlacementMoves::insert_chain() {
  int task = favoured(usable_);
  const auto meets_demand = [&](const Share& output) { return plant_.states[output.state].demand > 0; };
  for (int draw = 0; !placement_->feasible() && draw < count_of(usable_); ++draw) {
    if (std::ranges::any_of(plant_.tasks[task].outputs, meets_demand)) break;
    task = favoured(usable_);
  }
  const TaskWindow& window = windows_.tasks[task];
  const int start = random_.between(window.first_start, window.last_release - 1);
  return add_chain(task, start, std::min(window.last_release, start + span_for(task, start, 1)));
}

// Where a unit is idle.
bool PlacementMoves::fill_gap() {
  const int task = favoured(usable_);
  std::vector<char> busy(points_);
  busy.back() = 1;
  for (const int b : indices_of(batches())) {
    if (task_of(b).unit != plant_.tasks[task].unit) continue;
    std::fill(busy.begin() + batches()[b].start, busy.begin() + batches()[b].release, 1);
  }
  const int start = random_.below(points_ - 1);
  if (busy[start] != 0) return false;
  const int idle = static_cast<int>(std::find(busy.begin() + start, busy.end(), 1) - busy.begin()) - start;
  const int release = start + std::min(idle, span_for(task, start, 1));
  return random_.chance(0.3) ? add(task, start, release) : add_chain(task, start, release);
}

// A copy, before it or after it.
bool PlacementMoves::repeat_chain() {
  const std::vector<int> chain = chain_of(any_batch());
  int period = 1;
  std::vector<PlacedBatch> copies;
  for (const int b : chain) {
    period = std::max(period, batches()[b].release - batches()[b].start);
    copies.push_back(batches()[b]);
  }
  const int shift =
      (random_.chance(0.5) ? 1 : -1) * (period + (random_.chance(0.5) ? 0 : random_.below(points_ / 2)));
  return std::ranges::all_of(copies, [&](const PlacedBatch& each) {
    return add(each.task, each.start + shift, each.release + shift);
  });
}

// By another task of its unit, with a chain of its own.
bool PlacementMoves::replace_batch() {
  const int b = any_batch();
  const PlacedBatch old = batches()[b];
  if (random_.chance(0.5)) {
    for (const int k : chain_of(b)) batches()[k].release = batches()[k].start;
  }
  return add_chain(favoured(plant_.units[task_of(b).unit].tasks), old.start, old.release);
}

bool PlacementMoves::remove_batch() {
  const int b = any_batch();
  for (const int k : random_.chance(0.5) ? chain_of(b) : std::vector{b}) {
    batches()[k].release = batches()[k].start;
  }
  return true;
}

bool PlacementMoves::stretch_batch() {
  const int b = any_batch();
  PlacedBatch& batch = batches()[b];
  (random_.chance(0.5) ? batch.start : batch.release) += random_.chance(0.5) ? 1 : -1;
  return make_room(b);
}

// A release moves by a point, with the starts that it supplies. Those batches stretch or move, as do the ones
// further on.
bool PlacementMoves::move_junction() {
  const int b = any_batch();
  const int point = random_.chance(0.5) ? batches()[b].start : batches()[b].release;
  const int shift = random_.chance(0.5) ? 1 : -1;
  const int side = random_.between(-1, 1);  // the ends on this side of the point move along
  const std::vector<int> chain = chain_of(b);
  for (const int k : chain) {
    for (int* end : {&batches()[k].start, &batches()[k].release}) {
      if (*end == point || (*end - point) * side > 0) *end += shift;
    }
  }
  return std::ranges::all_of(chain, [&](int k) { return make_room(k); });
}

bool PlacementMoves::shift_batch() {
  const int b = any_batch();
  const int shift = (random_.chance(0.5) ? 1 : -1) * random_.between(1, 2);
  batches()[b].start += shift;
  batches()[b].release += shift;
  return make_room(b);
}

bool PlacementMoves::shift_chain() {
  const std::vector<int> chain = chain_of(any_batch());
  const int shift =
      (random_.chance(0.5) ? 1 : -1) * (random_.chance(0.6) ? 1 : random_.between(1, points_ / 2));
  for (const int k : chain) {
    batches()[k].start += shift;
    batches()[k].release += shift;
  }
  return std::ranges::all_of(chain, [&](int k) { return make_room(k); });
}

// The batch moves there, or gets a twin there.
bool PlacementMoves::change_unit() {
  const int b = any_batch();
  std::vector<int> others = usable_;
  std::erase_if(others,
                [&](int i) { return plant_.tasks[i].recipe != task_of(b).recipe || i == batches()[b].task; });
  if (others.empty()) return false;
  if (random_.chance(0.3)) return add(any_of(others), batches()[b].start, batches()[b].release);
  batches()[b].task = any_of(others);
  return make_room(b);
}

// Two points become one, and another becomes two. Of the ends there, each chain takes the one or the other.
bool PlacementMoves::move_point() {
  const int merged = random_.below(points_ - 1);
  const int split = random_.below(points_ - 1);
  std::vector<int> goes_later(batches().size(), -1);
  for (const int b : indices_of(batches())) {
    if (goes_later[b] >= 0) continue;
    const int later = random_.below(2);
    for (const int k : chain_of(b)) goes_later[k] = later;
  }
  for (const int b : indices_of(batches())) {
    for (int* end : {&batches()[b].start, &batches()[b].release}) {
      if (*end > merged) --*end;
      if (*end > split || (*end == split && goes_later[b] == 1)) ++*end;
    }
  }
  std::vector<double>& times = placement_->times;
  times.erase(times.begin() + merged + 1);
  times.insert(times.begin() + split, times[split]);
  for (const int b : indices_of(batches())) {
    if (!make_room(b)) batches()[b].release = batches()[b].start;
  }
  return true;
}

bool PlacementMoves::change_holder() {
  if (plant_.tanks.empty()) return false;
  const int j = random_.below(count_of(plant_.tanks));
  const int first = random_.below(points_);
  const int state = any_of(plant_.tanks[j].states);
  for (const int n : Indices(first, std::min(points_, first + random_.between(1, 4)))) {
    placement_->holders(j, n) = state;
  }
  return true;
}

}  // namespace bough::stn
