// The methods on sequences: the dispatcher, the LP that re-times what the others find, and simulated
// annealing.
#include <algorithm>
#include <array>

#include "bough/formulations/stn/combined/method.hpp"
#include "bough/formulations/stn/family.hpp"
#include "bough/formulations/stn/heuristic_backward_plan.hpp"
#include "bough/formulations/stn/heuristic_search.hpp"
#include "bough/solver/parallel/task_of.hpp"

namespace bough::stn {
namespace {

constexpr Work work_on_targets = 5000;
constexpr Work shortest_walk = 4000;
constexpr Work longest_walk = 250000;
constexpr int work_for_each_of_a_walk = 12;  // of all work so far
constexpr int first_dispatches = 4;
constexpr Work work_on_long_dispatches = 200000;
constexpr int plans_of_a_call = 4;
constexpr int work_for_each_of_a_plan = 4;  // of all work so far
constexpr Work early_work_on_plans = 50000;
constexpr int runs_of_a_restart = 4;
constexpr int stale_walks = 4;
constexpr int batches_of_a_span = 48;
constexpr double urgent = 100;  // as a weight

using Shared = std::shared_ptr<const Sequence>;
using SharedTargets = std::shared_ptr<const Targets>;

// The batches of `inner` that start within the span, and those of `outer` that do not.
std::vector<Operation> spliced(const Sequence& outer, const Sequence& inner, Range span) {
  std::vector<Operation> operations;
  const auto within = [&](const Operation& each) { return each.start >= span.min && each.start < span.max; };
  std::ranges::copy_if(inner.operations, std::back_inserter(operations), within);
  std::ranges::remove_copy_if(outer.operations, std::back_inserter(operations), within);
  std::ranges::stable_sort(operations, {}, &Operation::start);
  for (const int k : indices_of(operations)) operations[k].id = k;
  return operations;
}

// Short sequences are searched by several walks, which start again once they are stale. A long one is
// searched in spans of time, side by side.
class SequenceMethods final : public Method {
 public:
  explicit SequenceMethods(SharedState& state) : state_(state) {}

  double weight() const override {
    if (!state_.drafts.empty() || !leader_) return urgent;
    return (SequenceSearch::is_long(count_of(leader_->operations)) ? 0.5 : 1) * success_.factor();
  }

  TaskPointer next() override {
    if (state_.cost() < followed_ &&
        (!leader_ || !leader_->feasible() || exceeds(leader_->cost, state_.cost()))) {
      followed_ = state_.cost();
      return retime(seeded(SharedState::Draft{operations_of(state_.best()->batches), "re-timing"}));
    }
    if (!state_.drafts.empty()) {
      SharedState::Draft draft = std::move(state_.drafts.back());
      state_.drafts.pop_back();
      return retime(seeded(std::move(draft)));
    }
    if (state_.allows(dispatch_name) && wants_a_dispatch() && (targets_ || dispatches_ == 0)) {
      ++dispatches_;
      return dispatch(seeded(targets_));
    }
    if (state_.allows(dispatch_name) && wants_a_backward_plan()) {
      may_plan_ = false;
      return backward_plan(seeded(PlanOrder{state_.seeds.next(), length()}));
    }
    if (!leader_ || !state_.allows(local_search_name)) return nullptr;
    return SequenceSearch::is_long(count_of(leader_->operations)) ? walk_in_span() : walk();
  }

  void transfer(Archive& archive) override {
    archive(targets_, dispatches_, may_plan_, work_on_plans_, leader_, fresh_, followed_, walks_, turn_,
            success_);
  }

  TaskPointer revive(Archive& archive) override {
    switch (archive.value<Kind>()) {
      case Kind::retime:
        return retime(archive.value<Seeded<SharedState::Draft>>());
      case Kind::dispatch:
        return dispatch(archive.value<Seeded<SharedTargets>>());
      case Kind::backward_plan:
        return backward_plan(archive.value<Seeded<PlanOrder>>());
      default:
        return anneal(archive.value<Seeded<WalkOrder>>());
    }
  }

