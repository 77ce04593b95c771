// The units are pooled: a binary says only whether a tank charges at an event. That leaves a small model
// without the units' symmetry, whose optimum is about the root bound of `tight`.
#include "bough/formulations/crude/bound_totals.hpp"

#include <algorithm>
#include <cmath>

#include "bough/formulations/common/planner.hpp"
#include "bough/formulations/crude/variables.hpp"
#include "bough/solver/model/builder.hpp"
#include "bough/solver/search/search.hpp"

namespace bough::crude {
namespace {

class Pooled {
 public:
  explicit Pooled(const Plant& plant)
      : plant_(plant),
        events_(1, plant.event_points + 1),
        flow_(count_of(plant.arcs), plant.event_points + 1),
        charging_(plant.event_points + 1) {}

  Model build() && {
    for (const int a : indices_of(plant_.arcs)) {
      if (plant_.arcs[a].stage == Stage::charge) continue;
      for (const int n : events_) flow_(a, n) = model_.continuous({"B"}, 0, largest_volume(plant_, a));
    }
    add_vessels();
    for (const int i : plant_.storage_tanks()) add_storage_tank(plant_.tanks[i], plant_.inventory_cost(i));
    for (const int j : plant_.charging_tanks()) add_charging_tank(plant_.tanks[j], plant_.inventory_cost(j));
    const int units = count_of(plant_.units);
    // As in `tight`, each unit's first charge can be taken to be at event 1.
    for (const int n : events_) model_.add({"units"}, between(n == 1 ? units : 0, charging_[n], units));
    model_.minimise(cost_ - plant_.costs.changeover * units);
    return std::move(model_).build();
  }

 private:
  LinearSum volume(const std::vector<int>& arcs, int n) const {
    return sum(arcs, [&](int a) { return flow_(a, n); });
  }

  // Each vessel unloads as early and as fast as the berth allows.
  void add_vessels() {
    double free = 0;
    for (const Vessel& vessel : plant_.vessels) {
      model_.add({"cargo"}, sum(events_, [&](int n) { return volume(vessel.out, n); }) == vessel.volume);
      const double dock = std::max(free, vessel.arrival);
      free = dock + vessel.volume / plant_.transfer_rate;
      cost_ += plant_.costs.sea_waiting * (dock - vessel.arrival) + plant_.costs.unloading * (free - dock);
    }
  }

  // The levels from event 0 on.
  std::vector<LinearSum> add_levels(const Tank& tank, double inventory_cost) {
    std::vector<LinearSum> levels{tank.initial_volume};
    while (count_of(levels) <= plant_.event_points) {
      levels.emplace_back(model_.continuous({"V"}, tank.capacity.min, tank.capacity.max));
    }
    for (const LinearSum& level : levels) cost_ += inventory_cost * plant_.horizon / count_of(levels) * level;
    return levels;
  }

  void add_storage_tank(const Tank& tank, double inventory_cost) {
    const std::vector<LinearSum> V = add_levels(tank, inventory_cost);
    for (const int n : events_) {
      model_.add({"balance"}, V[n] == V[n - 1] + volume(tank.in, n) - volume(tank.out, n));
    }
  }

  void add_charging_tank(const Tank& tank, double inventory_cost) {
    const std::vector<LinearSum> V = add_levels(tank, inventory_cost);
    const double largest = largest_volume(plant_, tank.out.front());
    const double first = std::min(largest, tank.initial_stock());
    LinearSum delivered;
    LinearSum later_charges;
    for (const int n : events_) {
      const Var charges = model_.binary({"charges"});
      const Var charged = model_.continuous({"charged"});
      const LinearSum filled = volume(tank.in, n);
      const double room = n == 1 ? tank.capacity.max - tank.initial_volume : tank.room();
      model_.add({"balance"}, V[n] == V[n - 1] + filled - charged);
      model_.add({"most_volume"}, charged <= (n == 1 ? first : largest) * charges);
      model_.add({"fill_when_free"}, filled <= room * (1 - charges));
      model_.add({"charge_from_stock"}, charged <= V[n - 1] - tank.capacity.min);
      model_.add({"fill_into_room"}, filled <= tank.capacity.max - V[n - 1]);
      delivered += charged;
      if (n > 1) later_charges += charges;
      charging_[n] += charges;
      cost_ += plant_.costs.changeover * charges;
    }
    model_.add({"demand"}, delivered == tank.demand);
    if (largest <= 0) return;
    model_.add({"least_later_charges"},
               later_charges >= std::ceil((tank.demand - first) / largest - tolerance::integrality));
  }

  const Plant& plant_;
  const Indices events_;
  ModelBuilder model_{"totals"};
  Grid<2> flow_;                     // (arc, event), but for the charges
  std::vector<LinearSum> charging_;  // by event: the number of tanks that do
  LinearSum cost_;
};

}  // namespace

std::optional<double> bound_of_totals(const Plant& plant, Meter& meter) {
  const Model model = Pooled(plant).build();
  require_solvable(model, {});
  return bound_by_search(model, {}, meter);
}

}  // namespace bough::crude
