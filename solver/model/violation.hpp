// How far values are from being a solution of a model. first_violation() in model.hpp is the plain case.
#pragma once

#include <span>
#include <string>

#include "bough/solver/model/model.hpp"

namespace bough {

struct Violation {
  std::string first;   // describes the first that is beyond the tolerances; empty if there is none
  double largest = 0;  // of a bound, a whole number, a row or a switch, in the model's own units
  // Whether a row is within the tolerance only because all its terms are tiny. Other rows may magnify what
  // gets through there: 5e-8 t are 50 mg.
  bool leaks = false;
};

// Rows are judged with the integer columns rounded, so that nothing leaks through a big-M. `uncertain` is the
// share by which a continuous value may be off, since it was written with few digits.
Violation violation_of(const Model& model, std::span<const double> values, double uncertain = 0);

// Sets the tiny values to 0, and tells whether that leaves a solution without leaks.
bool stop_leaks(const Model& model, std::vector<double>& values);

}  // namespace bough
