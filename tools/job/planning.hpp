// The stage before the model of a large plant is built: the family's planner looks for a first schedule, and
// an aggregated relaxation gives a first bound. Its calls are tasks on the search's virtual clock, so it
// repeats at any thread count.
#pragma once

#include <functional>
#include <optional>

#include "bough/formulations/common/family.hpp"
#include "bough/solver/parallel/course.hpp"

namespace bough {

struct PlanningOrder {
  Sense sense;
  int first_size;
  int last_size;  // while there is no schedule, the calls try rising sizes up to this
  // To go on from, with its objective; null if there is none.
  Json start;
  double start_objective = 0;
  bool without_a_model = false;  // it cannot be built, so the planner has all the time
  // Checks a schedule, and returns its objective if it is valid. Called one call at a time.
  std::function<std::optional<double>(const Json& schedule)> value;
  // Called with each better schedule.
  std::function<void(const Json& schedule, int size, const Progress& now)> keep;
  Course course;
};

struct Planning {
  int size;                     // that the schedule fits
  std::optional<double> bound;  // in the plant's sense
  Effort effort;                // the planner's
  Result spent;                 // only its work, its pivots and its history
  std::optional<Status> stop;   // if a limit or an interrupt has ended it
  bool met = false;             // the schedule is within the gap of the bound
  bool huge = false;            // the model is

  // Whether the model is of no use. One of a usual size still gives the result its relaxation, and only a
  // model can tell whether a start fits it.
  bool is_final() const { return stop || (met && huge && effort.yield > 0); }
};

// It goes on while it gains, for about as long as the root will take; far longer if the model will be huge.
// Of the options it reads the threads, the width, the seed, the time limit, the interrupt, the gaps and the
// observer's `progress`.
Planning run_planning(const Planner& planner, const PlanningOrder& order, const Options& options);

}  // namespace bough
