// The interface of cut separators. A separator proposes; the loop checks, selects, counts and times.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "bough/solver/lp/relaxation.hpp"

namespace bough {

// terms <= upper, in the model's columns.
struct Cut {
  std::vector<Term> terms;
  double upper;
};

// The root with its LP solved. Its bounds, and the rows of its LP, hold in the whole tree.
struct SeparationView {
  const Domain& domain;
  const Relaxation& relaxation;
  Meter& meter;
};

struct Separator {
  std::string name;
  std::function<void(const SeparationView&, std::vector<Cut>&)> separate;
};

}  // namespace bough
