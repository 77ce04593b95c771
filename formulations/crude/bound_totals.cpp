#include "bough/formulations/crude/bound_totals.hpp"

#include <cmath>

#include "bough/formulations/common/planner.hpp"
#include "bough/formulations/crude/variables.hpp"
#include "bough/solver/model/builder.hpp"

namespace bough::crude {

std::optional<double> bound_of_totals(const Plant& plant, Meter& meter) {
  ModelBuilder model("totals");
  const Variables v = make_variables(model, plant);
  add_balances(model, plant, v);
  for (const int j : plant.charging_tanks()) {
    const Tank& tank = plant.tanks[j];
    const double largest = largest_volume(plant, tank.out.front());
    for (const int n : v.events()) {
      model.add({"charge_from_stock"}, v.volume(tank.out, n) <= v.V(j, n - 1) - tank.capacity.min);
      for (const int a : tank.out) model.add({"most_volume"}, v.B(a, n) <= largest * v.x(a, n));
    }
    if (largest <= 0) continue;
    const LinearSum charges = sum(v.events(), [&](int n) { return v.active(tank.out, n); });
    model.add({"least_charges"}, charges >= std::ceil(tank.demand / largest - tolerance::integrality));
  }
  for (const Unit& unit : plant.units) {
    for (const int n : v.events()) model.add({"one_inlet"}, v.active(unit.in, n) <= 1);
  }
  for (const int s : indices_of(plant.vessels)) {
    model.add({"least_stay"}, v.leave[s] - v.dock[s] >= plant.vessels[s].volume / plant.transfer_rate);
    if (s > 0) model.add({"one_berth"}, v.dock[s] >= v.leave[s - 1]);
  }
  set_cost(model, plant, v);
  return bound_of(std::move(model).build(), meter);
}

}  // namespace bough::crude
