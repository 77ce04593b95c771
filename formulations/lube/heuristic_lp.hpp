// A schedule as the local search sees it: each unit's mode at each event, and the tanks that the run fills.
// An LP finds the best amounts and times for them.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "bough/formulations/lube/plant_analysis.hpp"
#include "bough/heuristics/local_search.hpp"
#include "bough/heuristics/sequence_program.hpp"

namespace bough::lube {

struct Step {
  int mode;
  int event;
  Key id;
  std::vector<int> tanks;  // that it would like to fill
  double amount = 0;
  double start = 0;
};

// Its cost is the profit negated. Its violation is the amount that is missing of the demands, or left in a
// tank that another material is to have.
struct Sequence : Score {
  std::vector<Step> steps;    // by event; at most one for each unit and event
  std::vector<char> emptied;  // by tank: whether its last material is drawn below the tank's minimum
  std::shared_ptr<const KeyedBasis> basis;
};

// A time in which a tank holds one material.
struct Stay {
  int tank;
  int material;
  double initial = 0;
  std::vector<int> steps;  // that fill or draw it, by event
  bool ends_empty = false;
};

// Gives each step those of its tanks that are free, or else another. Drops the steps that have no feed or no
// tank.
std::vector<Stay> reserve_tanks(const Plant& plant, Sequence& sequence);

// One thread owns it. It refers to its arguments.
class SequenceLp {
 public:
  SequenceLp(const Plant& plant, Meter& meter);

  // Sets the tanks, the amounts, the times and the score. False if the steps allow no value below the cutoff.
  bool solve(Sequence& sequence, Acceptance acceptance);
  // As solve(), but it first drops the steps that cannot have their least amount.
  void mend(Sequence& sequence, double penalty);
  // Of a sequence without a violation.
  std::optional<Schedule> schedule(Sequence sequence, double penalty);

 private:
  // What a step moves into or out of a tank.
  struct Flow {
    int step;
    int tank;
    bool fills;
    Term amount;
  };

  double least_amount(const Step& step) const;
  void add_steps(const std::vector<Step>& steps);
  void add_flows(const std::vector<Step>& steps, const std::vector<Stay>& stays);
  void add_levels(const std::vector<Step>& steps, const Stay& stay, int first_flow);
  void add_demands(const std::vector<Step>& steps);
  int add_shortfall(Key key, double most);

  const Plant& plant_;
  SequenceProgram program_;
  Grid<2, char> waits_;  // (later mode, earlier mode)
  std::vector<double> largest_feeds_;
  double dust_ = 0;  // a smaller amount is rounding

  // Of the LP in hand.
  double penalty_ = 0;
  bool lenient_ = false;      // a step may be below its least amount, at the penalty
  std::vector<int> amounts_;  // by step
  std::vector<int> starts_;
  std::vector<Flow> flows_;  // stay by stay
  std::vector<int> shortfalls_;
  std::vector<std::vector<Term>> parts_;  // by step: its draws, and then its fills; or by material
  std::vector<Term> terms_;
};

}  // namespace bough::lube
