#include "bough/formulations/energy/bound_totals.hpp"

#include "bough/formulations/common/planner.hpp"
#include "bough/formulations/energy/plant_calendar.hpp"
#include "bough/solver/model/builder.hpp"

namespace bough::energy {

std::optional<double> bound_of_totals(const Plant& plant, Meter& meter) {
  ModelBuilder model("totals");
  const Calendar calendar(plant);
  std::vector<Window> stretches = calendar.pieces;
  if (plant.time == Time::discrete) {
    stretches.clear();
    for (const IntervalClass& each : classes_of(calendar.intervals)) {
      stretches.push_back({0, plant.step * each.size(), each.price, each.limit, each.stage});
    }
  }
  Grid<2, LinearSum> made(plant.products.size(), count_of(calendar.stages));
  LinearSum cost;
  for (const Window& stretch : stretches) {
    LinearSum energy;
    for (const std::vector<int>& own : plant.processes_on) {
      LinearSum busy;
      for (const int i : own) {
        const Process& process = plant.processes[i];
        const Var hours = model.continuous({"hours"}, 0, stretch.length());
        busy += hours;
        energy += process.power * hours;
        made(process.product, stretch.stage) += process.rate * hours;
      }
      model.add({"machine"}, busy <= stretch.length());
    }
    if (stretch.limit < calendar.full_power) model.add({"power"}, energy <= stretch.limit * stretch.length());
    cost += stretch.price * energy;
  }
  std::vector<LinearSum> stocks(plant.products.size());
  double room = 0;
  for (const Storage& unit : plant.storages) {
    room += unit.capacity;
    for (const int p : indices_of(stocks)) stocks[p] += unit.initial(p);
  }
  for (const int k : indices_of(calendar.stages)) {
    LinearSum total;
    for (const int p : indices_of(stocks)) {
      const Var left = model.continuous({"left"});
      model.add({"balance"}, stocks[p] + made(p, k) == left + calendar.stages[k].demand[p]);
      total += left + calendar.stages[k].demand[p];
      stocks[p] = left;
    }
    model.add({"room"}, total <= room);
  }
  model.minimise(cost);
  return bound_of(std::move(model).build(), meter);
}

}  // namespace bough::energy
