// The exact answer for a small model, in rational arithmetic and with no code of the solver. Each number is
// read as the shortest decimal that gives its double.
#pragma once

#include <span>

#include "bough/solver/model/model.hpp"

namespace bough::exact {

struct Answer {
  enum Kind { optimal, infeasible, unbounded, undecided };

  Kind kind = undecided;  // where unbounded integers outlast the enumeration
  // Of the best solution, minimised; infinite if none was found.
  double objective = infinity;
  double size = 0;  // of that objective's terms
};

Answer answer_for(const Model& model);

// Whether the values are a solution within the tolerances that docs/numerics.md states.
bool accepts(const Model& model, std::span<const double> values);

}  // namespace bough::exact
