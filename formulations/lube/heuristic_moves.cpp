#include "bough/formulations/lube/heuristic_moves.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace bough::lube {
namespace {

constexpr double further_move = 0.3;
constexpr int longest_wait = 3;  // events

}  // namespace

Moves::Moves(const Plant& plant, Random& random) : plant_(plant), random_(random) {
  for (const int m : indices_of(plant.materials)) {
    if (valued(plant.materials[m]) && !plant.materials[m].makers.empty()) products_.push_back(m);
  }
}

// The lengths are capped, as materials may form a cycle.
Moves::Route Moves::upstream(int material) {
  Route route;
  while (!plant_.materials[material].makers.empty() && count_of(route) < count_of(plant_.units)) {
    route.insert(route.begin(), any_of(plant_.materials[material].makers));
    material = plant_.modes[route.front()].feed;
  }
  return route;
}

Moves::Route Moves::downstream(int material) {
  Route route;
  while (!plant_.materials[material].consumers.empty() && count_of(route) < count_of(plant_.units)) {
    route.push_back(any_of(plant_.materials[material].consumers));
    material = plant_.modes[route.back()].product;
  }
  return route;
}

// There must be a product.
int Moves::dear_product() {
  const int one = any_of(products_);
  const int other = any_of(products_);
  return plant_.materials[one].price >= plant_.materials[other].price ? one : other;
}

// As many batches as each demand takes if they use one tank at each stage. The smallest comes last, since the
// plant stands still while the last batch drains.
std::vector<Moves::Route> Moves::demanded_routes(double disorder) {
  std::vector<std::pair<double, Route>> batches;
  for (const int m : products_) {
    const Route route = upstream(m);
    double largest = infinity;
    for (const int k : route) {
      double capacity = 0;
      for (const int t : plant_.materials[plant_.modes[k].product].tanks) {
        capacity = std::max(capacity, plant_.tanks[t].capacity.max);
      }
      largest = std::min(largest * plant_.modes[k].yield, capacity);
    }
    double left = plant_.materials[m].demand - plant_.materials[m].stock;
    for (int count = 0; left > 0 && count < plant_.event_points; ++count, left -= largest) {
      batches.emplace_back(-left * (1 + disorder * random_.uniform()), route);
    }
  }
  std::ranges::sort(batches);
  std::vector<Route> routes;
  routes.reserve(batches.size());
  for (auto& batch : batches) routes.push_back(std::move(batch.second));
  return routes;
}

// Puts each run at its unit's next free event, unless one of them then finds no tank. If it `may_wait`, the
// train is tried again a few events later.
bool Moves::append(const Route& route, bool may_wait, Meter& meter) {
  for (const int delay : Indices(may_wait ? longest_wait : 1)) {
    Sequence longer = *sequence_;
    int event = 0;
    for (const int k : route) {
      int next = 1;
      for (const Step& step : steps()) {
        if (unit_of(step) == plant_.modes[k].unit) next = std::max(next, step.event + 1);
      }
      event = std::max(event + 1, next + (event == 0 ? delay : 0));
      longer.steps.push_back({k, event, random_.next()});
    }
    if (event > plant_.event_points) return false;
    reserve_tanks(plant_, longer);
    meter.add(1 + count_of(longer.steps) / 4);
    if (longer.steps.size() < steps().size() + route.size()) continue;
    *sequence_ = std::move(longer);
    return true;
  }
  return false;
}

// Stocks between the units go first, which frees their tanks; then each place goes to the first demanded
// train that finds tanks there. Spare events go to dear products, and to one that lets a stuck train follow.
Sequence Moves::timetable(double disorder, Meter& meter) {
  Sequence sequence{.emptied = std::vector<char>(plant_.tanks.size())};
  sequence_ = &sequence;
  std::vector<Route> routes;
  for (const int m : indices_of(plant_.materials)) {
    const Material& material = plant_.materials[m];
    if (material.makers.empty() || material.stock == 0 || (disorder > 0 && random_.chance(0.5))) continue;
    const Route route = downstream(m);
    double amount = material.stock;
    const auto is_enough = [&](int k) {
      return std::exchange(amount, amount * plant_.modes[k].yield) >=
             plant_.units[plant_.modes[k].unit].min_run_amount;
    };
    if (std::ranges::all_of(route, is_enough)) routes.push_back(route);
  }
  std::ranges::stable_sort(routes, {}, &Route::size);
  for (const Route& route : routes) append(route, false, meter);

  routes = demanded_routes(disorder);
  const auto appends = [&](const Route& route) { return append(route, false, meter); };
  for (int failures = 0; failures < longest_wait * longest_wait && !products_.empty() && !meter.stopped();) {
    if (const auto placed = std::ranges::find_if(routes, appends); placed != routes.end()) {
      routes.erase(placed);
    } else if (appends(upstream(dear_product()))) {
      failures = 0;
    } else if (++failures % longest_wait == 0 && !routes.empty() && append(routes.front(), true, meter)) {
      routes.erase(routes.begin());
      failures = 0;
    }
  }
  return sequence;
}

