// A change to a take that comes with the same change to its slug's volume leaves the line beyond that depot
// as it was. Most moves are of that kind.
#include "bough/formulations/pipeline/heuristic_moves.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace bough::pipeline {
namespace {

// How often to draw for a slug of some kind before giving up.
constexpr int slug_draws = 12;
// Amounts and shifts in time are spread evenly over this many halvings.
constexpr int amount_scales = 6;

}  // namespace

Moves::Moves(const Plant& plant, Random& random)
    : plant_(plant), random_(random), wanted_(plant.products.size()) {
  for (const Tank& tank : plant.tanks) wanted_[tank.product] += std::max(0.0, tank.need());
  double total = 0;
  for (const int p : indices_of(wanted_)) {
    const Storage& tank = plant.refinery[p];
    const double excess = tank.initial + plant.produced(p, plant.horizon) - tank.level.max;
    total += wanted_[p] = std::max(excess, std::min(wanted_[p], plant.supply(p)));
  }
  volume_ = std::clamp(total / plant.runs, plant.largest_slug() / 20, plant.largest_slug());
}

// The next run is of a product that is far behind its share, or whose tank is about to overflow.
Encoding Moves::first() {
  Encoding encoding{.timings = std::vector<Encoding::Timing>(plant_.runs),
                    .takes = Grid<2, double>(plant_.slugs.size(), plant_.depots.size())};
  std::vector<double> injected(wanted_.size());
  for (const int k : Indices(plant_.runs)) {
    const double time = encoding.timings[k].wanted_start = plant_.sample_weight() * k;
    const int ahead = product_of(encoding, plant_.slug_of(k) - 1);
    int best = ahead;
    double best_urgency = -infinity;
    for (const int p : indices_of(wanted_)) {
      const Storage& tank = plant_.refinery[p];
      const double stock = tank.initial + plant_.produced(p, time + plant_.sample_weight()) - injected[p];
      const double behind = wanted_[p] * (k + 1) / plant_.runs - injected[p];
      const double lacking = std::max(0.0, volume_ + tank.level.min - stock);
      const double urgency = std::max(behind, stock - tank.level.max) - lacking + volume_ * random_.uniform();
      if (plant_.interfaces(ahead, p).forbidden || urgency <= best_urgency) continue;
      best = p;
      best_urgency = urgency;
    }
    encoding.runs.push_back({best, volume_});
    injected[best] += volume_;
  }
  return encoding;
}

bool Moves::apply(int kind, Encoding& encoding) {
  // Each move stands here as often as it is to be drawn.
  static constexpr std::array moves{
      &Moves::resize_run,  &Moves::shift_volume, &Moves::shift_volume, &Moves::change_take,
      &Moves::change_take, &Moves::change_take,  &Moves::redirect,     &Moves::change_giver,
      &Moves::mend_tank,   &Moves::mend_tank,    &Moves::retime,       &Moves::retime,
      &Moves::move_runs,   &Moves::move_runs,    &Moves::trade_runs,   &Moves::change_product,
      &Moves::add_run,     &Moves::remove_run,   &Moves::replace_run,  &Moves::replace_run};
  static_assert(moves.size() == kinds);
  if (encoding.runs.empty()) {
    return (random_.chance(0.5) ? add_run(encoding) : retime(encoding)) && allowed(encoding);
  }
  return (this->*moves[kind])(encoding) && allowed(encoding);
}

int Moves::product_of(const Encoding& encoding, int slug) const {
  return slug < plant_.old_slugs() ? plant_.fill[slug].product
                                   : encoding.runs[slug - plant_.old_slugs()].product;
}

// Another of so many places, and mostly a close one.
int Moves::near(int place, int count) {
  constexpr int close = 3;
  const int reach = random_.chance(0.7) ? close : count;
  return random_.between(std::max(0, place - reach), std::min(count - 1, place + reach));
}

// These two return -1 if they find none.
int Moves::any_slug_of(const Encoding& encoding, int product) {
  int found = -1;
  int seen = 0;
  for (const int i : Indices(plant_.slug_of(count_of(encoding.runs)))) {
    if (product_of(encoding, i) == product && random_.below(++seen) == 0) found = i;
  }
  return found;
}

int Moves::any_giver(const Encoding& encoding, int& depot) {
  for (int draw = 0; draw < slug_draws; ++draw) {
    const int i = random_.below(plant_.slug_of(count_of(encoding.runs)));
    depot = random_.below(plant_.depots.size());
    if (encoding.takes(i, depot) > 0) return i;
  }
  return -1;
}

double Moves::any_amount() { return random_.uniform() * std::ldexp(volume_, -random_.below(amount_scales)); }

double Moves::any_part(double whole) { return random_.chance(0.4) ? whole : std::min(whole, any_amount()); }

bool Moves::allowed(const Encoding& encoding) const {
  int ahead = plant_.fill.back().product;
  return std::ranges::none_of(encoding.runs, [&](const Encoding::Injection& run) {
    return plant_.interfaces(std::exchange(ahead, run.product), run.product).forbidden;
  });
}

