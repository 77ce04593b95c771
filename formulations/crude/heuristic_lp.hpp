// A schedule as the local search sees it: which pipes carry an operation at which events. An LP finds the
// best volumes, blends and times for them.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "bough/formulations/crude/schedule.hpp"
#include "bough/heuristics/local_search.hpp"
#include "bough/heuristics/sequence_program.hpp"

namespace bough::crude {

struct Step {
  int arc;
  int event;
  Key id;
  double volume = 0;
  double start = 0;
  // It may still have no volume, and is then dropped. The LP holds the others to the least volume.
  bool tentative = true;
};

// Its violation is the volume of cargo, demand and least feed that is missing.
struct Sequence : Score {
  std::vector<Step> steps;  // by event, and within one the unloadings first
  std::shared_ptr<const KeyedBasis> basis;
  std::vector<int> short_vessels;  // with cargo left
  std::vector<int> short_tanks;    // with demand left
};

// One thread owns it. It refers to its arguments.
class SequenceLp {
 public:
  SequenceLp(const Plant& plant, Meter& meter);

  // Sets the volumes, the times and the score, and drops the steps that turn out to be of no use. False if
  // the steps allow no value below the cutoff.
  bool solve(Sequence& sequence, Acceptance acceptance);
  // Of a sequence without a violation.
  std::optional<Schedule> schedule(Sequence sequence, double penalty);

 private:
  struct Columns {
    int volume;
    int start;
    Time end;
    int first_excess = -1;  // into `excesses_`, one for each component
  };

  bool solve_once(Sequence& sequence, Acceptance acceptance);
  bool tidy(std::vector<Step>& steps) const;
  void add_step(const Step& step);
  int add_shortfall(Key key, std::vector<Term>& terms, double wanted, double most);
  void add_vessel(int v, int& leave);
  void add_unit(int l);
  void add_order(int tank);
  void add_levels(int tank);
  void add_overlap(int tank, int unloading, int first, int end);
  void add_component(int tank, int component);
  void follow(int before, int after);
  Time start_of(int s) const { return {columns_[s].start}; }
  const Step& step(int s) const { return (*steps_)[s]; }
  const Arc& arc_of(int s) const { return plant_.arcs[step(s).arc]; }
  bool fills(int s, int tank) const { return arc_of(s).stage != Stage::charge && arc_of(s).to == tank; }
  double fraction(int s, int component) const;

  const Plant& plant_;
  SequenceProgram program_;
  Grid<2, Range> ranges_;  // (tank, component)
  Grid<2, char> varies_;   // (tank, component): its fraction is not always the least of its range
  double dust_ = 0;        // a smaller volume is rounding

  // Of the LP in hand.
  const std::vector<Step>* steps_ = nullptr;
  double penalty_ = 0;
  std::vector<Columns> columns_;
  std::vector<int> excesses_;  // the component in a stream beyond the least fraction; -1 where there is none
  std::vector<std::vector<int>> of_vessel_;  // steps
  std::vector<std::vector<int>> of_tank_;
  std::vector<std::vector<int>> of_unit_;
  std::vector<std::pair<int, int>> berths_;
  std::vector<int> shortfalls_;
  std::vector<int> of_cargo_;   // among them, by vessel
  std::vector<int> of_demand_;  // by tank; -1 for a storage tank
  std::vector<Term> terms_;
  std::vector<Term> level_;
  std::vector<Term> row_;
};

}  // namespace bough::crude
