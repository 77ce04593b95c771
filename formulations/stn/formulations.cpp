#include "bough/formulations/stn/formulations.hpp"

#include "bough/formulations/stn/family.hpp"
#include "bough/formulations/stn/pattern.hpp"

namespace bough::stn {

PointFormulation::PointFormulation(const Plant& plant, Form form, int points)
    : PlantFormulation(plant),
      built_(form == Form::paper ? build_paper(plant, points) : build_tight(plant, points)) {}

Schedule PointFormulation::read(std::span<const double> values) const {
  return schedule_of(plant_, built_.variables, values);
}

std::vector<Fixing> PointFormulation::decisions(const Field& schedule) const {
  return decisions_for(plant_, built_.variables, pattern_of(plant_, read_schedule(plant_, schedule)));
}

std::vector<HeuristicInfo> PointFormulation::heuristics() const {
  return {dispatch_heuristic(plant_, built_.variables)};
}

GridFormulation::GridFormulation(const Plant& plant, const TimeGrid& grid)
    : PlantFormulation(plant), built_(build_discrete(plant, grid)) {}

Schedule GridFormulation::read(std::span<const double> values) const {
  return schedule_of(plant_, built_.variables, values);
}

std::vector<Fixing> GridFormulation::decisions(const Field& schedule) const {
  return decisions_for(plant_, built_.variables, read_schedule(plant_, schedule).batches);
}

std::vector<HeuristicInfo> GridFormulation::heuristics() const {
  return grid_heuristics(plant_, built_.variables);
}

// A long grid has many optima that differ only by a shift in time, among which the dual simplex method
// wanders.
Tuning GridFormulation::tuning() const {
  constexpr int columns_of_a_long_grid = 2000;
  Tuning tuning = PlantFormulation::tuning();
  tuning.primal_root =
      plant_.objective == Objective::profit && model().column_count() > columns_of_a_long_grid;
  return tuning;
}

bool GridFormulation::exact() const {
  return built_.variables.grid.waiting && is_exact(plant_, built_.variables.grid.step);
}

}  // namespace bough::stn
