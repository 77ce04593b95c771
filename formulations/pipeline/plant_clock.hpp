// What depends on the time alone: production and peak hours, as piecewise linear functions.
#pragma once

#include <vector>

#include "bough/formulations/pipeline/plant.hpp"

namespace bough::pipeline {

// 0, the horizon, and each start and end of a peak or a production run between them, in order.
std::vector<double> find_boundaries(const Plant& plant);

class PlantClock {
 public:
  explicit PlantClock(const Plant& plant);

  const std::vector<double>& boundaries() const { return boundaries_; }
  // Of pumping from 0 to `time` without a pause.
  double peak_cost(double time) const { return at(peak_costs_, time); }
  // For an hour, of all that has been produced by `time`.
  double holding_cost(double time) const { return at(holding_costs_, time); }
  double produced(int product, double time) const { return at(produced_[product], time); }
  // The first time at which so much has been made, and the last at which no more has. Neither is beyond the
  // horizon.
  double first_with(int product, double volume) const;
  double last_with(int product, double volume) const;

 private:
  double at(const std::vector<double>& values, double time) const;
  double crossing(const std::vector<double>& values, int above, double value) const;

  std::vector<double> boundaries_;
  // At each boundary.
  std::vector<double> peak_costs_;
  std::vector<double> holding_costs_;
  std::vector<std::vector<double>> produced_;  // by product
};

}  // namespace bough::pipeline