Sequence Moves::sequence_of(const Schedule& schedule) {
  Sequence sequence{.emptied = std::vector<char>(plant_.tanks.size())};
  std::vector<double> levels;
  levels.reserve(plant_.tanks.size());
  for (const Tank& tank : plant_.tanks) levels.push_back(tank.initial_amount);
  for (const Run& run : schedule) {
    Step& step =
        sequence.steps.emplace_back(Step{run.mode, run.event, random_.next(), {}, run.amount, run.start});
    for (const TankAmount& draw : run.draws) levels[draw.tank] -= draw.amount;
    for (const TankAmount& fill : run.fills) {
      levels[fill.tank] += fill.amount;
      step.tanks.push_back(fill.tank);
    }
  }
  for (const int t : indices_of(levels)) {
    sequence.emptied[t] = levels[t] < plant_.tanks[t].capacity.min / 2 ? 1 : 0;
  }
  return sequence;
}

bool Moves::apply(int kind, Sequence& sequence) {
  static constexpr std::array moves{&Moves::trade_trains, &Moves::move_train,   &Moves::replace_train,
                                    &Moves::add_train,    &Moves::remove_train, &Moves::change_mode,
                                    &Moves::add_step,     &Moves::remove_step,  &Moves::shift_step,
                                    &Moves::change_tank,  &Moves::trade_tanks,  &Moves::change_ending};
  static_assert(moves.size() == kinds);
  sequence_ = &sequence;
  std::erase_if(steps(), [](const Step& step) { return step.amount == 0; });
  if (!(steps().empty() ? add_train() : (this->*moves[kind])())) return false;
  while (!steps().empty() && random_.chance(further_move)) (this->*moves[random_.below(kinds)])();
  std::erase_if(steps(),
                [&](const Step& step) { return step.event < 1 || step.event > plant_.event_points; });
  return true;
}

// In place of what the unit did at that event, whose tanks it takes over.
void Moves::put(int mode, int event) {
  const auto same = std::ranges::find_if(steps(), [&](const Step& step) {
    return step.event == event && unit_of(step) == plant_.modes[mode].unit;
  });
  if (same != steps().end()) {
    same->mode = mode;
  } else {
    steps().push_back({mode, event, random_.next()});
  }
}

// The step, the nearest that makes its feed and that takes its product, and so on; the first in time first.
std::vector<int> Moves::train_of(int s) const {
  std::vector<int> train{s};
  for (const int way : {-1, 1}) {
    for (int from = s; from >= 0 && count_of(train) < count_of(plant_.units);) {
      const Step& known = steps()[from];
      const Mode& mode = plant_.modes[known.mode];
      from = -1;
      for (const int other : indices_of(steps())) {
        const Step& step = steps()[other];
        const bool linked = way < 0 ? plant_.modes[step.mode].product == mode.feed
                                    : plant_.modes[step.mode].feed == mode.product;
        if (!linked || way * (step.event - known.event) <= 0) continue;
        if (from < 0 || way * (step.event - steps()[from].event) < 0) from = other;
      }
      if (from >= 0) train.insert(way < 0 ? train.begin() : train.end(), from);
    }
  }
  return train;
}

// -1 if the train does not pass the unit.
int Moves::partner_on(const std::vector<int>& train, int unit) const {
  const auto found = std::ranges::find(train, unit, [&](int s) { return unit_of(steps()[s]); });
  return found == train.end() ? -1 : *found;
}

// The tanks between the units stay with the places, unless they have no later draw.
bool Moves::trade_trains() {
  const std::vector<int> one = train_of(random_.below(count_of(steps())));
  const std::vector<int> other = train_of(random_.below(count_of(steps())));
  for (const int a : one) {
    const int b = partner_on(other, unit_of(steps()[a]));
    if (b < 0) continue;
    std::swap(steps()[a].event, steps()[b].event);
    std::swap(steps()[a].start, steps()[b].start);
    if (a != one.back()) std::swap(steps()[a].tanks, steps()[b].tanks);
  }
  return one != other;
}

// One train, or all from it to another, in reverse. The runs between close up.
bool Moves::move_train() {
  const std::vector<int> one = train_of(random_.below(count_of(steps())));
  const std::vector<int> other = train_of(random_.below(count_of(steps())));
  const bool reverses = random_.chance(0.3);
  const bool keeps_tanks = random_.chance(0.5);
  for (const int a : one) {
    const int unit = unit_of(steps()[a]);
    const int b = partner_on(other, unit);
    if (b < 0) continue;
    const int from = steps()[a].event;
    const int to = steps()[b].event;
    std::vector<Step*> row;
    for (Step& step : steps()) {
      if (unit_of(step) == unit && (step.event - from) * (step.event - to) <= 0) row.push_back(&step);
    }
    std::ranges::sort(row, {}, [&](const Step* step) { return std::abs(step->event - from); });
    const auto trade_places = [&](Step& first, Step& second) {
      std::swap(first.event, second.event);
      std::swap(first.start, second.start);
      if (a != one.back() && !keeps_tanks) std::swap(first.tanks, second.tanks);
    };
    const int count = count_of(row);
    for (const int k : reverses ? Indices(count / 2) : Indices(1, count)) {
      trade_places(*row[k], *row[reverses ? count - 1 - k : 0]);
    }
  }
  return one != other;
}