 private:
  struct Walk {
    Shared sequence;
    int stale = 0;
    bool busy = false;
  };
  enum class Kind { retime, dispatch, backward_plan, anneal };
  template <class Order>
  struct Seeded {
    Order order;
    std::uint64_t seed;
  };
  struct PlanOrder {
    std::uint64_t seed;
    Work work;
  };
  struct WalkOrder {
    Shared start;  // null to construct one
    SharedTargets targets;
    std::optional<Range> span;
    int walk;  // that it continues, or -1
    Work work;
    double heat;
    double enough;
  };
  struct Found {
    std::optional<Sequence> sequence;
    SharedTargets targets;  // from the first dispatch
    Effort effort;
  };

  // Local search changes little of a long sequence in the time of many runs of the dispatcher.
  bool wants_a_dispatch() const {
    return dispatches_ < first_dispatches ||
           (leader_ && SequenceSearch::is_long(count_of(leader_->operations)) &&
            state_.effort_of(dispatch_name).work < work_on_long_dispatches);
  }

  bool wants_a_backward_plan() const {
    const bool has_orders =
        std::ranges::any_of(state_.plant.states, [](const State& state) { return !state.orders.empty(); });
    return has_orders && leader_ && !state_.best() && may_plan_ &&
           work_on_plans_ * work_for_each_of_a_plan <= state_.spent.work + early_work_on_plans;
  }

  template <class Order>
  Seeded<Order> seeded(Order order) {
    return {std::move(order), state_.seeds.next()};
  }

  // `run(order, search, meter)` returns what it has found, and `then(order, found)` is the merge.
  template <class Order, class Run, class Then>
  TaskPointer task(Kind kind, Seeded<Order> given, Run run, Then then) {
    const auto measured = [this, run](const Seeded<Order>& own, Meter& meter) {
      Effort effort;
      Found found;
      {
        const Stopwatch stopwatch(meter, effort);
        SequenceSearch search(state_.plant, state_.windows, meter, own.seed);
        found = run(own.order, search, meter);
      }
      found.effort = effort;
      return found;
    };
    return task_of(kind, std::move(given), measured,
                   [then](const Seeded<Order>& own, Found& found, Cost) { then(own.order, found); });
  }

  // Returns the sequence, or null if there is none to go on with.
  Shared take(Found& found, std::string_view source, const char* account) {
    const Shared sequence =
        found.sequence ? std::make_shared<const Sequence>(std::move(*found.sequence)) : nullptr;
    const bool gained = sequence && sequence->feasible() && sequence->cost < state_.cost() &&
                        state_.offer(schedule_of(state_.plant, *sequence), sequence->cost, source);
    // A sequence that claims more than the checker grants must not lead.
    const bool honest = sequence && !(sequence->feasible() && falls_short(sequence->cost, state_.cost()));
    if (honest && (!leader_ || !leader_->beats(*sequence))) leader_ = sequence;
    found.effort.yield = gained ? 1 : 0;
    state_.effort_of(account) += found.effort;
    return honest ? sequence : nullptr;
  }

  TaskPointer retime(Seeded<SharedState::Draft> given) {
    const auto run = [](const SharedState::Draft& draft, SequenceSearch& search, Meter&) {
      return Found{search.polish(draft.operations)};
    };
    return task(Kind::retime, std::move(given), run, [this](const SharedState::Draft& draft, Found& found) {
      const Shared sequence = take(found, draft.source, "re-timing");
      if (sequence && sequence->feasible()) fresh_ = sequence;
    });
  }

  TaskPointer dispatch(Seeded<SharedTargets> given) {
    const auto run = [this](SharedTargets targets, SequenceSearch& search, Meter& meter) {
      if (!targets) {
        Meter part(meter, work_on_targets);
        targets = std::make_shared<const Targets>(find_targets(state_.plant, part));
      }
      return Found{search.construct(*targets, 1), targets};
    };
    return task(Kind::dispatch, std::move(given), run, [this](const SharedTargets&, Found& found) {
      take(found, dispatch_name, dispatch_name);
      targets_ = found.targets;
    });
  }

