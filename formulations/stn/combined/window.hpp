// Solves a model again with most of its decisions fixed.
#pragma once

#include <span>

#include "bough/formulations/stn/combined/shared_state.hpp"

namespace bough::stn {

struct WindowResult {
  std::optional<Solution> best;
  bool complete = false;  // nothing better is left
};

// Runs in a task. Only solutions below `cost` are wanted.
WindowResult solve_window(const SharedState& state, const Model& model, std::span<const Fixing> fixings,
                          double cost, Work work, std::uint64_t seed, Meter& meter);

// The width of a window. It grows while searches are complete without a gain, and shrinks while they run out
// of work.
class WindowWidth {
 public:
  WindowWidth(double first, Range limits) : width_(first), limits_(limits) {}

  void adapt(const WindowResult& result);
  double get() const { return width_; }

 private:
  double width_;
  Range limits_;
};

}  // namespace bough::stn