bool Moves::replace_train() {
  if (products_.empty()) return false;
  const std::vector<int> train = train_of(random_.below(count_of(steps())));
  for (const int k : upstream(random_.chance(0.5) ? dear_product() : any_of(products_))) {
    if (const int s = partner_on(train, plant_.modes[k].unit); s >= 0) steps()[s].mode = k;
  }
  return true;
}

// Of a product, or of a stock between the units.
bool Moves::add_train() {
  if (products_.empty()) return false;
  const Tank& tank = any_of(plant_.tanks);
  const bool clears = tank.initial_amount > 0 && !plant_.materials[tank.initial_material].makers.empty();
  const Route route = clears ? downstream(tank.initial_material) : upstream(any_of(products_));
  if (route.empty() || count_of(route) > plant_.event_points) return false;
  const int first =
      clears && random_.chance(0.7) ? 1 : random_.between(1, plant_.event_points + 1 - count_of(route));
  for (const int n : indices_of(route)) put(route[n], first + n);
  return true;
}

bool Moves::remove_train() {
  for (const int s : train_of(random_.below(count_of(steps())))) steps()[s].event = 0;
  std::erase_if(steps(), [](const Step& step) { return step.event == 0; });
  return true;
}

// A run gets its feed another way, or makes another product of it. Its train follows.
bool Moves::change_mode() {
  const int s = random_.below(count_of(steps()));
  const std::vector<int> train = train_of(s);
  const Mode& old = plant_.modes[steps()[s].mode];
  const bool same_product = random_.chance(0.5);
  const int mode =
      any_of(same_product ? plant_.materials[old.product].makers : plant_.materials[old.feed].consumers);
  if (std::exchange(steps()[s].mode, mode) == mode) return false;
  for (const int k :
       same_product ? upstream(plant_.modes[mode].feed) : downstream(plant_.modes[mode].product)) {
    if (const int other = partner_on(train, plant_.modes[k].unit); other >= 0) steps()[other].mode = k;
  }
  return true;
}

// A further run on the product of another, or for its feed.
bool Moves::add_step() {
  const Step& step = any_step();
  const Mode& mode = plant_.modes[step.mode];
  const bool later = random_.chance(0.6);
  const std::vector<int>& modes =
      later ? plant_.materials[mode.product].consumers : plant_.materials[mode.feed].makers;
  if (modes.empty()) return false;
  put(any_of(modes), step.event + (later ? 1 : -1) * random_.between(1, 3));
  return true;
}

bool Moves::remove_step() {
  steps().erase(steps().begin() + random_.below(count_of(steps())));
  return true;
}

// To the next event, in exchange for what its unit does there.
bool Moves::shift_step() {
  Step& step = any_step();
  const int event = step.event + (random_.chance(0.5) ? 1 : -1);
  for (Step& other : steps()) {
    if (other.event == event && unit_of(other) == unit_of(step)) other.event = step.event;
  }
  step.event = event;
  return true;
}

// A run gives up a tank, or takes one from the runs around it.
bool Moves::change_tank() {
  Step& step = any_step();
  const Material& product = plant_.materials[plant_.modes[step.mode].product];
  const int tank = any_of(product.tanks);
  if (std::erase(step.tanks, tank) > 0) return !step.tanks.empty();
  if (random_.chance(0.4)) step.tanks.clear();
  for (Step& other : steps()) {
    const bool rival = product.consumers.empty() || std::abs(other.event - step.event) == 1;
    if (rival && plant_.modes[other.mode].product != plant_.modes[step.mode].product) {
      std::erase(other.tanks, tank);
    }
  }
  step.tanks.push_back(tank);
  return true;
}

// Two tanks trade their duties for some events; or one goes to every other run of a unit.
bool Moves::trade_tanks() {
  const Step& some = any_step();
  const std::vector<int>& usable = plant_.materials[plant_.modes[some.mode].product].tanks;
  const int one = any_of(usable);
  const int other = any_of(usable);
  const int first = some.event;
  const int last = random_.chance(0.5) ? plant_.event_points : first + random_.below(4);
  for (Step& step : steps()) {
    if (step.event < first || step.event > last || unit_of(step) != unit_of(some)) continue;
    if (one == other) {
      std::erase(step.tanks, one);
      if ((step.event - first) % 2 == 0) step.tanks.push_back(one);
    }
    for (int& t : step.tanks) t = t == one ? other : (t == other ? one : t);
  }
  return true;
}

bool Moves::change_ending() {
  const int t = any_of(plant_.materials[plant_.modes[any_step().mode].feed].tanks);
  sequence_->emptied[t] = sequence_->emptied[t] == 0 ? 1 : 0;
  return plant_.tanks[t].capacity.min > 0;
}

}  // namespace bough::lube
