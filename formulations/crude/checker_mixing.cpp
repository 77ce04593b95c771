#include "bough/formulations/crude/checker_mixing.hpp"

#include <algorithm>
#include <cmath>

namespace bough::crude {
namespace {

// Follows one component through the tanks, between consecutive starts and ends of operations.
class Tracer {
 public:
  Tracer(const Plant& plant, const Schedule& schedule, int component)
      : plant_(plant),
        operations_(schedule.operations),
        draws_(plant.tanks.size()),
        fills_(draws_),
        carried_(operations_.size()) {
    for (const Tank& tank : plant.tanks) {
      volume_.push_back(tank.initial_volume);
      fraction_.push_back(tank.initial_composition[component]);
    }
    for (const int o : indices_of(operations_)) {
      flowing_.push_back(operations_[o].composition[component]);
      const Arc& arc = plant.arcs[operations_[o].arc];
      if (arc.stage != Stage::unloading) draws_[arc.from].push_back(o);
      if (arc.stage != Stage::charge) fills_[arc.to].push_back(o);
    }
  }

  // Storage tanks come first, so what enters a charging tank is known when its turn comes.
  void advance(double from, double to) {
    for (const int t : indices_of(plant_.tanks)) mix(t, from, to);
    for (const int o : indices_of(operations_)) carried_[o] += moved(o, from, to) * flowing_[o];
  }

  double mean(int operation) const {
    const Operation& whole = operations_[operation];
    return whole.volume > 0 && whole.end > whole.start ? carried_[operation] / whole.volume
                                                       : flowing_[operation];
  }

 private:
  double moved(int operation, double from, double to) const {
    const Operation& whole = operations_[operation];
    return whole.start <= from && to <= whole.end ? whole.volume * (to - from) / (whole.end - whole.start)
                                                  : 0;
  }

  void mix(int tank, double from, double to) {
    double inflow = 0;
    double entered = 0;
    double outflow = 0;
    for (const int o : draws_[tank]) outflow += moved(o, from, to);
    for (const int o : fills_[tank]) {
      const double volume = moved(o, from, to);
      inflow += volume;
      entered += volume * flowing_[o];
    }
    const double before = volume_[tank];
    const double after = before + inflow - outflow;
    double leaving = fraction_[tank];
    if (inflow > tolerance::zero) {
      const double mixed = stirred(leaving, before, after, inflow, entered / inflow);
      // The outflow's mean follows from the balance, and lies between the tank's first and last fraction.
      const double left = before * leaving + entered - after * mixed;
      if (outflow > 0) {
        leaving = std::clamp(left / outflow, std::min(leaving, mixed), std::max(leaving, mixed));
      }
      fraction_[tank] = mixed;
    }
    volume_[tank] = after;
    for (const int o : draws_[tank]) flowing_[o] = leaving;
  }

  const Plant& plant_;
  const std::vector<Operation>& operations_;
  std::vector<std::vector<int>> draws_;  // operations, by tank
  std::vector<std::vector<int>> fills_;
  std::vector<double> volume_;    // by tank
  std::vector<double> fraction_;  // by tank
  std::vector<double> flowing_;   // by operation: its fraction in the present interval
  std::vector<double> carried_;   // by operation: its volume of the component so far
};

}  // namespace

double stirred(double fraction, double before, double after, double inflow, double entering) {
  if (before <= tolerance::zero || after <= tolerance::zero) return entering;
  // The excess over the inflow's fraction decays by (after / before) ^ (-inflow / (after - before)).
  const double growth = (after - before) / before;
  const double damping = growth == 0 ? 1 : std::log1p(growth) / growth;
  return entering + (fraction - entering) * std::exp(-damping * inflow / before);
}

std::vector<std::vector<double>> true_compositions(const Plant& plant, const Schedule& schedule) {
  std::vector<double> times;
  for (const Operation& operation : schedule.operations) {
    times.insert(times.end(), {operation.start, operation.end});
  }
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());

  std::vector<std::vector<double>> compositions(schedule.operations.size());
  for (const int k : indices_of(plant.components)) {
    Tracer tracer(plant, schedule, k);
    for (const int step : Indices(1, count_of(times))) tracer.advance(times[step - 1], times[step]);
    for (const int o : indices_of(compositions)) compositions[o].push_back(tracer.mean(o));
  }
  return compositions;
}

}  // namespace bough::crude
