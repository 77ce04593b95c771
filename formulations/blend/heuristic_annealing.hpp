// Simulated annealing over encodings.
#pragma once

#include <cstdint>
#include <optional>

#include "bough/formulations/blend/heuristic_moves.hpp"

namespace bough::blend {

// One thread owns it. It refers to the plant and the call, whose size is the number of slots.
class EncodingSpace {
 public:
  using Solution = Encoding;

  EncodingSpace(const Plant& plant, int runs, const LpSolver& solve, const PlanningCall& call);

  // The best feasible encoding of one walk, in full but for its recipes. `start` may be null.
  std::optional<Schedule> anneal(const Schedule* start, std::int64_t steps = Annealing::unlimited);

  bool move(int kind, Encoding& encoding) { return moves_.apply(kind, encoding); }
  Score evaluate(const Encoding& encoding, Acceptance acceptance);
  Score exact_score(const Encoding& encoding);

 private:
  void set_scales();

  const Plant& plant_;
  const PlanningCall& call_;
  Prices prices_;
  Evaluator evaluator_;
  Moves moves_;
  double step_cost_ = tolerance::absolute_gap;
  double unit_ = 0;
};

}  // namespace bough::blend
