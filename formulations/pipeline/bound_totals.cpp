#include "bough/formulations/pipeline/bound_totals.hpp"

#include <algorithm>
#include <cmath>

#include "bough/formulations/common/planner.hpp"
#include "bough/formulations/pipeline/plant_clock.hpp"
#include "bough/formulations/pipeline/tight.hpp"

namespace bough::pipeline {
namespace {

// Runs times the tanks, the periods and the pairs of products, for which the LP can be solved in time.
constexpr double most_quick_cells = 2500;
constexpr double most_cells = 5000;

// What leaves a segment over the whole horizon, given what enters it; both by product, with the interfaces
// last. Its old content leaves first, in order.
std::vector<LinearSum> pass_segment(ModelBuilder& model, const Plant& plant, int j,
                                    const std::vector<LinearSum>& entering) {
  const int mixed = plant.products.size();
  const double inlet = j > 0 ? plant.positions[j - 1] : 0;
  std::vector<LinearSum> leaving(entering.size());
  LinearSum gone_ahead = 1;
  const auto add_part = [&](int kind, double tail, double front) {
    const double volume = std::min(front, plant.positions[j]) - std::max(tail, inlet);
    if (volume <= 0) return;
    const Var share = model.continuous({"share"}, 0, 1);
    model.add({"begun"}, share <= gone_ahead);
    leaving[kind] += volume * share;
    gone_ahead = share;
  };
  for (const OldSlug& slug : plant.fill) {
    add_part(mixed, slug.front - slug.interface, slug.front);
    add_part(slug.product, slug.front - slug.volume, slug.front - slug.interface);
  }
  LinearSum balance;
  for (const int kind : indices_of(entering)) {
    const Var through = model.continuous({"through"});
    model.add({"entered"}, through <= entering[kind]);
    leaving[kind] += through;
    balance += leaving[kind] - entering[kind];
  }
  model.add({"full"}, balance == 0);
  return leaving;
}

Model build_totals(const Plant& plant, bool with_cuts) {
  Tight tight(plant);
  ModelBuilder& model = tight.model;
  add_sequence(tight);
  add_timing(tight);
  const int mixed = plant.products.size();
  std::vector<LinearSum> flow(mixed + 1);
  for (const int k : Indices(plant.runs)) {
    for (const int p : indices_of(plant.products)) {
      flow[p] += tight.A(k, p) - tight.mixed(k, p);
      flow[mixed] += tight.mixed(k, p);
    }
    LinearSum received;
    for (const int t : indices_of(plant.tanks)) {
      received += tight.v.DV(0, t, k) = model.continuous({"received"});
    }
    model.add({"run"}, received <= tight.v.Q[k]);
  }
  for (const int j : indices_of(plant.depots)) {
    flow = pass_segment(model, plant, j, flow);
    for (const int p : indices_of(plant.products)) {
      const int t = plant.tank_of(j, p);
      if (t >= 0) flow[p] -= sum(Indices(plant.runs), [&](int k) { return tight.v.DV(0, t, k); });
      model.add({"passes"}, between(0, flow[p], j < plant.last_depot() ? infinity : 0));
    }
  }
  add_stocks(tight);
  if (with_cuts) add_sequence_cuts(tight);
  model.minimise(tight.cost + pumping_cost(plant, tight.v) + plant.fill_cost());
  return std::move(model).build();
}

// Each tank is paid for at its minimum, and gets what it needs.
double least_cost(const Plant& plant) {
  double cost = plant.fill_cost();
  for (const Storage& tank : plant.refinery) cost += plant.horizon * tank.holding_cost * tank.level.min;
  for (const Tank& tank : plant.tanks) {
    cost += plant.horizon * tank.holding_cost * std::max(tank.level.min, tank.initial - tank.demand) +
            tank.pumping_cost * std::max(0.0, tank.need());
  }
  return cost;
}

}  // namespace

double bound_of_totals(const Plant& plant, bool thorough, Meter& meter) {
  const double least = least_cost(plant);
  const double cells = plant.runs * (count_of(plant.tanks) + count_of(find_boundaries(plant)) +
                                     std::pow(plant.products.size(), 2) / 4);
  if (cells > (thorough ? most_cells : most_quick_cells)) return least;
  return std::max(
      least, bound_of(build_totals(plant, thorough || cells < most_quick_cells / 4), meter).value_or(least));
}

}  // namespace bough::pipeline
