#pragma once

#include "bough/solver/branching/decision.hpp"

namespace bough {

// A NodeView that is also this asks a Chooser which probes it would make, so that several tasks can make
// them. The Chooser's choice there is not used.
class ProbePlanner {
 public:
  virtual ~ProbePlanner() = default;
  // Returns false once it has enough.
  virtual bool plan(const Decision& decision, int pivots) = 0;
};

}  // namespace bough
