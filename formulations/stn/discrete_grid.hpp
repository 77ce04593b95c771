// A uniform grid of time over a plant's horizon, and the ways in which a batch lies on it.
#pragma once

#include <optional>
#include <vector>

#include "bough/formulations/stn/plant.hpp"

namespace bough::stn {

// Rounding durations up restricts the plant: every solution is a schedule. Rounding all times down relaxes
// it: every schedule gives a solution that is at least as good. On an exact grid the two are one.
enum class Rounding { up, down };

struct TimeGrid {
  double step = 1;
  Rounding rounding = Rounding::up;
  bool waiting = true;  // a finished batch may stay in its unit
  Range makespan;       // under that objective: what is proven, and what is still of interest

  // Times that are a whole number of steps but for rounding count as that number.
  int below(double time) const;
  int above(double time) const;
  bool holds(double time) const { return below(time) == above(time); }
  int length(double duration) const { return rounding == Rounding::up ? above(duration) : below(duration); }
  double time(int point) const { return point * step; }
  double end(const Plant& plant) const;
};

// A batch within these sizes takes this many steps.
struct Mode {
  int length;
  Range sizes;
  double delay = 0;  // a zero-wait batch starts this long after its point, so as to end on one
};

// `most` is the largest batch that the task can run.
std::vector<Mode> modes_of(const Task& task, double most, const TimeGrid& grid);

// Whether all durations are fixed, and they and all times are whole numbers of steps. The grid then holds an
// optimal schedule of the plant.
bool is_exact(const Plant& plant, double step);

// About the number of columns of the model, up to the time `end`.
double grid_columns(const Plant& plant, double step, double end);

// The longest exact step; none if a model on it would have more columns than this.
std::optional<double> exact_step(const Plant& plant, double end, double most_columns);
// The step that loses least to rounding among those with about so many columns, or fewer. Rounding down,
// there is none if some batch would be shorter than a step.
std::optional<double> fitting_step(const Plant& plant, Rounding rounding, double end, double most_columns);
// The instance's own step, or else an exact one, or else one that fits.
double default_step(const Plant& plant);

}  // namespace bough::stn