// Runs move with their takes, and the timings stay in their places.
void Moves::swap_runs(Encoding& encoding, int a, int b) const {
  std::swap(encoding.runs[a], encoding.runs[b]);
  for (const int j : indices_of(plant_.depots)) {
    std::swap(encoding.takes(plant_.slug_of(a), j), encoding.takes(plant_.slug_of(b), j));
  }
}

void Moves::rotate(Encoding& encoding, int first, int middle, int end) const {
  std::rotate(encoding.runs.begin() + first, encoding.runs.begin() + middle, encoding.runs.begin() + end);
  double* const takes = &encoding.takes(0, 0);
  const auto row = [&](int run) {
    return takes + static_cast<std::ptrdiff_t>(plant_.slug_of(run)) * plant_.depots.size();
  };
  std::rotate(row(first), row(middle), row(end));
}

bool Moves::insert(Encoding& encoding, int place, Encoding::Injection run) const {
  const int count = count_of(encoding.runs);
  if (count == plant_.runs) return false;
  encoding.runs.push_back(run);
  for (const int j : indices_of(plant_.depots)) encoding.takes(plant_.slug_of(count), j) = 0;
  rotate(encoding, place, count, count + 1);
  const auto timings = encoding.timings.begin();
  std::copy_backward(timings + place, timings + count, timings + count + 1);
  return true;
}

// Moves a share of a run's volume and takes to another run.
void Moves::pour(Encoding& encoding, int from, int to, double share) const {
  const auto move = [share](double& giver, double& taker) {
    taker += share * giver;
    giver -= share * giver;
  };
  move(encoding.runs[from].volume, encoding.runs[to].volume);
  for (const int j : indices_of(plant_.depots)) {
    move(encoding.takes(plant_.slug_of(from), j), encoding.takes(plant_.slug_of(to), j));
  }
}

bool Moves::resize_run(Encoding& encoding) {
  encoding.runs[any_run(encoding)].volume += random_.chance(0.5) ? any_amount() : -any_amount();
  return true;
}

bool Moves::shift_volume(Encoding& encoding) {
  const int from = any_run(encoding);
  const int to = near(from, count_of(encoding.runs));
  const double spare = encoding.runs[from].volume - plant_.smallest_slug();
  if (from == to || spare <= 0) return false;
  const double amount = any_part(spare);
  if (encoding.runs[from].product == encoding.runs[to].product) {
    pour(encoding, from, to, amount / encoding.runs[from].volume);
  } else {
    encoding.runs[from].volume -= amount;
    encoding.runs[to].volume += amount;
  }
  return true;
}

// What is taken is pumped with the slug itself, with another one, or not at all.
bool Moves::change_take(Encoding& encoding) {
  int depot = random_.below(plant_.depots.size());
  const bool more = random_.chance(0.5);
  const int i = more ? random_.below(plant_.slug_of(count_of(encoding.runs))) : any_giver(encoding, depot);
  if (i < 0 || plant_.tank_of(depot, product_of(encoding, i)) < 0) return false;
  const double change = more ? any_amount() : -any_part(encoding.takes(i, depot));
  encoding.takes(i, depot) += change;
  if (random_.chance(0.25)) return true;
  const bool own = i >= plant_.old_slugs() && random_.chance(0.7);
  encoding.runs[own ? i - plant_.old_slugs() : any_run(encoding)].volume += change;
  return true;
}

// To another depot.
bool Moves::redirect(Encoding& encoding) {
  int from = 0;
  const int i = any_giver(encoding, from);
  const int to = near(from, plant_.depots.size());
  if (i < 0 || to == from || plant_.tank_of(to, product_of(encoding, i)) < 0) return false;
  const double amount = any_part(encoding.takes(i, from));
  encoding.takes(i, from) -= amount;
  encoding.takes(i, to) += amount;
  return true;
}

// A depot gets it from another slug, mostly of the same product.
bool Moves::change_giver(Encoding& encoding) {
  int depot = 0;
  const int from = any_giver(encoding, depot);
  if (from < 0) return false;
  const int to = random_.chance(0.7) ? any_slug_of(encoding, product_of(encoding, from))
                                     : near(from, plant_.slug_of(count_of(encoding.runs)));
  if (to == from) return false;
  const double amount = any_part(encoding.takes(from, depot));
  const bool pumped = random_.chance(0.8);
  for (const auto& [i, change] : {std::pair{from, -amount}, std::pair{to, amount}}) {
    encoding.takes(i, depot) += change;
    if (pumped && i >= plant_.old_slugs()) encoding.runs[i - plant_.old_slugs()].volume += change;
  }
  return true;
}

