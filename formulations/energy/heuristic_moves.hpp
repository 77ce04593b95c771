// The random steps of the local search. Each takes jobs away or changes the stock between two stages, and
// then mends those stages greedily, so that every solution is feasible.
#pragma once

#include <vector>

#include "bough/formulations/energy/heuristic_stages.hpp"
#include "bough/solver/support/meter.hpp"
#include "bough/solver/support/random.hpp"

namespace bough::energy {

// Some stages in a row. The stock before the first is fixed, and so is that after the last, unless it is the
// last of the horizon.
struct Excerpt {
  int first;
  const std::vector<Holding>* opening;
  std::vector<StageUse> uses;
  int spare_points;
};

// One thread owns it. It refers to its arguments, and adds its work to the meter.
class Moves {
 public:
  Moves(const Stages& stages, Random& random, Meter& meter);

  static constexpr int kinds = 8;
  // False if the move does not apply; the excerpt is then spoilt.
  bool apply(int kind, Excerpt& excerpt);

 private:
  // All take the place of a stage in the excerpt.
  StageUse& use(int k) const { return excerpt_->uses[k]; }
  const Holding& before(int k, int unit) const {
    return (k > 0 ? use(k - 1).units : *excerpt_->opening)[unit];
  }
  bool is_pinned(int k, int unit) const { return before(k, unit).left > 0 || use(k).units[unit].left > 0; }
  const Process& process_of(const Job& job) const { return plant_.processes[job.process]; }
  const Job& any_job(int k) { return use(k).jobs[random_.below(count_of(use(k).jobs))]; }
  double spare_demand(int k, int product) const;
  double any_amount(int k, int product, bool unused);

  bool redo_products(int k);
  bool force_job(int k);
  bool change_stock(int k);
  bool trade_units(int k);

  bool mend(int k);
  bool fit_units(int k);
  int unit_for(int k, int product, bool is_spare);
  void assign_hours(int k);
  void occupy(const Job& job);
  bool add_job(int k, int product);

  const Stages& stages_;
  const Plant& plant_;
  Random& random_;
  Meter& meter_;
  std::vector<std::vector<int>> processes_of_;  // by product
  Excerpt* excerpt_ = nullptr;
  std::int64_t looks_ = 0;  // not yet charged

  // Of the stage that is being mended; by product.
  std::vector<double> spare_room_;
  std::vector<double> wanted_;
  std::vector<double> lacking_;
  std::vector<double> dispatchable_;
  std::vector<int> short_;     // products
  std::vector<char> busy_;     // by slot, then machine
  std::vector<double> power_;  // by slot; negative while it has no job
  int new_slots_ = 0;          // that may still get their first job
};

}  // namespace bough::energy
