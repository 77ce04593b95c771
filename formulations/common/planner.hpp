// A family's search on the plant itself. It needs no model, so it gives a large plant its first schedule
// before the model is built, and it is all that there is for a plant whose model is too large to build.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "bough/formulations/input/field.hpp"
#include "bough/heuristics/local_search.hpp"
#include "bough/solver/model/model.hpp"
#include "bough/solver/search/large_model.hpp"
#include "bough/solver/search/solve.hpp"
#include "bough/solver/support/meter.hpp"
#include "bough/solver/support/random.hpp"

namespace bough {

struct PlanningCall {
  int size;       // of the model that the schedule must fit
  int number;     // of the calls before this one
  Work work;      // about what the call should spend
  double enough;  // it may end at an objective this good, negated for a profit; infinite if any will do
  Random& random;
  Meter& meter;
  int largest = size;  // a planner that has `size_of` may return a first schedule that needs up to this

  bool wants_any() const { return enough == infinity; }
  // Whether it is worth building a model beside the walk, which takes some milliseconds.
  bool is_leisurely() const { return !wants_any() && work >= work_per_second / 20; }
};

// When a planner is of use once there is a schedule. Some leave that to their family's heuristics in the
// model.
enum class Improves { without_a_model, always };

// Its functions refer to the plant, and may be called from any thread.
struct Planner {
  std::string name;  // in Family::heuristics
  // Returns a schedule that the checker accepts, or null. It goes on from `start` unless that is null.
  std::function<Json(const Json& start, const PlanningCall& call)> plan;
  // About how many coefficients the `tight` model of a size has.
  std::function<double(int size)> entries;
  // From an aggregated relaxation: no schedule that the instance allows is better. If the meter stops first
  // it is weak or unset. A `thorough` one has several seconds, and may use a larger relaxation.
  std::function<std::optional<double>(bool thorough, Meter& meter)> bound;
  Improves improves = Improves::always;
  // A size whose model holds this schedule. Unset if the planner keeps to the size that it is given,
  // whatever its start.
  std::function<int(const Json& schedule)> size_of;
};

// A schedule in the family's own type.
template <class Plant>
auto read_planned(const Plant& plant, const Json& schedule) {
  Document document(schedule, "schedule");
  return read_schedule(plant, document.root());
}

// Planner::plan from a family's function on its own types, which gets null for no start:
//   std::optional<Schedule> plan(const Plant&, const Schedule* start, const PlanningCall&)
template <class Schedule, class Plant, class Plan>
auto planning_with(const Plant& plant, Plan plan) {
  return [&plant, plan](const Json& start, const PlanningCall& call) {
    std::optional<Schedule> given;
    if (!start.is_null()) given = read_planned(plant, start);
    const std::optional<Schedule> found = plan(plant, given ? &*given : nullptr, call);
    return found ? to_json(plant, *found) : Json();
  };
}

// Of a planner's annealing, as shares of a cost that is usual for one step.
struct Temperatures {
  double fresh;    // at the start of a walk from a constructed solution
  Range reheated;  // of one from the best schedule: drawn from this, evenly on a log scale
  double last;

  // A walk with only its temperature and cooling set.
  Annealing annealing(double scale, bool is_fresh, Random& random) const;
};

// Without its integrality and its structure.
Model relaxed(Model model);

// An optimum of a small LP, for a planner or a bound. None if there is none, or if the meter stops first.
std::optional<Solution> solve_lp(const Model& model, Meter& meter);

// What a search of the model proves until the meter stops; infinite if the model has no solution.
std::optional<double> bound_by_search(const Model& model, const Options& options, Meter& meter);

// The same for the LP relaxation. If the meter stops first, it is that of the rows taken in so far.
std::optional<double> bound_of(Model model, Meter& meter);

// What a call of the planner does, given how many came before it and whether there is a schedule.
struct PlanningTurn {
  Work work;
  bool afresh;
};
PlanningTurn planning_turn(int number, bool has_schedule, double entries);

}  // namespace bough
