#include "bough/formulations/lube/family.hpp"

#include "bough/formulations/common/scope.hpp"
#include "bough/formulations/lube/variables.hpp"

namespace bough::lube {
namespace {

Family::Heuristic trains() {
  return {"lube-trains", "send each grade through the units at consecutive events"};
}
Family::Heuristic grades() {
  return {"lube-grades", "plan a few grades anew, and keep the runs of the others"};
}

class LubeFormulation final : public Formulation {
 public:
  LubeFormulation(const Plant& plant, Form form) : plant_(plant), prospects_(prospects_of(plant)) {
    ModelBuilder builder("lube");
    variables_ = form == Form::paper ? build_paper(builder, plant) : build_tight(builder, plant, prospects_);
    model_ = std::move(builder).build();
  }

  const Model& model() const override { return model_; }
  Json schedule(std::span<const double> values) const override {
    return to_json(plant_, extract(plant_, variables_, values));
  }
  std::vector<Fixing> decisions(const Field& schedule) const override {
    Schedule runs = read_schedule(plant_, schedule);
    normalise(plant_, prospects_, runs);
    return decisions_of(plant_, variables_, runs);
  }
  std::vector<HeuristicInfo> heuristics() const override {
    return {
        {trains().name, trains().description, Needs::nothing,
         [this](HeuristicContext& context) { return run_trains(plant_, prospects_, variables_, context); }},
        {grades().name, grades().description, Needs::incumbent,
         [this](HeuristicContext& context) { return free_grades(plant_, variables_, context); }}};
  }
  // General cuts save about as much as they cost.
  Tuning tuning() const override { return {.cut_rounds = 0}; }

 private:
  const Plant& plant_;
  Prospects prospects_;
  Variables variables_;
  Model model_;
};

class LubeProblem final : public Problem {
 public:
  LubeProblem(const Field& instance, Units units) : plant_(read_plant(instance)), units_(std::move(units)) {}

  Sizing sizing() const override { return {"event_points", plant_.event_points, plant_.event_points}; }
  std::unique_ptr<Formulation> formulate(Form form, int /*size*/) const override {
    return std::make_unique<LubeFormulation>(plant_, form);
  }
  std::string scope(Form /*form*/, int size) const override { return scope_on(size, "event point"); }
  Verdict check(const Field& schedule) const override {
    return lube::check(plant_, read_schedule(plant_, schedule));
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
  return {"lube",
          "lube-oil extraction, dewaxing and hydrofinishing (Jia and Ierapetritou 2004)",
          [](const Field& instance, const Units& units) {
            return std::make_unique<LubeProblem>(instance, units);
          },
          rule(),
          {trains(), grades()},
          generator_sizes(),
          generate};
}

}  // namespace bough::lube
