// The least and the most that a row can amount to within the columns' bounds.
#pragma once

#include <span>

#include "bough/solver/model/linear.hpp"

namespace bough {

struct Activity {
  double finite_min = 0;  // without the terms that are unbounded
  double finite_max = 0;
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
      if (width < infinity) [[likely]] {
        finite_min += least;
        finite_max += most;
      } else {
        least == -infinity ? void(++unbounded_below) : void(finite_min += least);
        most == infinity ? void(++unbounded_above) : void(finite_max += most);
      }
    }
  }

  double min() const { return unbounded_below > 0 ? -infinity : finite_min; }
  double max() const { return unbounded_above > 0 ? infinity : finite_max; }
  // The same without one term, given that term's own least or most.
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
