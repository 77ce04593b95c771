// A schedule on a given number of time points, as the local search sees it: batches between points. An LP
// finds the best sizes for the batches and times for the points.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "bough/formulations/stn/plant_windows.hpp"
#include "bough/formulations/stn/variables_schedule.hpp"
#include "bough/heuristics/local_search.hpp"
#include "bough/heuristics/sequence_program.hpp"

namespace bough::stn {

struct PlacedBatch : PointBatch {
  Key id;
  double size = 0;
};

// Its cost is the objective, negated if that is a profit. Its violation adds up the shares of the demands
// that are not met.
struct Placement : Score {
  std::vector<PlacedBatch> batches;  // none overlap on a unit
  std::vector<double> times;         // by point
  Grid<2, int> holders;              // (tank, point): the state that has the tank if several could use it
  std::shared_ptr<const KeyedBasis> basis;
  Key shape = 0;  // stands for all that the LP which gave the score depends on
};

// One thread owns it. It refers to its arguments.
class PlacementLp {
 public:
  PlacementLp(const Plant& plant, const Windows& windows, int points, Meter& meter);

  // Sets the sizes, the times and the score, and drops the batches that are empty or cannot have their least
  // size. False if the placement allows no value below the cutoff, or if it comes to the same as before.
  bool solve(Placement& placement, Acceptance acceptance);
  // Of a placement without a violation.
  std::optional<Schedule> schedule(Placement placement, double penalty);

 private:
  struct Flow {
    int point;
    Term amount;  // negative if it leaves the stock
  };
  struct Booked {
    int state;
    int point;
    Term amount;
  };

  bool solve_once(Placement& placement, Acceptance acceptance, bool least_sizes);
  void drop_orphans(std::vector<PlacedBatch>& batches);
  Key shape_of(Placement& placement);
  void add_batch(const PlacedBatch& batch, bool least_size);
  void add_changeovers(const std::vector<PlacedBatch>& batches);
  void add_utilities(const std::vector<PlacedBatch>& batches);
  void add_stock(int s, const Placement& placement);
  void sell(int s, int point, Term amount);
  Time time_of(int point) const { return {times_[point]}; }

  const Plant& plant_;
  const Windows& windows_;
  const int points_;
  SequenceProgram program_;
  std::vector<Affine> costs_;     // by task
  std::vector<char> stored_;      // by state: whether it can be
  std::vector<double> earliest_;  // by task: the time of its start, unless that is at the first point

  std::vector<Range> needs_;  // by state: from its first release to the last start that takes it
  Grid<2, int> made_;         // (state, point): the batches that release it, and that take it
  Grid<2, int> taken_;

  // Of the LP in hand.
  double penalty_ = 0;
  std::vector<int> times_;
  std::vector<int> sizes_;
  std::vector<std::vector<Flow>> flows_;  // by state
  std::vector<Booked> sales_;
  std::vector<int> shortfalls_;
  std::vector<Term> terms_;
  std::vector<Term> sold_;
};

// The first placements of a local search, and the random steps from one placement to the next. One thread
// owns it. It refers to its arguments.
class PlacementMoves {
 public:
  // `favour` weighs each task where one is drawn for a new batch.
  PlacementMoves(const Plant& plant, const Windows& windows, int points, std::vector<double> favour,
                 Random& random);

  Placement placement_of(const PointBatches& batches);
  // Empty if the schedule needs more points.
  std::optional<Placement> placement_of(const Schedule& schedule);

  static constexpr int kinds = 12;
  // False if the move does not apply; the placement is then spoilt.
  bool apply(int kind, Placement& placement);

 private:
  template <class Item>
  const Item& any_of(const std::vector<Item>& items) {
    return items[random_.below(count_of(items))];
  }
  // Of tasks, or of their shares.
  template <class Item>
  const Item& favoured(const std::vector<Item>& items) {
    double total = 0;
    for (const Item& item : items) total += favour_of(item);
    total *= random_.uniform();
    return *std::find_if(items.begin(), items.end() - 1,
                         [&](const Item& item) { return (total -= favour_of(item)) < 0; });
  }
  double favour_of(int task) const { return favour_[task]; }
  double favour_of(const Share& share) const { return favour_[share.task]; }
  std::vector<PlacedBatch>& batches() const { return placement_->batches; }
  int any_batch() { return random_.below(count_of(batches())); }
  const Task& task_of(int b) const { return plant_.tasks[batches()[b].task]; }
  int span_for(int task, int point, int way);
  bool passes_on(const PlacedBatch& maker, const PlacedBatch& user) const;
  std::vector<int> chain_of(int b);
  bool is_squeezed(const PlacedBatch& batch) const;
  bool make_room(int b);
  bool add(int task, int start, int release);
  bool is_served(const std::vector<Share>& tasks, int PointBatch::*end, int point) const;
  bool add_supplier(const Share& input, int start, bool aside);
  bool add_user(const Share& output, int release, bool aside);
  bool add_chain(int task, int start, int release, int given = -1, int taken = -1);

  bool insert_chain();
  bool fill_gap();
  bool repeat_chain();
  bool replace_batch();
  bool remove_batch();
  bool stretch_batch();
  bool move_junction();
  bool shift_batch();
  bool shift_chain();
  bool change_unit();
  bool move_point();
  bool change_holder();

  const Plant& plant_;
  const Windows& windows_;
  const int points_;
  const std::vector<double> favour_;
  Random& random_;
  std::vector<int> usable_;  // tasks
  Grid<2, char> feeds_;      // (task, task): the second takes in an output of the first
  Placement* placement_ = nullptr;
  int added_ = 0;  // batches, by the chains of the move in hand
};

}  // namespace bough::stn
