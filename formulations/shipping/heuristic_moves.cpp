// The neighbourhood of an encoding. A lot is all the picks that share a tank and a run.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "bough/formulations/shipping/heuristic_encoding.hpp"
#include "bough/solver/model/linear.hpp"

namespace bough::shipping {
namespace {

// How often to draw for a pick of some kind before giving up.
constexpr int draws = 12;
// Encodings are roughly in time order, so the picks within this many places are the likely partners.
constexpr int near_picks = 12;
// The chance that a move begins at a fault, if there is one.
constexpr double focus = 0.8;
// The share of an order below which a parcel is not worth having, where nothing else sets a least size.
constexpr double least_share = 1e-3;

double demand_on(const Encoding& encoding, int tank, int run) {
  double demand = 0;
  for (const Pick& pick : encoding) demand += pick.tank == tank && pick.run == run ? pick.amount : 0;
  return demand;
}

// The picks of the order that pick k belongs to: the first, and the one after the last.
std::pair<int, int> siblings(const Encoding& encoding, int k) {
  int first = k;
  int last = k + 1;
  while (first > 0 && encoding[first - 1].order == encoding[k].order) --first;
  while (last < count_of(encoding) && encoding[last].order == encoding[k].order) ++last;
  return {first, last};
}

Range size_of(const Plant& plant, const Pick& pick) {
  const Order& order = plant.orders[pick.order];
  const Range size = order.parcel(plant.tanks[pick.tank]);
  return {std::max(size.min, least_share * order.amount), size.max};
}

}  // namespace

Moves::Moves(const Plant& plant, const std::vector<Lifting>& liftings, Random& random)
    : plant_(plant), liftings_(liftings), random_(random), usable_(plant.orders.size() * plant.tanks.size()) {
  for (const int o : indices_of(plant.orders)) {
    for (const int p : liftings[o].tanks) usable_[o * plant.tanks.size() + p] = 1;
  }
}

Encoding Moves::first_encoding() {
  std::vector<int> orders(plant_.orders.size());
  std::iota(orders.begin(), orders.end(), 0);
  std::ranges::stable_sort(orders, {}, [&](int o) { return plant_.orders[o].latest_start(); });
  Encoding encoding;
  for (const int o : orders) {
    const Order& order = plant_.orders[o];
    std::vector<int> tanks = liftings_[o].tanks;
    const int parcels = liftings_[o].fewest_parcels;
    if (count_of(tanks) < parcels || order.release > order.latest_start() + tolerance::zero) return {};
    random_.shuffle(tanks);
    for (const int k : Indices(parcels)) {
      encoding.push_back({o, order.product, tanks[k], count_of(encoding) + 1, order.amount / parcels});
    }
  }
  return encoding;
}

bool Moves::apply(int kind, Encoding& encoding) {
  // Each move stands here as often as it is to be drawn.
  static constexpr std::array moves{
      &Moves::move_pick,    &Moves::move_pick,  &Moves::move_pick,  &Moves::move_pick,
      &Moves::move_pick,    &Moves::move_lot,   &Moves::move_lot,   &Moves::move_lot,
      &Moves::move_run,     &Moves::swap_picks, &Moves::swap_tanks, &Moves::shift_amount,
      &Moves::shift_amount, &Moves::split_pick, &Moves::split_pick, &Moves::merge_picks};
  static_assert(moves.size() == kinds);
  return (this->*moves[kind])(encoding) && allowed(encoding);
}

bool Moves::allowed(const Encoding& encoding) const {
  const int count = count_of(encoding);
  for (int k = 0; k < count; ++k) {
    const Pick& pick = encoding[k];
    if (usable_[pick.order * plant_.tanks.size() + pick.tank] == 0) return false;
    if (pick.run == 0 && plant_.tanks[pick.tank].initial_product != pick.product) return false;
    if (pick.amount < plant_.tanks[pick.tank].capacity.min - tolerance::zero) return false;
    for (int j = k + 1; j < count && encoding[j].order == pick.order; ++j) {
      if (encoding[j].tank == pick.tank) return false;
    }
  }
  return true;
}

// Mostly one that is blamed, or one near it.
int Moves::any_index(const Encoding& encoding) {
  const int count = count_of(encoding);
  const int start = random_.below(count);
  if (!random_.chance(focus)) return start;
  const int blamed = static_cast<int>(std::ranges::count(encoding, true, &Pick::blamed));
  if (blamed == 0) return start;
  int k = 0;
  for (int skipped = random_.below(blamed); !encoding[k].blamed || skipped-- > 0;) ++k;
  return random_.chance(0.4) ? k : std::clamp(k + random_.between(-near_picks, near_picks / 2), 0, count - 1);
}

// These three return -1 if they find none.
int Moves::any_pick(const Encoding& encoding, int like) {
  const int reach = random_.chance(0.8) ? near_picks : count_of(encoding);
  for (int draw = 0; draw < draws; ++draw) {
    const int k = random_.between(std::max(0, like - reach), std::min(count_of(encoding) - 1, like + reach));
    if (k != like && encoding[k].product == encoding[like].product) return k;
  }
  return -1;
}

int Moves::any_split_pick(const Encoding& encoding) {
  for (int draw = 0; draw < draws; ++draw) {
    if (const int k = any_index(encoding); !liftings_[encoding[k].order].whole()) return k;
  }
  return -1;
}

int Moves::any_sibling(const Encoding& encoding, int k) {
  if (k < 0) return -1;
  const auto [first, last] = siblings(encoding, k);
  if (last - first == 1) return -1;
  const int other = first + random_.below(last - first - 1);
  return other < k ? other : other + 1;
}

int Moves::any_tank(const Pick& pick) {
  const std::vector<int>& tanks = liftings_[pick.order].tanks;
  return tanks[random_.below(count_of(tanks))];
}

// Makes room for a new run, mostly close to the run `near`, and returns its number.
int Moves::open_run(Encoding& encoding, int near) {
  const int around =
      random_.chance(0.7) ? near + random_.between(-2, 2) : encoding[random_.below(count_of(encoding))].run;
  const int run = std::max(1, around + random_.below(2));
  for (Pick& pick : encoding) pick.run += pick.run >= run ? 1 : 0;
  return run;
}

// Somewhere for pick k to go: another's lot, another's run, another tank in its own run, or a new run.
Moves::Place Moves::any_place(Encoding& encoding, int k) {
  const Pick& pick = encoding[k];
  const int kind = random_.below(8);
  if (kind == 0) return {any_tank(pick), 0};
  if (kind == 1) return {any_tank(pick), pick.run};
  const int other = kind < 7 ? any_pick(encoding, k) : -1;
  if (other < 0) return {random_.chance(0.5) ? pick.tank : any_tank(pick), open_run(encoding, pick.run)};
  if (kind == 2) return {pick.tank, encoding[other].run};
  return {kind < 5 ? any_tank(pick) : encoding[other].tank, encoding[other].run};
}

// Moves as much of `amount` as the parcel sizes allow, the other way if it is negative.
bool Moves::shift(Pick& from, Pick& to, double amount) const {
  const Range giving = size_of(plant_, from);
  const Range taking = size_of(plant_, to);
  const double least = std::max(from.amount - giving.max, taking.min - to.amount);
  const double most = std::min(from.amount - giving.min, taking.max - to.amount);
  if (least > most) return false;
  amount = std::clamp(amount, least, most);
  from.amount -= amount;
  to.amount += amount;
  return true;
}

// A tank changes product only when it is exactly empty, which no random amount achieves: lets a split order
// take up the slack.
void Moves::drain_initial_stock(Encoding& encoding, int tank) {
  for (const int k : indices_of(encoding)) {
    if (encoding[k].tank != tank || encoding[k].run != 0) continue;
    if (const int other = any_sibling(encoding, k); other >= 0) {
      shift(encoding[other], encoding[k], plant_.tanks[tank].initial_amount - demand_on(encoding, tank, 0));
      return;
    }
  }
}

bool Moves::move_pick(Encoding& encoding) {
  int k = random_.chance(0.3) ? any_split_pick(encoding) : -1;
  if (k < 0) k = any_index(encoding);
  const Place to = any_place(encoding, k);
  const Place from{std::exchange(encoding[k].tank, to.tank), std::exchange(encoding[k].run, to.run)};
  if (from.tank == to.tank && from.run == to.run) return false;
  if (to.run == 0 && random_.chance(0.5)) drain_initial_stock(encoding, to.tank);
  if (from.run == 0 && random_.chance(0.5)) drain_initial_stock(encoding, from.tank);
  return true;
}

bool Moves::move_lot(Encoding& encoding) {
  const int k = any_index(encoding);
  const Place to = any_place(encoding, k);
  const Place from{encoding[k].tank, encoding[k].run};
  for (Pick& pick : encoding) {
    if (pick.tank != from.tank || pick.run != from.run) continue;
    pick.tank = to.tank;
    pick.run = to.run;
  }
  return from.tank != to.tank || from.run != to.run;
}

// To another place in the sequence, or into another run of its product.
bool Moves::move_run(Encoding& encoding) {
  const int k = any_index(encoding);
  if (encoding[k].run == 0) return false;
  const int other = random_.chance(0.3) ? any_pick(encoding, k) : -1;
  const int to = other < 0 ? open_run(encoding, encoding[k].run) : encoding[other].run;
  const int from = encoding[k].run;
  for (Pick& pick : encoding) pick.run = pick.run == from ? to : pick.run;
  return from != to;
}

bool Moves::swap_picks(Encoding& encoding) {
  const int k = any_index(encoding);
  const int other = any_pick(encoding, k);
  if (other < 0) return false;
  std::swap(encoding[k].run, encoding[other].run);
  // Two picks of one order may also change turns, which their runs leave open when they are equal.
  if (encoding[k].order == encoding[other].order && random_.chance(0.5)) {
    std::swap(encoding[k].amount, encoding[other].amount);
  }
  std::swap(encoding[k].tank, encoding[other].tank);
  return true;
}

// Two tanks trade their duties from one run on, or over a few runs.
bool Moves::swap_tanks(Encoding& encoding) {
  const Pick& some = encoding[any_index(encoding)];
  const int one = some.tank;
  const int other = any_tank(some);
  const int first = some.run;
  const int span = random_.chance(0.5) ? count_of(encoding) : random_.below(4);
  for (Pick& pick : encoding) {
    if (pick.run < first || pick.run > first + span) continue;
    if (pick.tank == one || pick.tank == other) pick.tank = one + other - pick.tank;
  }
  return one != other;
}

// Between two picks of an order: to leave a tank empty, to fill it, or by a random amount of any scale.
bool Moves::shift_amount(Encoding& encoding) {
  const int k = any_split_pick(encoding);
  const int other = any_sibling(encoding, k);
  if (other < 0) return false;
  Pick& pick = encoding[k];
  const int kind = random_.below(4);
  double amount = pick.spare;
  if (kind == 1) {
    amount = plant_.tanks[pick.tank].capacity.max - demand_on(encoding, pick.tank, pick.run);
  } else if (kind > 1 || std::abs(amount) < tolerance::zero) {
    const double scale = random_.uniform();
    amount = plant_.orders[pick.order].amount * scale * scale * scale * random_.uniform();
  }
  return shift(encoding[other], pick, amount);
}

bool Moves::split_pick(Encoding& encoding) {
  const int k = any_split_pick(encoding);
  if (k < 0) return false;
  const auto [first, last] = siblings(encoding, k);
  if (last - first == liftings_[encoding[k].order].most_parcels) return false;
  const Place place = any_place(encoding, k);
  Pick& pick = encoding[k];
  Pick part{pick.order, pick.product, place.tank, place.run, 0};
  double amount = random_.uniform(0, pick.amount);
  if (place.run == 0) {
    amount = plant_.tanks[place.tank].initial_amount - demand_on(encoding, place.tank, 0);
  } else if (pick.spare < 0) {
    amount = -pick.spare;
  }
  if (!shift(pick, part, amount)) return false;
  encoding.insert(encoding.begin() + k + random_.below(2), part);
  return true;
}

bool Moves::merge_picks(Encoding& encoding) {
  const int k = any_split_pick(encoding);
  const int other = any_sibling(encoding, k);
  if (other < 0) return false;
  const auto [first, last] = siblings(encoding, k);
  if (last - first == liftings_[encoding[k].order].fewest_parcels) return false;
  encoding[other].amount += encoding[k].amount;
  // What the tank cannot hold goes to a third pick.
  for (int j = first; j < last; ++j) {
    if (j != k && j != other) shift(encoding[other], encoding[j], 0);
  }
  encoding.erase(encoding.begin() + k);
  return true;
}

}  // namespace bough::shipping
