// Shares the work among the methods, and decides when to stop. All of it goes by counted work, so that a run
// repeats at any number of threads.
#include "bough/formulations/stn/combined/combined_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bough/formulations/stn/combined/method.hpp"
#include "bough/formulations/stn/family.hpp"
#include "bough/formulations/stn/family_formulations.hpp"
#include "bough/solver/parallel/lanes.hpp"
#include "bough/solver/parallel/task_of.hpp"
#include "bough/solver/search/search.hpp"
#include "bough/solver/support/cores.hpp"
#include "bough/solver/support/memory.hpp"

namespace bough::stn {
namespace {

constexpr int fewest_lanes = 4;
// Further lanes take work from a proof that fills only one, so they wait until quick proofs have ended.
constexpr Work work_on_fewest_lanes = 3 * work_per_second;

// The search ends once it has gone without a gain for as long as it took to the last one, and at least this
// long.
constexpr Work patience_after_a_proof = 2 * work_per_second;  // for a number of points
constexpr Work patience = 20 * work_per_second;
constexpr Work patience_without_a_schedule = 60 * work_per_second;
constexpr Work work_without_a_bound = work_per_second / 5;
constexpr Work most_work = 600 * work_per_second;

constexpr Work work_before_any_node = 50000;
constexpr Work work_of_a_node = 2000;

constexpr Work first_work = work_per_second / 5;
constexpr Work early_work = 10 * work_per_second;
constexpr double stalled = 1.5;  // times the work at the last gain

constexpr int most_starts_of_a_relaxation = 200;
constexpr Work work_on_the_relaxation = 20000;

class CombinedSearch final : public TaskSource {
 public:
  CombinedSearch(const Plant& plant, const Instance& instance, const PlanOptions& options)
      : state_(plant, instance, options), limits_(options.search) {
    add_sequence_methods(methods_, state_);
    add_cycles(methods_, state_);
    add_totals_bound(methods_, state_);
    add_grid_methods(methods_, state_);
    add_point_methods(methods_, state_);
    shares_.resize(methods_.size());
  }

  Plan run() && {
    take_start();
    const int threads = limits_.threads > 0 ? limits_.threads : available_cores();
    least_lanes_ = limits_.opportunistic ? threads + 1 : fewest_lanes;
    run_tasks(*this, {threads, limits_.opportunistic, limits_.record_tasks, state_.options.course},
              state_.alarm, state_.spent);
    for (const std::unique_ptr<Method>& method : methods_) method->close();
    state_.report();
    conclude();
    state_.plan.result.threads = threads;
    return std::move(state_.plan);
  }

  TaskPointer next() override {
    const int lanes = std::max(least_lanes_, lanes_.count());
    if (in_flight_ >= lanes || settled()) return nullptr;
    std::vector<int> order(methods_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int m) { return shares_[m].served; });
    for (const bool forced : {false, true}) {
      for (const int m : order) {
        if (forced ? in_flight_ > 0 : state_.spent.work < methods_[m]->opens_at()) continue;
        if (yields_to_a_proof(m)) continue;
        const double weight = methods_[m]->weight();
        if (TaskPointer task = methods_[m]->next()) return enter(m, weight, std::move(task));
      }
    }
    return nullptr;
  }

  bool settled() const override {
    return state_.proven() || out_of_memory_ || out_of_nodes() || out_of_patience();
  }

  bool feels_node_limit() const override {
    return out_of_nodes() || std::ranges::any_of(methods_, &Method::feels_node_limit);
  }

  void transfer(Archive& archive) override {
    archive(state_, shares_, lanes_, front_, in_flight_, size_proof_);
    for (const std::unique_ptr<Method>& method : methods_) archive(*method);
  }

  TaskPointer revive(Archive& archive) override {
    const auto account = archive.value<Account>();
    return accounted(account, methods_[account.method]->revive(archive));
  }

 private:
  // The work that a method has had, divided by its weight at the time. The least served goes next.
  struct Share {
    double served = 0;
    double usual_task = 1000;
    int in_flight = 0;
  };

  // How a task was entered in its method's share.
  struct Account {
    int method;
    double weight;
    double expected;
  };

  TaskPointer enter(int method, double weight, TaskPointer task) {
    Share& share = shares_[method];
    // A method that had nothing to do has not saved up.
    front_ = share.served = std::max(share.served, front_);
    share.served += share.usual_task / weight;
    ++in_flight_;
    ++share.in_flight;
    return accounted({method, weight, share.usual_task}, std::move(task));
  }

  TaskPointer accounted(Account account, TaskPointer task) {
    return wrapped(account, std::move(task), [this, account](bough::Task& inner, Cost cost) {
      Share& share = shares_[account.method];
      --in_flight_;
      if (state_.spent.work > work_on_fewest_lanes) lanes_.add(cost.work);
      --share.in_flight;
      const auto work = static_cast<double>(cost.work);
      share.served += (work - account.expected) / account.weight;
      share.usual_task = (share.usual_task + work) / 2;
      inner.merge(cost);
      after_merge();
    });
  }

  // The root of a tree fills only one lane, and the tasks of the others would keep it from a thread.
  bool yields_to_a_proof(int m) const {
    const Work work = state_.spent.work;
    if (methods_[m]->may_prove() || work > early_work || !state_.best() || !state_.drafts.empty()) {
      return false;
    }
    int proving = 0;
    for (const int other : indices_of(methods_)) {
      proving += methods_[other]->may_prove_soon() ? shares_[other].in_flight : 0;
    }
    return proving > 0 && in_flight_ > proving &&
           (work < first_work || work > stalled * state_.work_at_gain());
  }

