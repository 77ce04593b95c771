// The bounds of a node, with propagation over the rows and a trail to take changes back. One thread owns it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bough/solver/branching/decision.hpp"
#include "bough/solver/model/indexed.hpp"
#include "bough/solver/model/witness.hpp"
#include "bough/solver/parallel/meter.hpp"

namespace bough {

struct Bounds {
  std::vector<double> lower;
  std::vector<double> upper;

  static Bounds of(const Model& model);
};

class Domain {
 public:
  using Mark = int;

  // `bounds` are taken as already propagated; call propagate_all() if they are not.
  Domain(const IndexedModel& indexed, Bounds bounds, Meter& meter, const Witness* witness = nullptr);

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

  Mark mark() const { return count_of(trail_); }
  void undo(Mark mark);
  // The changes since a mark, each with the value that it replaced.
  std::span<const BoundChange> since(Mark mark) const { return std::span(trail_).subspan(mark); }
  int integer_changes_since(Mark mark) const;

  // The debug solution, if there is one and it lies within the bounds and the cutoff.
  const Witness* witness() const;

  // For each block, the bounds that its rows have tightened.
  const std::vector<std::int64_t>& tightenings() const { return tightenings_; }

 private:
  bool propagate_row(int row);
  bool propagate_watched(int row);
  bool tighten(BoundChange change, bool exactly);
  void record(const BoundChange& change);
  void enqueue(int row);
  void clear_queue();

  const IndexedModel& indexed_;
  Meter& meter_;
  const Witness* witness_;
  Bounds bounds_;
  const int objective_row_;  // one past the model's rows
  double objective_limit_ = infinity;
  std::vector<BoundChange> trail_;
  std::vector<int> queue_;
  std::vector<char> queued_;
  std::int64_t entries_read_ = 0;
  std::vector<std::int64_t> tightenings_;
};

}  // namespace bough
