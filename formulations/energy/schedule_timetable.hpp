// The steps that both formulations share between their columns and a schedule.
#pragma once

#include <vector>

#include "bough/formulations/energy/plant_calendar.hpp"
#include "bough/formulations/energy/schedule.hpp"

namespace bough::energy {

// What a machine does in an interval or a slot.
struct Load {
  int process = -1;
  double hours = 0;

  bool idle() const { return process < 0; }
};

// The loads of all machines, which start together.
struct Slot {
  double start;
  std::vector<Load> loads;  // by machine
};

// What enters a storage unit during a stage and what leaves at its end, by product, unit and stage.
struct StageFlows {
  StageFlows(const Plant& plant, const Calendar& calendar);
  Grid<3, double> in;
  Grid<3, double> out;
};

// One idle slot for each interval of discrete time.
std::vector<Slot> idle_intervals(const Plant& plant, const Calendar& calendar);

// Moves work between intervals of one class, which keeps the cost and the stocks at the due times, so that
// the machines change product less often (section 7.4). It never adds a changeover.
void remove_changeovers(const Plant& plant, const std::vector<IntervalClass>& classes,
                        std::vector<Slot>& intervals);

// Turns slots, in time order, into runs and shares them out over the storage units. In discrete time a run
// goes on through the full intervals of a stage.
Schedule assemble(const Plant& plant, const Calendar& calendar, const std::vector<Slot>& slots,
                  StageFlows flows);

// The inverse for a valid schedule: every interval of discrete time, or the busy slots of continuous time.
std::vector<Slot> slots_of(const Plant& plant, const Calendar& calendar, const Schedule& schedule);
StageFlows flows_of(const Plant& plant, const Calendar& calendar, const Schedule& schedule);

// The product that each storage unit holds in each stage of a valid schedule, or -1.
Grid<2, int> holdings_of(const Plant& plant, const Calendar& calendar, const Schedule& schedule);

}  // namespace bough::energy
