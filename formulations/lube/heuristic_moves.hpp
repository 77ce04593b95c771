// The first sequence of a local search, and the random steps from one sequence to the next. A train is a
// batch on its way through the units.
#pragma once

#include <vector>

#include "bough/formulations/lube/heuristic_lp.hpp"

namespace bough::lube {

// One thread owns it. It refers to its arguments.
class Moves {
 public:
  Moves(const Plant& plant, Random& random);

  // Trains at consecutive events. `disorder` is the noise in their order.
  Sequence timetable(double disorder, Meter& meter);
  Sequence sequence_of(const Schedule& schedule);

  static constexpr int kinds = 12;
  // False if the move does not apply; the sequence is then spoilt.
  bool apply(int kind, Sequence& sequence);

 private:
  // Modes, each of which consumes the product of the one before.
  using Route = std::vector<int>;

  template <class Item>
  const Item& any_of(const std::vector<Item>& items) {
    return items[random_.below(count_of(items))];
  }
  int unit_of(const Step& step) const { return plant_.modes[step.mode].unit; }
  std::vector<Step>& steps() const { return sequence_->steps; }
  Step& any_step() { return steps()[random_.below(count_of(steps()))]; }
  Route upstream(int material);
  Route downstream(int material);
  int dear_product();
  std::vector<Route> demanded_routes(double disorder);
  bool append(const Route& route, bool may_wait, Meter& meter);
  void put(int mode, int event);
  std::vector<int> train_of(int s) const;
  int partner_on(const std::vector<int>& train, int unit) const;

  bool trade_trains();
  bool move_train();
  bool replace_train();
  bool add_train();
  bool remove_train();
  bool change_mode();
  bool add_step();
  bool remove_step();
  bool shift_step();
  bool change_tank();
  bool trade_tanks();
  bool change_ending();

  const Plant& plant_;
  Random& random_;
  std::vector<int> products_;  // the materials that are worth making
  Sequence* sequence_ = nullptr;
};

}  // namespace bough::lube
