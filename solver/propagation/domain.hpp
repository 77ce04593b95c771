// The bounds of a node, with propagation over the rows and a trail to take changes back. One thread owns it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bough/solver/model/bound_change.hpp"
#include "bough/solver/model/debug_solution.hpp"
#include "bough/solver/model/indexed.hpp"
#include "bough/solver/propagation/watches.hpp"
#include "bough/solver/support/meter.hpp"

namespace bough {

class Domain {
 public:
  using Mark = int;
  // The reason for a change or a failure is a row, the objective, a nogood, or this.
  static constexpr int decided = -1;

  struct Failure {
    int reason = decided;
    bool above = false;  // a row's activity is too high, not too low
  };
  struct PastBound {
    int place;  // on the trail; -1 for the bound that the domain began with
    double value;
  };

  // `bounds` are taken as already propagated; call propagate_all() if they are not.
  Domain(const IndexedModel& indexed, Bounds bounds, Meter& meter,
         const DebugSolution* debug_solution = nullptr);

  const IndexedModel& indexed() const { return indexed_; }
  const Bounds& bounds() const { return bounds_; }
  double lower(int column) const { return bounds_.lower[column]; }
  double upper(int column) const { return bounds_.upper[column]; }
  bool fixed(int column) const { return lower(column) == upper(column); }

  // From now on the objective is propagated like a row that may not exceed this.
  void set_cutoff(double cutoff);

  // Each returns false if the node is proven empty. Undo to an earlier mark before going on.
  bool apply(std::span<const BoundChange> changes);  // and propagates
  bool change(const BoundChange& change);            // leaves that to the next apply() or propagate()
  bool propagate();
  bool propagate_all();
  // A cheap part of propagate(): only the rows of this column, twice over.
  bool propagate_around(int column);

  Mark mark() const { return count_of(trail_); }
  void undo(Mark mark);
  // The changes since a mark, each with the value that it replaced.
  std::span<const BoundChange> since(Mark mark) const { return std::span(trail_).subspan(mark); }
  int integer_changes_since(Mark mark) const;

  // Nogoods are propagated like rows. watch() comes before any change.
  void watch(std::shared_ptr<const NogoodPool::Edition> edition);
  void learn(Nogood nogood);
  NogoodUpdates take_nogood_updates() { return watches_.take_nogood_updates(); }

  // The trail, for conflict analysis.
  Failure failure() const { return failure_; }
  BoundChange change_at(int place) const {
    return {trail_[place].column, trail_[place].upper, steps_[place].value};
  }
  int reason_at(int place) const { return steps_[place].reason; }
  PastBound bound_before(int column, bool upper, Mark mark) const;
  // Null unless the reason is a nogood.
  const Nogood* nogood_of(int reason) const {
    return reason > objective_row_ ? &watches_[reason - objective_row_ - 1] : nullptr;
  }
  Row sides_of(int row) const {
    return row == objective_row_ ? Row{-infinity, objective_limit_} : indexed_.model.rows[row];
  }
  std::span<const Term> terms_of(int row) const {
    return row == objective_row_ ? indexed_.objective : indexed_.model.matrix[row];
  }

  // The debug solution, if there is one and it lies within the bounds and the cutoff.
  const DebugSolution* debug_solution() const;

  // For each block, the bounds that its rows have tightened.
  const std::vector<std::int64_t>& tightenings() const { return tightenings_; }

 private:
  struct Step {
    double value;
    int reason;
    int earlier;  // the place of the last change of the same bound, or -1
  };

  bool propagate_nogoods();
  bool propagate_nogood(int number);
  bool propagate_rows();
  bool propagate_switches();
  bool propagate_row(int row);
  bool propagate_watched(int row);
  bool tighten(BoundChange change, bool exactly);
  void record(const BoundChange& change);
  void enqueue(int row);
  void clear_queue();
  void charge();

  const IndexedModel& indexed_;
  const bool exacting_;
  Meter& meter_;
  const DebugSolution* debug_solution_;
  Bounds bounds_;
  const int objective_row_;  // one past the model's rows
  double objective_limit_ = infinity;
  std::vector<BoundChange> trail_;
  std::vector<Step> steps_;  // beside the trail
  std::vector<int> latest_;  // by side_of(), the place of the last change
  int reason_ = decided;     // of the changes being made
  Failure failure_;
  Watches watches_;
  std::vector<int> ripe_;  // nogoods to look at
  std::vector<int> queue_;
  std::vector<char> queued_;
  std::int64_t entries_read_ = 0;
  std::vector<std::int64_t> tightenings_;
};

}  // namespace bough
