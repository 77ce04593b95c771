// The breakout method (Morris 1993), for a local search that looks for any feasible solution. A fault that
// stays gets dearer, until the walk trades it for others that are easier to mend.
#pragma once

#include <algorithm>
#include <vector>

#include "bough/solver/support/numbers.hpp"

namespace bough {

// A site is where a fault can be, such as a tank or an order. All weights begin at 1.
class FaultWeights {
 public:
  explicit FaultWeights(int sites) : weights_(sites, 1) {}

  // Begins an evaluation.
  void forget_faults() { faulty_.clear(); }
  // What a violation counts for. It is 0 unless the amount is above `negligible`.
  double weigh(int site, double amount, double negligible) {
    if (amount <= negligible) return 0;
    faulty_.push_back(site);
    return weights_[site] * amount;
  }
  // Those of the last evaluation's faults rise, and the others sink back.
  void raise() {
    constexpr double rise = 1.5;
    constexpr double fall = 0.95;
    constexpr double heaviest = 1000;
    for (double& weight : weights_) weight = std::max(1.0, weight * fall);
    for (const int site : faulty_) weights_[site] = std::min(heaviest, weights_[site] * rise);
  }

 private:
  std::vector<double> weights_;
  std::vector<int> faulty_;
};

}  // namespace bough
