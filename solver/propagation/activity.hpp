// The least and the most that a row can amount to within the columns' bounds.
#pragma once

#include <cmath>
#include <span>

#include "bough/solver/model/linear.hpp"
#include "bough/solver/support/rounding_error.hpp"

namespace bough {

struct Activity {
  double finite_min = 0;  // without the terms that are unbounded
  double finite_max = 0;
  double min_size = 0;  // of the terms in each of those
  double max_size = 0;
  int unbounded_below = 0;
  int unbounded_above = 0;
  int unfixed = 0;
  double widest = 0;  // the most that one term can vary

  Activity(std::span<const Term> row, const double* lower, const double* upper) {
    for (const Term& term : row) {
      const double at_lower = term.coefficient * lower[term.column];
      const double at_upper = term.coefficient * upper[term.column];
      const double least = at_lower < at_upper ? at_lower : at_upper;
      const double most = at_lower < at_upper ? at_upper : at_lower;
      const double width = most - least;
      widest = widest < width ? width : widest;
      unfixed += width > 0 ? 1 : 0;
      if (least > -infinity) [[likely]] {
        finite_min += least;
        min_size += std::abs(least);
      } else {
        ++unbounded_below;
      }
      if (most < infinity) [[likely]] {
        finite_max += most;
        max_size += std::abs(most);
      } else {
        ++unbounded_above;
      }
    }
  }

  double min() const { return unbounded_below > 0 ? -infinity : finite_min; }
  double max() const { return unbounded_above > 0 ? infinity : finite_max; }
  // How far each is to be moved outwards for its rounding errors, and the outcome.
  double min_margin(bool exacting) const { return rounding_error::margin(min_size, exacting); }
  double max_margin(bool exacting) const { return rounding_error::margin(max_size, exacting); }
  double safe_min(bool exacting) const { return min() - min_margin(exacting); }
  double safe_max(bool exacting) const { return max() + max_margin(exacting); }
  // The least and the most without one term, given that term's own least or most.
  double min_without(double least) const {
    if (least == -infinity) return unbounded_below > 1 ? -infinity : finite_min;
    return min() - least;
  }
  double max_without(double most) const {
    if (most == infinity) return unbounded_above > 1 ? infinity : finite_max;
    return max() - most;
  }
};

// Shrinks a big-M (Savelsbergh 1994). A one-sided row can be exceeded by at most `excess`, so an integer
// column's coefficient need be no larger. `at_most` tells which side the row has; `side` moves so that the
// row stays the same where that column is at the bound that strains it. Returns the new coefficient.
inline double shrink_coefficient(double coefficient, double lower, double upper, bool at_most, double excess,
                                 double& side) {
  const double shrunk = coefficient > 0 ? excess : -excess;
  side += (shrunk - coefficient) * ((coefficient > 0) == at_most ? upper : lower);
  return shrunk;
}

}  // namespace bough
