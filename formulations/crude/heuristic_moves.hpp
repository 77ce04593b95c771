// The first sequence of a local search, and the random steps from one sequence to the next. A move only says
// which operations there are, and in what order; the LP then says what that is worth.
#pragma once

#include <vector>

#include "bough/formulations/crude/heuristic_lp.hpp"

namespace bough::crude {

// One thread owns it. It refers to its arguments.
class Moves {
 public:
  Moves(const Plant& plant, Random& random)
      : plant_(plant),
        random_(random),
        at_site_(plant.tanks.size() + plant.units.size() + plant.vessels.size()) {}

  // In each round every unit may change to a tank that has much left to give, and the other tanks are filled
  // by all their pipes. The vessels come between the rounds.
  std::vector<Step> rotation(int rounds);
  // The rounds that the demands take at the least.
  int fewest_rounds() const;
  std::vector<Step> steps_of(const Schedule& schedule);

  static constexpr int kinds = 16;
  // False if the move does not apply; the steps are then spoilt. While cargo or demand is left, most steps
  // offer those vessels and tanks more instead.
  bool apply(int kind, Sequence& sequence);

 private:
  const Arc& arc_of(const Step& step) const { return plant_.arcs[step.arc]; }
  template <class Item>
  const Item& any_of(const std::vector<Item>& items) {
    return items[random_.below(count_of(items))];
  }
  Step* any_step(Stage stage);
  Step& add(int arc, int place, double start);
  int place_near(int place);
  int arc_between(int tank, int unit) const;
  void refill(int tank, int before, double start);
  int gap(const Step& earlier, const Step& later) const;
  bool likes_early(const Step& step) const;
  void sort(std::vector<Step>& steps) const;
  bool renumber(std::vector<Step>& steps);
  template <class Visit>
  void visit_and_note(const std::vector<Step>& steps, int s, Visit visit);
  void push_forward(std::vector<Step>& steps, bool compact);
  void push_back(std::vector<Step>& steps, bool compact);

  void mend(const Sequence& sequence);
  void refill_all(int tank);
  bool offer_unloading(const Vessel& vessel);
  bool add_charge();
  bool remove_charge();
  bool change_unit();
  bool trade_tanks();
  bool trade_units();
  bool add_transfers();
  bool remove_step();
  bool move_step();
  bool move_fill();
  bool move_unloading();
  bool add_unloading();

  const Plant& plant_;
  Random& random_;
  std::vector<std::vector<int>> at_site_;  // steps, by tank, then unit, then vessel
  // During a move the events are doubled, so that a step can be put between two.
  std::vector<Step>* steps_ = nullptr;
};

}  // namespace bough::crude
