// A schedule reduced to its parcels, each with the tank it leaves and the run that last filled that tank. A
// forward simulation derives the rest: what each run makes, when, and at which event.
#pragma once

#include <vector>

#include "bough/formulations/shipping/schedule.hpp"
#include "bough/heuristics/fault_weights.hpp"
#include "bough/heuristics/local_search.hpp"
#include "bough/solver/support/random.hpp"

namespace bough::shipping {

struct Pick {
  int order;
  int product;
  int tank;
  int run;  // runs count from 1 in time order, and 0 is the initial stock
  double amount;
  // Set by the simulation: what is left in the tank when it is next filled. Negative if it falls short.
  double spare = 0;
  bool blamed = false;  // it has a part in a violation
};

// The picks of an order stand side by side, and are lifted in the order of their runs.
using Encoding = std::vector<Pick>;

// Reuses its buffers, so it belongs to one thread.
class Simulation {
 public:
  Simulation(const Plant& plant, int events);

  // Also sorts the picks of each order, and closes the gaps in the numbers of the runs. The cost and the
  // violation are in units of time; the violation is infinite if a run would make two products.
  Score play(Encoding& encoding);
  // Of the faults of the encoding played last.
  void raise_weights() { weights_.raise(); }
  // The schedule of the encoding played last. It lists no draws.
  Schedule schedule(const Encoding& encoding) const;

 private:
  // The content of a tank from one fill to the next.
  struct Lot {
    int tank;
    int run;
    double demand = 0;
    int next = -1;  // the tank's next lot
    double fill = 0;
    double spare = 0;
    bool faulty = false;
  };
  struct Blend {
    int product = -1;
    int order = -1;      // one that it serves, which stands for the run in the weights of the faults
    int first_pick = 0;  // into by_run_; the next run's ends the range
    int first_lot = 0;
    double amount = 0;
    double latest_end = infinity;
    double start = 0;
    double end = 0;
    int event = 0;  // counted from 1
  };
  struct Lift {
    int lot;
    double duration;
    double latest_start;
    double start;
    int event;
  };

  void sort_by_run(Encoding& encoding);
  bool form_lots(const Encoding& encoding);
  void draw_initial_stock();
  void size_run(int r);
  void add_fault(int site, double time);
  void blame(int r);
  double add_surplus(int r, double surplus, bool anywhere);
  void find_latest_times(const Encoding& encoding);
  double supplied_by(const Blend& run);
  void time_run(int r);
  void time_lifts(const Encoding& encoding, int r);

  const Plant& plant_;
  int events_;
  std::vector<double> largest_run_;  // by product, as the draw limits allow
  std::vector<double> least_run_;
  std::vector<int> scarce_;  // the components with a limited supply

  Score score_;
  int run_count_ = 0;
  std::vector<Blend> runs_;  // with the initial stock first and a sentinel last
  std::vector<Lot> lots_;
  std::vector<Lift> lifts_;  // by pick
  std::vector<int> by_run_;
  std::vector<int> numbers_;
  std::vector<int> last_lot_;  // by tank, as are the next two
  std::vector<double> level_;
  std::vector<int> held_;
  std::vector<double> unused_;  // by component
  FaultWeights weights_;        // by order, and then by tank for its initial stock
};

// Random changes to encodings. They keep every order complete, and each of its picks in a tank of its own.
class Moves {
 public:
  Moves(const Plant& plant, const std::vector<Lifting>& liftings, Random& random);

  // A run for each parcel, in the order in which they are needed. Empty if some order cannot be lifted.
  Encoding first_encoding();
  static constexpr int kinds = 16;
  // False if the move does not apply; the encoding is then spoilt.
  bool apply(int kind, Encoding& encoding);

 private:
  struct Place {
    int tank;
    int run;
  };

  int any_index(const Encoding& encoding);
  int any_pick(const Encoding& encoding, int like);
  int any_sibling(const Encoding& encoding, int k);
  int any_split_pick(const Encoding& encoding);
  int any_tank(const Pick& pick);
  int open_run(Encoding& encoding, int near);
  Place any_place(Encoding& encoding, int k);
  bool move_pick(Encoding& encoding);
  bool move_lot(Encoding& encoding);
  bool move_run(Encoding& encoding);
  bool swap_picks(Encoding& encoding);
  bool swap_tanks(Encoding& encoding);
  bool shift_amount(Encoding& encoding);
  bool split_pick(Encoding& encoding);
  bool merge_picks(Encoding& encoding);
  void drain_initial_stock(Encoding& encoding, int tank);
  bool shift(Pick& from, Pick& to, double amount) const;
  bool allowed(const Encoding& encoding) const;

  const Plant& plant_;
  const std::vector<Lifting>& liftings_;
  Random& random_;
  std::vector<char> usable_;  // by order, then tank
};

// Gives runs in time order their draws of the limited components: from as few tanks as will do, and first
// from those with the most stock left.
void add_draws(const Plant& plant, Schedule& schedule);

Encoding encoding_of(const Plant& plant, const Schedule& schedule);

}  // namespace bough::shipping
