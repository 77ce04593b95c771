#include "bough/formulations/shipping/family.hpp"

#include <utility>

#include "bough/formulations/common/scope.hpp"
#include "bough/formulations/shipping/parts.hpp"

namespace bough::shipping {
namespace {

class ShippingFormulation final : public Formulation {
 public:
  ShippingFormulation(const Plant& plant, Form form, int events) : plant_(plant), variables_(plant, events) {
    ModelBuilder builder("shipping");
    (form == Form::paper ? add_paper : add_tight)(builder, plant, variables_);
    model_ = std::move(builder).build();
  }

  const Model& model() const override { return model_; }
  Json schedule(std::span<const double> values) const override {
    return to_json(plant_, schedule_of(plant_, variables_, values));
  }
  std::vector<Fixing> decisions(const Field& schedule) const override {
    return decisions_of(plant_, variables_, read_schedule(plant_, schedule));
  }
  std::vector<HeuristicInfo> heuristics() const override { return make_heuristics(plant_, variables_); }
  Tuning tuning() const override {
    // Beyond this the tree seldom closes a gap: the shortfall bound has to be met by a heuristic.
    constexpr int most_columns_to_search = 2000;
    const bool small = model_.column_count() <= most_columns_to_search;
    return {.cut_rounds = 0, .heuristic_share = small ? 0.1 : 0.7, .heuristic_lanes = 2, .probing = small};
  }

 private:
  const Plant& plant_;
  Variables variables_;
  Model model_;
};

class ShippingProblem final : public Problem {
 public:
  ShippingProblem(Plant plant, Units units) : plant_(std::move(plant)), units_(std::move(units)) {}

  Sizing sizing() const override { return {"event_points", plant_.event_points, plant_.event_points}; }
  std::unique_ptr<Formulation> formulate(Form form, int size) const override {
    return std::make_unique<ShippingFormulation>(plant_, form, size);
  }
  std::string scope(Form /*form*/, int size) const override { return scope_on(size, "event point"); }
  Verdict check(const Field& schedule) const override {
    const Schedule read = read_schedule(plant_, schedule);
    return schedule.sound() ? shipping::check(plant_, read) : Verdict{};
  }
  Picture picture(const Field& schedule) const override {
    return shipping::picture(plant_, units_, read_schedule(plant_, schedule));
  }

 private:
  Plant plant_;
  Units units_;
};

}  // namespace

Family family() {
  const auto read = [](const Field& instance, const Units& units) -> std::unique_ptr<Problem> {
    return std::make_unique<ShippingProblem>(read_plant(instance), units);
  };
  return {"shipping",
          "gasoline blending and order lifting in time windows (Jia and Ierapetritou 2004)",
          read,
          runs_first_rule(),
          heuristic_names(),
          generator_sizes(),
          generate};
}

}  // namespace bough::shipping