  void after_merge() {
    for (const std::unique_ptr<Method>& method : methods_) method->refresh();
    state_.report();
    size_proof_ = state_.points_done && proven_on_points();
    out_of_memory_ = out_of_memory_ || memory_.finds_too_much();
  }

  // Whether the answer holds for the points that have been searched.
  bool proven_on_points() {
    if (!state_.plan.result.best) return state_.points_done && state_.proven_points > 0;
    return state_.points_of_best() > 0 && state_.points_of_best() <= state_.proven_points;
  }

  // Most methods solve no nodes, so the limit on nodes is also one on the work that they would take.
  bool out_of_nodes() const {
    return state_.nodes >= limits_.node_limit ||
           (state_.spent.work - work_before_any_node) / work_of_a_node >= limits_.node_limit;
  }

  bool out_of_patience() const {
    const Work work = state_.spent.work;
    const auto stale = [&](Work since, Work least) { return work - since >= std::max(least, since); };
    const bool may_prove =
        std::ranges::any_of(methods_, [](const auto& method) { return method->may_prove(); });
    if (size_proof_ && !may_prove && stale(state_.work_at_gain(), patience_after_a_proof)) return true;
    if (limits_.time_limit < infinity) return false;
    if (state_.endless && state_.best() && work >= work_without_a_bound) return true;
    return work >= most_work || stale(std::max(state_.work_at_gain(), state_.work_at_bound()),
                                      state_.best() ? patience : patience_without_a_schedule);
  }

  void take_start() {
    const Json start = valid_start(state_.instance, state_.options, state_.plan.start_rejection);
    if (start.is_null()) return;
    Document document(start, state_.options.start_source);
    state_.plan.result.start_accepted =
        state_.offer(read_schedule(state_.plant, document.root()), -infinity, "start");
  }

  Status reason_for_stopping() const {
    if (out_of_memory_) return Status::memory_limit;
    if (state_.alarm.interrupted()) return Status::interrupted;
    return state_.seconds() >= limits_.time_limit && !settled() ? Status::time_limit : Status::node_limit;
  }

  void conclude() {
    Plan& plan = state_.plan;
    Result& result = plan.result;
    const Status stop = reason_for_stopping();
    const bool by_itself = stop == Status::node_limit && !out_of_nodes();
    if (state_.proven()) {
      plan.proven_for = Proof::plant;
    } else if (by_itself && proven_on_points()) {
      plan.proven_for = Proof::size;
      plan.scope = state_.instance.problem->scope(Form::tight, state_.proven_points);
    }
    result.status =
        plan.proven_for == Proof::none ? stop : (result.best ? Status::optimal : Status::infeasible);
    for (Plan::Attempt& attempt : plan.attempts) {
      if (attempt.status == Status::node_limit) attempt.status = stop;
    }

    plan.plant_bound.reset();
    if (std::isfinite(state_.bound())) plan.plant_bound = state_.plant.direction() * state_.bound() + 0.0;
    result.bound = plan.plant_bound;
    if (plan.proven_for == Proof::size && result.best) result.bound = bound_within_gap();
    if (result.status == Status::infeasible) result.bound.reset();
    state_size();
    result.nodes = state_.nodes;
    result.lp_iterations = state_.spent.pivots;
    result.work = state_.spent.work;
    result.statistics.threads = std::move(state_.spent.threads);
    result.statistics.tasks = std::move(state_.spent.tasks);
    result.seconds = state_.seconds();
  }

  double bound_within_gap() const {
    return state_.plant.direction() * std::clamp(state_.bound_on_points, state_.bound(), state_.cost()) + 0.0;
  }

  // The number of points that holds the schedule, with the relaxation of `tight` there if that is soon had.
  void state_size() {
    Plan& plan = state_.plan;
    const Plant& plant = state_.plant;
    plan.size = plan.result.best ? state_.points_of_best() : state_.proven_points;
    if (!beyond_points(plant).empty()) plan.form = Form::discrete;
    if (plan.size == 0 || plan.size * count_of(plant.tasks) > most_starts_of_a_relaxation) return;
    Alarm alarm{state_.alarm.deadline, limits_.interrupt};
    Meter whole(alarm);
    Meter meter(whole, work_on_the_relaxation);
    if (!meter.stopped()) plan.result.relaxation = relaxation_of(build_tight(plant, plan.size).model, meter);
  }

  SharedState state_;
  const Options& limits_;
  Methods methods_;
  std::vector<Share> shares_;
  double front_ = 0;  // the service of the method that went last
  Lanes lanes_{fewest_lanes, limits_.width};
  int least_lanes_ = fewest_lanes;
  int in_flight_ = 0;
  bool size_proof_ = false;
  bool out_of_memory_ = false;
  MemoryWatch memory_{limits_.memory_limit};
};

}  // namespace

Family with_combined_search(Family family) {
  family.heuristics.insert(
      family.heuristics.end(),
      {{cycles_name, "repeats the best schedule of a short horizon (combined search only)"},
       {grid_windows_name, "solves a window of time again on a grid (combined search only)"},
       {point_windows_name, "solves a window of time points again with tight (combined search only)"}});
  family.combined_search = [](const Instance& instance, const PlanOptions& options) {
    const Plant& plant = static_cast<const PlantProblem<Plant>&>(*instance.problem).plant();
    return CombinedSearch(plant, instance, options).run();
  };
  return family;
}

}  // namespace bough::stn
