#include "bough/formulations/pipeline/plant_clock.hpp"

#include <algorithm>

namespace bough::pipeline {

std::vector<double> find_boundaries(const Plant& plant) {
  std::vector<double> times{0, plant.horizon};
  for (const Peak& peak : plant.peaks) times.insert(times.end(), {peak.start, peak.end});
  for (const Production& run : plant.production) times.insert(times.end(), {run.start, run.end});
  std::erase_if(times, [&](double time) { return time > plant.horizon; });
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

PlantClock::PlantClock(const Plant& plant)
    : boundaries_(find_boundaries(plant)), produced_(plant.products.size()) {
  for (const double time : boundaries_) {
    double& peak_cost = peak_costs_.emplace_back();
    for (const Peak& peak : plant.peaks) {
      peak_cost += peak.cost_per_hour * (std::clamp(time, peak.start, peak.end) - peak.start);
    }
    double& holding_cost = holding_costs_.emplace_back();
    for (const int p : indices_of(plant.products)) {
      holding_cost += plant.refinery[p].holding_cost * produced_[p].emplace_back(plant.produced(p, time));
    }
  }
}

double PlantClock::first_with(int product, double volume) const {
  const std::vector<double>& made = produced_[product];
  return crossing(made, static_cast<int>(std::ranges::lower_bound(made, volume) - made.begin()), volume);
}

double PlantClock::last_with(int product, double volume) const {
  const std::vector<double>& made = produced_[product];
  return crossing(made, static_cast<int>(std::ranges::upper_bound(made, volume) - made.begin()), volume);
}

double PlantClock::at(const std::vector<double>& values, double time) const {
  const auto n = std::ranges::upper_bound(boundaries_, time) - boundaries_.begin();
  if (n == 0) return 0;
  if (n == count_of(values)) return values.back();
  return values[n - 1] +
         (values[n] - values[n - 1]) * (time - boundaries_[n - 1]) / (boundaries_[n] - boundaries_[n - 1]);
}

// Where the values pass `value`, which is just before the boundary `above`.
double PlantClock::crossing(const std::vector<double>& values, int above, double value) const {
  if (above == 0) return 0;
  if (above == count_of(values)) return boundaries_.back();
  const double share = (value - values[above - 1]) / (values[above] - values[above - 1]);
  return boundaries_[above - 1] + share * (boundaries_[above] - boundaries_[above - 1]);
}

}  // namespace bough::pipeline
