// A schedule as the local search sees it: for each stage, the machines' jobs and what each storage unit holds
// and keeps. What a stage must make follows from the stock before and after it.
#pragma once

#include <vector>

#include "bough/formulations/energy/schedule_timetable.hpp"

namespace bough::energy {

// A process in an interval or a slot.
struct Job {
  int slot;  // in Stages::slots()
  int process;
  double cost_per_hour;
  double cost_per_amount;
  double hours = 0;
};

struct Holding {
  int product = -1;
  double left = 0;  // after the stage's dispatches
};

struct StageUse {
  std::vector<Job> jobs;  // by rising cost per amount
  std::vector<Holding> units;
  double cost = 0;
  int points = 0;  // the event points that it takes in continuous time
};

// The times at which jobs may run. It refers to the plant and the calendar.
class Stages {
 public:
  // In continuous time the slots are those of the schedule, each as long as it can be, and the time before
  // the first of them in each piece.
  Stages(const Plant& of, const Calendar& on, const Schedule& schedule);

  // By rising price.
  const std::vector<Window>& slots(int stage) const { return slots_[stage]; }
  const std::vector<Holding>& initial_stock() const { return initial_stock_; }
  Job job(int stage, int slot, int process) const;
  // The most of a product that a unit can hold.
  double room(int unit, int product) const;
  // Sets the cost and the points.
  void sum_up(int stage, StageUse& use) const;
  // Of so many event points, those that no stage takes.
  int spare_points(const std::vector<StageUse>& uses, int points) const;

  // Of the schedule that the slots are from.
  std::vector<StageUse> uses_of(const Schedule& schedule) const;
  Schedule schedule(const std::vector<StageUse>& uses) const;

  const Plant& plant;
  const Calendar& calendar;
  double dust = 0;  // a smaller amount is rounding

 private:
  void add_flows(int stage, const std::vector<Holding>& before, const StageUse& use, StageFlows& flows) const;

  std::vector<std::vector<Window>> slots_;
  std::vector<Holding> initial_stock_;
  double most_stock_ = 0;  // stands in for an unlimited capacity
};

}  // namespace bough::energy
