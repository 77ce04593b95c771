#include "bough/formulations/lube/bound_totals.hpp"

#include "bough/formulations/common/planner.hpp"
#include "bough/formulations/lube/variables.hpp"
#include "bough/solver/model/builder.hpp"

namespace bough::lube {

std::optional<double> bound_of_totals(const Plant& plant, Meter& meter) {
  ModelBuilder model("totals");
  std::vector<LinearSum> made(plant.materials.size());
  std::vector<LinearSum> consumed(plant.materials.size());
  for (const Unit& unit : plant.units) {
    LinearSum hours;
    LinearSum runs;
    for (const int k : unit.modes) {
      const Mode& mode = plant.modes[k];
      const double largest = largest_feed(plant, k);
      if (largest <= 0) continue;
      const Var feed = model.continuous({"feed"}, 0, plant.event_points * largest);
      consumed[mode.feed] += feed;
      made[mode.product] += mode.yield * feed;
      hours += feed / mode.feed_rate.max;
      runs += feed / largest;
    }
    model.add({"hours"}, hours <= plant.horizon);
    model.add({"runs"}, runs <= plant.event_points);
  }
  std::vector<LinearSum> left(plant.materials.size());
  for (const Tank& tank : plant.tanks) {
    LinearSum content;
    for (const int m : tank.materials) {
      const Var part = model.continuous({"left"}, 0, tank.capacity.max);
      left[m] += part;
      content += part;
    }
    model.add({"room"}, content <= tank.capacity.max);
  }
  LinearSum profit;
  for (const int m : indices_of(plant.materials)) {
    const Material& material = plant.materials[m];
    model.add({"balance"}, material.stock + made[m] - consumed[m] == left[m]);
    model.add({"demand"}, material.stock + made[m] >= material.demand);
    profit += material.price * made[m];
  }
  model.maximise(profit);
  return bound_of(std::move(model).build(), meter);
}

}  // namespace bough::lube
