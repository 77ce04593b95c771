// Edits of an instance that keep its meaning, or that bring it to an edge.
#pragma once

#include "bough/formulations/input/json.hpp"
#include "bough/solver/support/random.hpp"

namespace bough::exact {

// How many of the new units make one of the old.
struct UnitChange {
  double time = 1;
  double amount = 1;
  double money = 1;
};

// Each number is also moved by up to two of its last bits, as a script that computes it would.
Json in_other_units(const Json& instance, UnitChange change, Random& random);
// What that multiplies the optimum by.
double objective_factor(const Json& instance, UnitChange change);

// Moves one number to where it equals another, or the sum, product or quotient of two, if one is near.
void make_limits_coincide(Json& instance, Random& random);

}  // namespace bough::exact
