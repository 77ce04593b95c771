// One way to better schedules or a better bound. Its functions are called as those of a TaskSource are.
#pragma once

#include <memory>
#include <vector>

#include "bough/formulations/stn/combined/shared_state.hpp"

namespace bough::stn {

// A task of the scheduler, which is no task of the plant.
using TaskPointer = std::unique_ptr<bough::Task>;

class Method {
 public:
  virtual ~Method() = default;

  // Takes in what the others have found. Called after every merge.
  virtual void refresh() {}
  // Null if there is none until another merge.
  virtual TaskPointer next() = 0;
  // Its share of the work, relative to the others'. Positive.
  virtual double weight() const = 0;
  // The total work before which it waits, as long as another method has a task.
  virtual Work opens_at() const { return 0; }
  // Whether it may yet prove the best schedule optimal for the plant.
  virtual bool may_prove() const { return false; }
  // Called once, after the last merge.
  virtual void close() {}
};

using Methods = std::vector<std::unique_ptr<Method>>;

// Each adds those of its methods that suit the plant and the options. They refer to the state.
void add_local_search(Methods& methods, SharedState& state);
void add_grid_methods(Methods& methods, SharedState& state);
void add_point_methods(Methods& methods, SharedState& state);
void add_totals_bound(Methods& methods, SharedState& state);

// How often a heuristic has lately found a better schedule.
class Success {
 public:
  void add(bool gained) { rate_ += (1 - fading) * ((gained ? 1 : 0) - rate_); }
  // For its weight: 1 without any success.
  double factor() const { return 1 + boost * rate_; }

 private:
  static constexpr double fading = 0.95;
  static constexpr double boost = 20;
  double rate_ = 0.1;
};

}  // namespace bough::stn