// A tank that lacks product gets it from a larger slug, a new one, or the takes of a depot upstream. One that
// has too much has a smaller slug come, or leaves it to such a depot.
bool Moves::mend_tank(Encoding& encoding) {
  if (encoding.faults.empty()) return change_take(encoding);
  const auto [t, lack] = encoding.faults[random_.below(count_of(encoding.faults))];
  const Tank& tank = plant_.tanks[t];
  const double change = std::copysign(any_part(std::abs(lack)), lack);
  int i = any_slug_of(encoding, tank.product);
  if (lack > 0 && (i < 0 || random_.chance(0.2))) {
    if (count_of(encoding.runs) == plant_.runs && !remove_run(encoding)) return false;
    const int place = random_.below(count_of(encoding.runs) + 1);
    insert(encoding, place, {tank.product, 0});
    i = plant_.slug_of(place);
  }
  if (i < 0) return false;
  encoding.takes(i, tank.depot) += change;
  if (tank.depot > 0 && random_.chance(0.4)) {
    const int upstream = random_.below(tank.depot);
    encoding.takes(i, upstream) -= change;
    if (random_.chance(0.5)) return true;
    // That depot draws on another slug instead.
    i = any_slug_of(encoding, tank.product);
    encoding.takes(i, upstream) += change;
  }
  const int run = i >= plant_.old_slugs() ? i - plant_.old_slugs() : any_run(encoding);
  encoding.runs[run].volume += change;
  return true;
}

bool Moves::retime(Encoding& encoding) {
  const int k = random_.below(plant_.runs);
  Encoding::Timing& timing = encoding.timings[k];
  const double draw = random_.uniform();
  if (draw < 0.2 && plant_.rate.min < plant_.rate.max) {
    timing.slowness = std::clamp(random_.uniform(-1, 1.5), 0.0, 1.0);
  } else if (draw < 0.4) {
    // It and some runs before it go as early as they can.
    const int first = std::min(k, near(k, plant_.runs));
    for (const int run : Indices(first, k + 1)) encoding.timings[run].wanted_start = 0;
  } else if (draw < 0.6 && !plant_.peaks.empty()) {
    const auto distance = [&](const Peak& peak) { return std::abs(peak.end - timing.start); };
    timing.wanted_start = std::ranges::min(plant_.peaks, {}, distance).end;
  } else {
    const double shift = std::ldexp(plant_.horizon / 4, -random_.below(2 * amount_scales));
    timing.wanted_start = timing.start + random_.uniform(-1, 1) * shift;
  }
  return true;
}

// One run, or a few in a row.
bool Moves::move_runs(Encoding& encoding) {
  const int count = count_of(encoding.runs);
  int first = any_run(encoding);
  int end = first + 1;
  const int product = encoding.runs[first].product;
  if (random_.chance(0.6)) {
    while (first > 0 && encoding.runs[first - 1].product == product) --first;
    while (end < count && encoding.runs[end].product == product) ++end;
  }
  if (random_.chance(0.3)) end = std::min(count, end + random_.between(1, 3));
  const int place = near(random_.chance(0.5) ? first : end, count + 1);
  if (place >= first && place <= end) return false;
  place < first ? rotate(encoding, place, first, end) : rotate(encoding, first, end, place);
  return true;
}

bool Moves::trade_runs(Encoding& encoding) {
  const int a = any_run(encoding);
  const int b = near(a, count_of(encoding.runs));
  swap_runs(encoding, a, b);
  return a != b;
}

bool Moves::change_product(Encoding& encoding) {
  const int k = any_run(encoding);
  const int product = random_.chance(0.5) ? random_.below(plant_.products.size())
                                          : encoding.runs[near(k, count_of(encoding.runs))].product;
  return std::exchange(encoding.runs[k].product, product) != product;
}

// A part of another run, next to it or elsewhere, or else a small one of any product.
bool Moves::add_run(Encoding& encoding) {
  const int count = count_of(encoding.runs);
  if (count == 0 || random_.chance(0.3)) {
    return insert(encoding, random_.below(count + 1),
                  {random_.below(plant_.products.size()), random_.chance(0.5) ? 0 : any_amount()});
  }
  const int from = any_run(encoding);
  const int place = random_.chance(0.6) ? from + random_.below(2) : near(from, count + 1);
  const double volume = encoding.runs[from].volume;
  if (volume <= 0 || !insert(encoding, place, {encoding.runs[from].product, 0})) return false;
  const double share = random_.chance(0.5) ? random_.uniform() : plant_.smallest_slug() / volume;
  pour(encoding, from + (place <= from ? 1 : 0), place, share);
  return true;
}

// Mostly, another run of its product takes it over.
bool Moves::remove_run(Encoding& encoding) {
  const int count = count_of(encoding.runs);
  const int k = any_run(encoding);
  const int product = encoding.runs[k].product;
  int heir = k + (random_.chance(0.5) ? 1 : -1);
  if (heir < 0 || heir == count || encoding.runs[heir].product != product) {
    heir = any_slug_of(encoding, product) - plant_.old_slugs();
  }
  if (heir >= 0 && heir != k && random_.chance(0.8)) pour(encoding, k, heir, 1);
  rotate(encoding, k, k + 1, count);
  encoding.runs.pop_back();
  const auto timings = encoding.timings.begin();
  if (k + 1 < count && heir == k + 1) timings[k + 1] = timings[k];
  std::copy(timings + k + 1, timings + count, timings + k);
  return true;
}

bool Moves::replace_run(Encoding& encoding) { return remove_run(encoding) && add_run(encoding); }

}  // namespace bough::pipeline
