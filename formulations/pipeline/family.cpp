#include "bough/formulations/pipeline/family.hpp"

#include "bough/formulations/common/scope.hpp"
#include "bough/formulations/pipeline/variables.hpp"

namespace bough::pipeline {
namespace {

class PipelineFormulation final : public Formulation {
 public:
  PipelineFormulation(const Plant& plant, Form form)
      : plant_(plant), form_(form), built_(form == Form::paper ? paper_model(plant) : tight_model(plant)) {}

  const Model& model() const override { return built_.model; }
  Json schedule(std::span<const double> values) const override {
    return to_json(plant_, schedule_of(plant_, built_.variables, values));
  }
  std::vector<Fixing> decisions(const Field& schedule) const override {
    return decisions_of(plant_, built_.variables, read_schedule(plant_, schedule));
  }
  std::vector<HeuristicInfo> heuristics() const override {
    return {sequence_heuristic(plant_, built_.variables)};
  }
  // General cuts do not shrink the trees of `tight`, whose own inequalities are stronger, and its dives
  // find most of the schedules.
  Tuning tuning() const override {
    return {.cut_rounds = 0, .heuristic_share = form_ == Form::tight ? 0.04 : 0.1};
  }

 private:
  const Plant& plant_;
  Form form_;
  PipelineModel built_;
};

class PipelineProblem final : public Problem {
 public:
  PipelineProblem(Plant plant, Units units) : plant_(std::move(plant)), units_(std::move(units)) {}

  // Costs at different numbers of slugs sample the stocks differently, so the number is never searched for.
  Sizing sizing() const override { return {"new_slugs", plant_.runs, plant_.runs}; }
  std::unique_ptr<Formulation> formulate(Form form, int /*size*/) const override {
    return std::make_unique<PipelineFormulation>(plant_, form);
  }
  std::string scope(Form /*form*/, int size) const override { return scope_on(size, "new slug"); }
  Verdict check(const Field& schedule) const override {
    const Schedule read = read_schedule(plant_, schedule);
    return schedule.sound() ? pipeline::check(plant_, read) : Verdict{};
  }
  Picture picture(const Field& schedule) const override {
    const Schedule read = read_schedule(plant_, schedule);
    return schedule.sound() ? draw(plant_, read, units_) : Picture{};
  }

 private:
  Plant plant_;
  Units units_;
};

}  // namespace

Family family() {
  return {.name = "pipeline",
          .description = "multiproduct pipelines from a refinery to depots (Cafaro and Cerda 2004)",
          .read = [](const Field& instance, const Units& units) -> std::unique_ptr<Problem> {
            return std::make_unique<PipelineProblem>(read_plant(instance), units);
          },
          .rule = slug_product(),
          .heuristics = {sequence_heuristic()},
          .generator_sizes = generator_sizes(),
          .generate = generate};
}

}  // namespace bough::pipeline
