// The rolling horizon over events that are tied to time.
#include <algorithm>

#include "bough/formulations/shipping/family.hpp"
#include "bough/formulations/shipping/variables.hpp"
#include "bough/heuristics/rolling_horizon.hpp"

namespace bough::shipping {
namespace {

// The share of all ordered volume that must have started to be lifted by `time`.
double share_started(const Plant& plant, double time) {
  double started = 0;
  double total = 0;
  for (const Order& order : plant.orders) {
    started += order.latest_start() <= time ? order.amount : 0;
    total += order.amount;
  }
  return started / total;
}

// Spreads the events over the ordered volume, and keeps each order from those beyond its due date. The early
// events then have to serve the early orders, which the LP of the later ones would not insist on. Each call
// allows one more event of slack. It is dear, so it only stands in until there is a schedule.
Again roll(const Plant& plant, const Variables& v, HeuristicContext& context) {
  constexpr int most_slack = 3;
  if (context.incumbent()) return Again::never;
  const int slack = context.call() + 1;
  Model model = context.model();
  for (const int o : indices_of(plant.orders)) {
    const double share = share_started(plant, plant.orders[o].due);
    const int events = std::max(v.liftings[o].most_parcels, static_cast<int>(share * v.events) + slack);
    for (const int n : Indices(events, v.events)) {
      for (const int p : indices_of(plant.tanks)) model.fix(v.z1(o, p, n), 0);
    }
  }
  roll_horizon(context, model, {});
  return slack < most_slack ? Again::yes : Again::never;
}

}  // namespace

std::vector<Family::Heuristic> heuristic_names() {
  return {{"shipping-annealing", "anneals the tank and run of each parcel over a forward simulation"},
          {"shipping-rolling", "ties events to time, and decides a few of them at a time"}};
}

std::vector<HeuristicInfo> make_heuristics(const Plant& plant, const Variables& v) {
  const auto rolling = [&](HeuristicContext& context) { return roll(plant, v, context); };
  return {heuristic_names()[1].with(Needs::relaxation, rolling)};
}

}  // namespace bough::shipping
