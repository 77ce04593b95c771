#include "bough/formulations/crude/family.hpp"

#include "bough/formulations/common/scope.hpp"
#include "bough/formulations/crude/variables.hpp"

namespace bough::crude {
namespace {

Family::Heuristic rotation() {
  return {"crude-rotation", "feed each unit from its tanks in turn, refilling those that rest"};
}

class CrudeFormulation final : public Formulation {
 public:
  CrudeFormulation(const Plant& plant, Form form) : plant_(plant) {
    ModelBuilder builder("crude");
    variables_ = form == Form::paper ? build_paper(builder, plant) : build_tight(builder, plant);
    model_ = std::move(builder).build();
  }

  const Model& model() const override { return model_; }
  Json schedule(std::span<const double> values) const override {
    return to_json(plant_, extract(plant_, variables_, values));
  }
  std::vector<Fixing> decisions(const Field& schedule) const override {
    return decisions_of(plant_, variables_, read_schedule(plant_, schedule));
  }
  std::vector<HeuristicInfo> heuristics() const override {
    return {{rotation().name, rotation().description, Needs::nothing,
             [this](HeuristicContext& context) { return rotate_tanks(plant_, variables_, context); }}};
  }
  // General cuts make the nodes dearer and the tree no smaller.
  Tuning tuning() const override { return {.cut_rounds = 0}; }

 private:
  const Plant& plant_;
  Variables variables_;
  Model model_;
};

class CrudeProblem final : public Problem {
 public:
  CrudeProblem(const Field& instance, Units units) : plant_(read_plant(instance)), units_(std::move(units)) {}

  // The inventory cost depends on the number of event points, so optima at different numbers do not compare.
  Sizing sizing() const override { return {"event_points", plant_.event_points, plant_.event_points}; }
  std::unique_ptr<Formulation> formulate(Form form, int /*size*/) const override {
    return std::make_unique<CrudeFormulation>(plant_, form);
  }
  std::string scope(Form /*form*/, int size) const override { return scope_on(size, "event point"); }
  Verdict check(const Field& schedule) const override {
    const Schedule read = read_schedule(plant_, schedule);
    return schedule.sound() ? crude::check(plant_, read) : Verdict();
  }
  Picture picture(const Field& schedule) const override {
    return draw(plant_, read_schedule(plant_, schedule), units_);
  }

 private:
  Plant plant_;
  Units units_;
};

}  // namespace

Family family() {
  return {"crude",
          "crude-oil unloading, blending and charging (Jia and Ierapetritou 2004)",
          [](const Field& instance, const Units& units) {
            return std::make_unique<CrudeProblem>(instance, units);
          },
          rule(),
          {rotation()},
          generator_sizes(),
          generate};
}

}  // namespace bough::crude
