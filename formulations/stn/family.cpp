#include "bough/formulations/stn/family.hpp"

#include <fmt/core.h>

#include <utility>

#include "bough/formulations/common/scope.hpp"
#include "bough/formulations/stn/combined/combined_search.hpp"
#include "bough/formulations/stn/demands.hpp"
#include "bough/formulations/stn/formulations.hpp"
#include "bough/formulations/stn/totals.hpp"
#include "bough/formulations/stn/unmet_order.hpp"

namespace bough::stn {
namespace {

class StnProblem final : public Problem {
 public:
  StnProblem(Plant plant, Units units) : plant_(std::move(plant)), units_(std::move(units)) {}

  Sizing sizing() const override { return find_sizing(plant_); }
  Sizing sizing_of(Form form) const override {
    if (form != Form::discrete) return sizing();
    const int steps = TimeGrid{default_step(plant_)}.below(plant_.horizon);
    return {"", steps, steps};
  }
  Form usual_form() const override {
    const bool on_grid = plant_.time_step || !beyond_points(plant_).empty();
    return on_grid && !plant_.time_points ? Form::discrete : Form::tight;
  }
  std::string objection(Form form) const override {
    const std::string keys = form == Form::discrete ? "" : beyond_points(plant_);
    if (keys.empty()) return "";
    return fmt::format(
        "the {} formulation cannot express {}; use --formulation discrete, or give neither a formulation nor "
        "time_points",
        name_of(form), keys);
  }
  Combined combined_search() const override {
    if (plant_.time_points || plant_.time_step) return nullptr;
    return [](const Instance& instance, const PlanOptions& options) {
      return search_combined(static_cast<const StnProblem&>(*instance.problem).plant_, instance, options);
    };
  }
  std::optional<double> plant_bound(Meter& meter) const override { return bound_of_totals(plant_, meter); }
  std::string plain_obstacle() const override { return blame_empty_feeds(plant_); }
  std::optional<UnmetOrder> find_unmet_order(Meter& meter, Work effort) const override {
    return stn::find_unmet_order(plant_, meter, effort);
  }
  Sense sense() const override { return plant_.direction() > 0 ? Sense::minimise : Sense::maximise; }
  std::unique_ptr<Formulation> formulate(Form form, int size) const override {
    if (form == Form::discrete)
      return std::make_unique<GridFormulation>(plant_, TimeGrid{default_step(plant_)});
    return std::make_unique<PointFormulation>(plant_, form, size);
  }
  std::string scope(Form form, int size) const override {
    return form == Form::discrete ? fmt::format("on a grid with a step of {:g}", default_step(plant_))
                                  : scope_on(size, "time point");
  }
  Verdict check(const Field& schedule) const override {
    return stn::check(plant_, read_schedule(plant_, schedule));
  }
  Picture picture(const Field& schedule) const override {
    return draw(plant_, units_, read_schedule(plant_, schedule));
  }

 private:
  Plant plant_;
  Units units_;
};

}  // namespace

Family family() {
  const auto read = [](const Field& instance, const Units& units) -> std::unique_ptr<Problem> {
    return std::make_unique<StnProblem>(read_plant(instance), units);
  };
  return {"stn",
          "multipurpose batch plants as state-task networks (Maravelias and Grossmann 2003)",
          read,
          task_start_rule(),
          {{dispatch_name, dispatch_description},
           {local_search_name, local_search_description},
           {cycles_name, "repeats the best schedule of a short horizon (combined search only)"},
           {grid_windows_name, "solves a window of time again on a grid (combined search only)"},
           {point_windows_name, "solves a window of time points again with tight (combined search only)"}},
          generator_sizes(),
          generate};
}

}  // namespace bough::stn
