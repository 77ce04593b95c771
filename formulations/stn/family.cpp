#include "bough/formulations/stn/family.hpp"

#include <utility>

#include "bough/formulations/stn/pattern.hpp"
#include "bough/formulations/stn/windows.hpp"

namespace bough::stn {
namespace {

class StnFormulation final : public Formulation {
 public:
  StnFormulation(const Plant& plant, BuiltModel built) : plant_(plant), built_(std::move(built)) {}

  const Model& model() const override { return built_.model; }
  Json schedule(std::span<const double> values) const override {
    return to_json(plant_, schedule_of(plant_, built_.variables, values));
  }
  std::vector<Fixing> decisions(const Field& schedule) const override {
    return decisions_for(plant_, built_.variables, pattern_of(plant_, read_schedule(plant_, schedule)));
  }
  std::vector<HeuristicInfo> heuristics() const override {
    return {dispatch_heuristic(plant_, built_.variables)};
  }
  // General cuts make the nodes dearer and hardly move the bound of these models.
  Tuning tuning() const override { return {.cut_rounds = 0}; }

 private:
  const Plant& plant_;
  BuiltModel built_;
};

class StnProblem final : public Problem {
 public:
  StnProblem(Plant plant, Units units) : plant_(std::move(plant)), units_(std::move(units)) {}

  Sizing sizing() const override { return find_sizing(plant_); }
  Sense sense() const override { return plant_.direction() > 0 ? Sense::minimise : Sense::maximise; }
  std::unique_ptr<Formulation> formulate(Form form, int size) const override {
    return std::make_unique<StnFormulation>(
        plant_, form == Form::paper ? build_paper(plant_, size) : build_tight(plant_, size));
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
          {{dispatch_name, dispatch_description}},
          generator_sizes(),
          generate};
}

}  // namespace bough::stn
