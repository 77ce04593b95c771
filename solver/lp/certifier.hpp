// What a node's LP can be proven to satisfy, from any row multipliers and despite rounding (Neumaier and
// Shcherbina 2004). A bound is the rows' sides plus the box minimum of the reduced costs, less all that
// rounding may have added.
#pragma once

#include <span>
#include <vector>

#include "bough/solver/lp/node_lp.hpp"

namespace bough {

// A reduced cost that has cancelled to this share of its terms is 0 for data that differ in their last
// digits. No other may point to a bound that a column does not have.
inline constexpr double cancelled_share = 1e-12;

class Certifier {
 public:
  // Both must outlive this.
  Certifier(const NodeLp& lp, const IndexedModel& indexed) : lp_(lp), indexed_(indexed) {}

  // A lower bound on the LP's optimum, in the model's units.
  double bound(std::span<const double> duals, std::span<const double> values);
  // The factor by which the multipliers add the rows up to a contradiction, or 0 if they do not. CLP's exits
  // differ in the sign.
  double refuting_factor(std::span<const double> ray);

  // Scaled, as they go with the last bound(). None is larger than the true one.
  std::span<const double> reduced_costs() const { return reduced_; }
  // Smaller multipliers were left out of the last bound or contradiction.
  double least_multiplier() const { return least_multiplier_; }

 private:
  struct Total;

  Total add_up(std::span<const double> multipliers, double factor, std::span<const double> values);
  Total add_rows(std::span<const double> multipliers, double factor);
  bool hides_no_term(std::span<const double> multipliers, double factor, bool with_costs);

  const NodeLp& lp_;
  const IndexedModel& indexed_;
  double least_multiplier_ = 0;
  std::vector<double> reduced_;
  std::vector<double> sizes_;    // of the terms and partial sums behind each reduced cost
  std::vector<Term> cancelled_;  // the columns without the needed bound, and what may be left of their sums
  std::vector<double> least_terms_;
};

}  // namespace bough
