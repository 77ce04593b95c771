#include "bough/formulations/energy/family.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bough/formulations/common/scope.hpp"
#include "bough/formulations/energy/variables.hpp"

namespace bough::energy {
namespace {

// A cheaper schedule often needs two or three more slots at once, since a run moves to a cheap period in
// parts.
constexpr int patience = 3;

class EnergyProblem final : public Problem {
 public:
  EnergyProblem(Plant plant, Units units) : plant_(std::move(plant)), units_(std::move(units)) {}

  Sizing sizing() const override {
    if (plant_.time == Time::discrete) return {};
    if (plant_.event_points > 0) return {"event_points", plant_.event_points, plant_.event_points};
    // Each due time needs a point. No piece needs more slots than there are processes.
    const Calendar calendar(plant_);
    const int first = std::min(calendar.due_times() + 1, most_event_points);
    const double enough = 1 + 1.0 * count_of(calendar.pieces) * count_of(plant_.processes);
    return {"event_points", first, static_cast<int>(std::min<double>(enough, most_event_points)), patience};
  }

  std::unique_ptr<Formulation> formulate(Form form, int size) const override {
    return form == Form::paper ? paper_formulation(plant_, size) : tight_formulation(plant_, size);
  }

  std::string scope(Form /*form*/, int size) const override {
    if (plant_.time == Time::discrete) return fmt::format("on a time grid of step {:g}", plant_.step);
    return scope_on(size, "event point");
  }

  Verdict check(const Field& field) const override {
    const Schedule schedule = read_schedule(plant_, field);
    return field.sound() ? energy::check(plant_, schedule) : Verdict{};
  }

  Picture picture(const Field& field) const override {
    const Schedule schedule = read_schedule(plant_, field);
    return field.sound() ? draw(plant_, units_, schedule) : Picture{};
  }

  Json comparisons(const Verdict& verdict, const SideSolver& solve) const override {
    return compare_with_blind(plant_, verdict.objective, solve);
  }

 private:
  Plant plant_;
  Units units_;
};

}  // namespace

std::vector<Fixing> EnergyFormulation::decisions(const Field& field) const {
  const Schedule read = read_schedule(plant_, field);
  return field.sound() ? fixings(read) : std::vector<Fixing>{};
}

Family family() {
  return {.name = "energy",
          .description =
              "continuous plants under variable electricity cost (Castro, Harjunkoski and Grossmann 2009)",
          .read = [](const Field& instance, const Units& units) -> std::unique_ptr<Problem> {
            return std::make_unique<EnergyProblem>(read_plant(instance), units);
          },
          .rule = rule(),
          .heuristics = heuristic_names(),
          .generator_sizes = generator_sizes(),
          .generate = generate};
}

}  // namespace bough::energy