  // A plan that fails is still a start for a walk.
  TaskPointer backward_plan(Seeded<PlanOrder> given) {
    const auto run = [this](PlanOrder order, SequenceSearch& search, Meter& meter) {
      Random random(order.seed);
      std::optional<Sequence> best;
      while (meter.work() < order.work && !meter.stopped() && !(best && best->feasible())) {
        const std::vector<Operation> plan =
            plan_backward(state_.plant, state_.windows, random, meter, order.work / plans_of_a_call);
        std::optional<Sequence> sequence = plan.empty() ? std::nullopt : search.roll(plan);
        if (sequence && (!best || sequence->beats(*best))) best = std::move(sequence);
      }
      return Found{best ? std::optional(search.polished(std::move(*best))) : std::nullopt};
    };
    return task(Kind::backward_plan, given, run, [this](PlanOrder, Found& found) {
      const Shared sequence = take(found, dispatch_name, dispatch_name);
      may_plan_ = sequence != nullptr;
      work_on_plans_ += found.effort.work;
      if (sequence) fresh_ = sequence;
    });
  }

  // Walks grow with the search, so that an early proof is not kept waiting.
  Work length() const {
    return std::clamp(state_.spent.work / work_for_each_of_a_walk, shortest_walk, longest_walk);
  }

  TaskPointer anneal_from(Shared start, std::optional<Range> span, int walk) {
    return anneal(seeded(WalkOrder{std::move(start), targets_, span, walk, length(),
                                   SequenceSearch::any_heat(state_.seeds), state_.enough()}));
  }

  TaskPointer anneal(Seeded<WalkOrder> given) {
    const auto run = [](const WalkOrder& order, SequenceSearch& search, Meter&) {
      std::optional<Sequence> first =
          order.start ? *order.start : search.construct(*order.targets, runs_of_a_restart);
      if (!first) return Found{};
      return Found{search.polished(search.anneal(std::move(*first), order.work, order.heat, order.enough,
                                                 order.span.value_or(Range{0, infinity})))};
    };
    return task(Kind::anneal, std::move(given), run, [this](const WalkOrder& order, Found& found) {
      const double before = state_.cost();
      const Shared sequence = take(found, local_search_name, local_search_name);
      if (order.span) return end_span(*order.start, *order.span, sequence, found.effort.work);
      success_.add(before, state_.cost(), found.effort.work);
      if (order.walk >= 0) end_walk(walks_[order.walk], sequence);
    });
  }

  // The first walk stays with the best sequence.
  TaskPointer walk() {
    const int index = (turn_++) % count_of(walks_);
    Walk& own = walks_[index];
    if (index == 0 || own.busy) return anneal_from(leader_, std::nullopt, -1);
    if (own.stale >= stale_walks || !own.sequence) {
      own = {fresh_ ? std::exchange(fresh_, nullptr) : (targets_ ? nullptr : leader_)};
    }
    own.busy = true;
    return anneal_from(own.sequence, std::nullopt, index);
  }

  static void end_walk(Walk& own, const Shared& found) {
    own.busy = false;
    const bool better = found && (!own.sequence || found->violation < own.sequence->violation ||
                                  falls_short(found->cost, own.sequence->cost));
    own.stale = better ? 0 : own.stale + 1;
    if (found) own.sequence = found;
  }

  TaskPointer walk_in_span() {
    const std::vector<Operation>& operations = leader_->operations;
    const int last = count_of(operations) - batches_of_a_span;
    const int first =
        std::clamp(state_.seeds.between(-batches_of_a_span / 2, last + batches_of_a_span / 2), 0, last);
    const Range span{first == 0 ? 0 : operations[first].start,
                     first == last ? infinity : operations[first + batches_of_a_span].start};
    return anneal_from(leader_, span, -1);
  }

  void end_span(const Sequence& base, Range span, const Shared& found, Work work) {
    const bool gained = found && (found->violation < base.violation || falls_short(found->cost, base.cost));
    success_.add(base.feasible() ? base.cost : infinity, gained ? found->cost : infinity, work);
    if (gained && found != leader_) state_.add_draft(spliced(*leader_, *found, span), local_search_name);
  }

  SharedState& state_;
  SharedTargets targets_;
  int dispatches_ = 0;
  bool may_plan_ = true;  // no backward plan is under way, and the last call has given one
  Work work_on_plans_ = 0;
  Shared leader_;  // the best sequence, which need not be feasible
  Shared fresh_;   // from another method, for the next walk that starts again
  double followed_ = infinity;
  std::array<Walk, 4> walks_;
  int turn_ = 0;
  Success success_;
};

}  // namespace

void add_sequence_methods(Methods& methods, SharedState& state) {
  methods.push_back(std::make_unique<SequenceMethods>(state));
}

}  // namespace bough::stn
