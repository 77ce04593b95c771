// Keeps a level, of a stock or of what is left of a utility, within its limits at all times.
//
// The transfers are put in an order of groups, and the level is bounded after each group. Each inflow then
// only has to be no later than the outflows of its own and of later groups: at any time, all inflows up to
// the group of the last outflow made have arrived, so the level is at least that after this group. For an
// upper limit the roles are swapped. Transfers of one kind stay free to pass each other.
#pragma once

#include <vector>

#include "bough/formulations/input/field.hpp"
#include "bough/heuristics/sequence_program.hpp"
#include "bough/solver/support/random.hpp"

namespace bough::stn {

struct Flow {
  Key key;
  bool in;
  Amount amount;
  Time time;
  double when;    // in the sequence as it was given
  int lane;       // a unit, a tank or the calendar: the flows of a lane keep their order in any case
  int rank;       // within the lane
  int sale = -1;  // a variable: the part of an inflow that is sold at once
};

// How the order of a level's flows is read from a sequence.
enum class Reading {
  by_time,    // as its times have it, and the sizes adapt
  by_amount,  // a flow waits until its size fits, and the times adapt
};

// One thread owns it.
class FlowOrder {
 public:
  // Times within `instant` are ties, which are broken at random where the amounts leave a choice.
  FlowOrder(SequenceProgram& program, Random& random, double instant)
      : program_(program), random_(random), instant_(instant) {}

  // `flows` are in the order of their ranks within each lane. They are sorted by time here.
  void keep_within(Key level, std::vector<Flow>& flows, double initial, Range limits, Reading reading);

 private:
  struct Place {
    const Flow* flow;
    bool closes_group;
  };
  struct Latest {
    const Flow* flow;
    std::uint64_t linked;  // the lanes, of the first 64, in which some flow already follows it
  };

  void arrange(double initial, Range limits, Reading reading, double slack);
  void link(Key level, bool from_inflows);
  void add_rows(Key level, double initial, Range limits, double slack);

  SequenceProgram& program_;
  Random& random_;
  const double instant_;
  std::vector<const Flow*> ins_;
  std::vector<const Flow*> outs_;
  std::vector<Place> order_;
  std::vector<Latest> latest_;
  std::vector<Term> terms_;
};

}  // namespace bough::stn
