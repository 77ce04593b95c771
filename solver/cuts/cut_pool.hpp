// The cuts found so far, in the LP or waiting outside it. Those that stay slack grow old and are forgotten.
#pragma once

#include <span>
#include <vector>

#include "bough/solver/cuts/separator.hpp"
#include "bough/solver/lp/basis.hpp"

namespace bough {

class CutPool {
 public:
  struct Entry {
    Cut cut;
    double length;  // of its coefficients, in the LP's scaled columns
    int source;     // the separator
    int age = 0;    // rounds since it was last binding
    Position position = Position::absent;
    bool has_bound = false;  // in any round
  };

  // Both must outlive the pool.
  CutPool(const IndexedModel& base, const Bounds& bounds) : base_(base), bounds_(bounds) {}

  // Makes the cut safe for the LP and keeps it, unless it is ill scaled, dense or hardly violated.
  void offer(Cut cut, int source, std::span<const double> values);
  // Moves the best violated cuts into the LP, no two of them nearly parallel, and returns their number.
  int select(std::span<const double> values, Meter& meter);
  // Learns from the optimal basis of the model that rows_in_lp() made, and ages the cuts.
  void update(const Basis& basis);

  // The base model with the cuts that are in the LP as lazy rows, and `basis` of the base model extended to
  // them.
  std::pair<Model, Basis> rows_in_lp(const Basis& basis) const;
  // For each separator, its cuts that bind now and never did before.
  std::vector<int> newly_binding(int sources);

 private:
  double score(const Entry& entry, std::span<const double> values) const;

  const IndexedModel& base_;
  const Bounds& bounds_;
  std::vector<Entry> entries_;
};

}  // namespace bough
