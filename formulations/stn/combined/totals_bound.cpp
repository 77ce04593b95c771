// The first bound for the plant: the model of the totals.
#include <utility>

#include "bough/formulations/stn/combined/tree_method.hpp"
#include "bough/formulations/stn/totals.hpp"

namespace bough::stn {
namespace {

// Its bound seldom moves after this much work in all.
constexpr Work early_work_of_totals = work_per_second / 2;

class TotalsBound final : public TreeMethod {
 public:
  TotalsBound(SharedState& state, Plant relaxed) : TreeMethod(state), relaxed_(std::move(relaxed)) {}

  double weight() const override { return state_.spent.work < early_work_of_totals ? 1 : 0.05; }

 private:
  Builder choose() override {
    if (std::exchange(begun_, true)) return nullptr;
    return [&plant = relaxed_] {
      return Subproblem{"totals", nullptr, std::make_shared<const Model>(build_totals(plant).model)};
    };
  }
  void take_solution(const Subproblem& /*problem*/, const Solution& /*solution*/,
                     std::string_view /*source*/) override {}
  void take_bound(double bound) override { state_.raise_bound(bound); }

  const Plant relaxed_;
  bool begun_ = false;
};

}  // namespace

void add_totals_bound(Methods& methods, SharedState& state) {
  for (Plant& relaxed : relaxations_for_totals(state.plant))
    methods.push_back(std::make_unique<TotalsBound>(state, std::move(relaxed)));
}

}  // namespace bough::stn
