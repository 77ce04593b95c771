// One way to better schedules or a better bound. Its functions are called as those of a TaskSource are.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "bough/formulations/stn/combined/shared_state.hpp"

namespace bough::stn {

// The heuristics that only the combined search has.
inline constexpr const char* cycles_name = "cycles";
inline constexpr const char* grid_windows_name = "grid-windows";
inline constexpr const char* point_windows_name = "point-windows";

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
  // Whether that proof may come within seconds.
  virtual bool may_prove_soon() const { return false; }
  // Called once, after the last merge.
  virtual void close() {}

  virtual bool feels_node_limit() { return false; }
  virtual void transfer(Archive& archive) = 0;
  virtual TaskPointer revive(Archive& archive) = 0;
};

using Methods = std::vector<std::unique_ptr<Method>>;

// Each adds those of its methods that suit the plant and the options. They refer to the state.
void add_sequence_methods(Methods& methods, SharedState& state);
void add_cycles(Methods& methods, SharedState& state);
void add_grid_methods(Methods& methods, SharedState& state);
void add_point_methods(Methods& methods, SharedState& state);
void add_totals_bound(Methods& methods, SharedState& state);

// How fast a heuristic has lately been gaining.
class Success {
 public:
  // A call has lowered a cost from `before` to `after`. An infinite cost stands for no schedule.
  void add(double before, double after, Work work) {
    const double gain = after < before ? (before - after) / std::max(std::abs(before), std::abs(after)) : 0;
    gain_ =
        fading * gain_ + (before == infinity ? (after < before ? good_rate : 0) : std::min(gain, good_rate));
    seconds_ = fading * seconds_ + static_cast<double>(work) / work_per_second;
  }
  // For its weight: 1 without any gain.
  double factor() const { return 1 + boost * std::sqrt(std::min(1.0, gain_ / seconds_ / good_rate)); }

 private:
  static constexpr double good_rate = 0.02;  // of the cost, in a second
  static constexpr double fading = 0.9;
  static constexpr double boost = 20;
  double gain_ = 1e-4;
  double seconds_ = 0.05;
};

}  // namespace bough::stn
