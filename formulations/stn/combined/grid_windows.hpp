// Improves a solution of a grid model by solving it again within one window of time after another.
#pragma once

#include "bough/formulations/stn/combined/method.hpp"
#include "bough/formulations/stn/combined/window.hpp"
#include "bough/formulations/stn/family_formulations.hpp"

namespace bough::stn {

class GridWindows final : public Method {
 public:
  // The grid rounds up. On an exact one the method follows the best schedule; on any other it keeps a
  // solution of its own, and has each one re-timed.
  GridWindows(SharedState& state, const TimeGrid& grid);

  // A solution of the same model, from a tree.
  void adopt(const Solution& solution);

  TaskPointer next() override;
  double weight() const override;
  Work opens_at() const override;
  void transfer(Archive& archive) override;
  TaskPointer revive(Archive& archive) override;

 private:
  using Values = std::shared_ptr<const std::vector<double>>;
  enum class Kind { build, solve };
  // It has one of `base`, `followed` and `fixings`.
  struct Order {
    Values base;  // of which a window is searched
    double width = 0;
    std::shared_ptr<const Schedule> followed;
    std::vector<Fixing> fixings;
    double cost = 0;  // to beat
    std::uint64_t seed = 0;
  };
  struct Outcome {
    WindowResult result;
    Effort effort;
  };

  TaskPointer build();
  TaskPointer issue(Order order);
  TaskPointer solve(Order order);
  std::vector<Fixing> fixings_of(const Order& order, Random& random) const;
  std::vector<Fixing> outside_window(const std::vector<double>& values, double width, Random& random) const;
  std::vector<Fixing> with_changes(const std::vector<double>& base, const std::vector<double>& changed) const;
  void merge(const Order& order, Outcome& outcome);

  SharedState& state_;
  const TimeGrid grid_;
  const bool exact_;
  const double batch_steps_;  // of a typical batch
  std::shared_ptr<const GridFormulation> formulation_;
  bool asked_for_model_ = false;
  Values values_;
  double cost_ = infinity;
  double followed_ = infinity;  // the cost of the last schedule that was taken over
  std::deque<std::vector<Fixing>> pending_;
  bool waiting_ = false;  // for a task after which the solution will have changed
  WindowWidth width_;     // in steps
  Success success_;
};

}  // namespace bough::stn
