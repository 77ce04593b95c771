#include "bough/tools/job/planning.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "bough/solver/parallel/lanes.hpp"
#include "bough/solver/parallel/scheduler.hpp"
#include "bough/solver/parallel/task_of.hpp"
#include "bough/solver/search/history.hpp"
#include "bough/solver/support/clock.hpp"
#include "bough/solver/support/cores.hpp"
#include "bough/solver/support/error.hpp"

namespace bough {
namespace {

constexpr int planning_lanes = 2;
// Beyond this the search of a model takes hundreds of megabytes, and its first LP about a minute.
constexpr double entries_of_a_huge_model = 750'000;
// The planner gets this much work for each coefficient before such a model is built, up to a limit, and more
// for as long as it has gained in the later half of its work.
constexpr double patience_per_entry = 20;
constexpr double most_patience = 100.0 * work_per_second;
// Any other model waits for no more than this, nor for more than a few calls that fail to gain.
constexpr double haste_per_entry = 15;
// The first bound is there in about a second. A huge model gets a second one.
constexpr std::array<Work, 2> work_on_bounds{work_per_second, 8 * work_per_second};
// Each call that fails tries a size that is larger by this share.
constexpr double size_growth = 0.2;

class PlanningSearch final : public TaskSource {
 public:
  PlanningSearch(const Planner& planner, const PlanningOrder& order, const Options& options)
      : planner_(planner),
        order_(order),
        options_(options),
        direction_(order.sense == Sense::minimise ? 1 : -1),
        seeds_(options.seed),
        best_(order.start),
        cost_(best_.is_null() ? infinity : direction_ * order.start_objective),
        outcome_{.size = order.first_size, .effort = {planner.name}} {}

  Planning run() && {
    const int threads = options_.threads > 0 ? options_.threads : available_cores();
    if (run_tasks(*this, {threads, options_.opportunistic, false, order_.course}, alarm_, spent_)) {
      outcome_.stop = alarm_.interrupted() ? Status::interrupted : Status::time_limit;
    }
    if (bound_ > -infinity && !passes_the_bound()) outcome_.bound = direction_ * std::min(bound_, cost_);
    outcome_.met = is_met();
    outcome_.huge = is_huge();
    outcome_.spent.work = spent_.work;
    outcome_.spent.lp_iterations = spent_.pivots;
    return std::move(outcome_);
  }

  // The first calls go before the first bound.
  std::unique_ptr<Task> next() override {
    const bool wants_a_call = wants_more();
    if (!bounding_ && wants_a_bound() && (has_schedule() || !wants_a_call || calls_ >= 2 * planning_lanes)) {
      bounding_ = true;
      return bound_task(bounds_);
    }
    return wants_a_call && running_ < lanes_.count() - (bounding_ ? 1 : 0) ? planning_task(next_call())
                                                                           : nullptr;
  }

  bool settled() const override { return !wants_a_bound() && !wants_more(); }

  void transfer(Archive& archive) override {
    archive(seeds_, lanes_, best_, cost_, bound_, bounds_, bounding_, is_refuted_, failures_, calls_,
            running_, last_gain_, outcome_);
    transfer_clock_of(archive, outcome_.spent.statistics.history, wall_seconds() - began_);
  }

  std::unique_ptr<Task> revive(Archive& archive) override {
    return archive.value<Kind>() == Kind::call ? planning_task(archive.value<Call>())
                                               : bound_task(archive.value<int>());
  }

 private:
  enum class Kind { call, bound };
  // As PlanningCall.
  struct Call {
    Json start;
    int size;
    int number;
    Work work;
    double enough;
    std::uint64_t seed;
    int largest;
  };

  bool has_schedule() const { return cost_ < infinity; }
  double entries() const { return planner_.entries(outcome_.size); }
  // A cost this low is optimal.
  double enough() const {
    const double size = std::min(std::abs(bound_), std::abs(cost_));
    return bound_ + std::max({options_.gap * size, options_.absolute_gap, tolerance::zero * size});
  }

  bool is_huge() const { return order_.without_a_model || entries() >= entries_of_a_huge_model; }
  // As a start for a larger size may. The bound then proves nothing.
  bool passes_the_bound() const { return cost_ < bound_ - check_tolerance * std::max(1.0, std::abs(bound_)); }
  bool is_met() const { return has_schedule() && cost_ <= enough() && !passes_the_bound(); }
  bool wants_a_bound() const {
    return bounds_ == 0 || (bounds_ == 1 && is_huge() && !is_met() && !is_refuted_);
  }

  bool wants_more() const {
    const auto work = static_cast<double>(spent_.work) / width_;
    if (is_met()) return false;
    if (!has_schedule() && is_refuted_) return false;
    if (!has_schedule() && size_for(calls_) < order_.last_size) return true;
    if (is_huge()) {
      return work <
                 std::min(most_patience, patience_per_entry * std::max(entries(), entries_of_a_huge_model)) ||
             spent_.work < 2 * last_gain_;
    }
    if (has_schedule() && (failures_ > planning_lanes * width_ || planner_.improves != Improves::always ||
                           !order_.start.is_null())) {
      return false;
    }
    return work < haste_per_entry * entries();
  }

  int size_for(int call) const {
    if (has_schedule()) return outcome_.size;
    const double grown = order_.first_size * std::pow(1 + size_growth, call);
    return static_cast<int>(
        std::min<double>(order_.last_size, std::max<double>(order_.first_size + call, grown)));
  }

  Call next_call() {
    const int size = size_for(calls_);
    const int number = calls_++ / width_;
    const bool rising = !has_schedule() && size < order_.last_size;
    const PlanningTurn turn = planning_turn(rising ? 0 : number, has_schedule(), planner_.entries(size));
    ++running_;
    return {.start = turn.afresh ? Json() : best_,
            .size = size,
            .number = number,
            .work = turn.work,
            .enough = has_schedule() ? enough() : infinity,
            .seed = seeds_.next(),
            .largest = has_schedule() ? size : order_.last_size};
  }

  std::unique_ptr<Task> planning_task(Call given) {
    struct Planned {
      Json schedule;
      Effort effort;
    };
    const auto run = [this](const Call& call, Meter& meter) {
      Planned planned;
      {
        const Stopwatch stopwatch(meter, planned.effort);
        Random random(call.seed);
        planned.schedule = planner_.plan(
            call.start, {call.size, call.number, call.work, call.enough, random, meter, call.largest});
        // So that it cannot spin.
        meter.add(std::max<Work>(0, planned.schedule.is_null() ? call.work - meter.work() : 1));
      }
      return planned;
    };
    const auto merge = [this](const Call& call, Planned& planned, Cost cost) {
      lanes_.add(cost.work);
      auto& [schedule, effort] = planned;
      --running_;
      const bool grows = planner_.size_of && !schedule.is_null() && call.size < order_.last_size;
      const int needed = grows ? std::max(call.size, planner_.size_of(schedule)) : call.size;
      const bool fits = !has_schedule() || needed <= outcome_.size;
      if (!schedule.is_null() && fits && take(std::move(schedule), needed)) effort.yield = 1;
      failures_ += effort.yield == 0 && has_schedule() ? 1 : 0;
      outcome_.effort += effort;
    };
    return task_of(Kind::call, std::move(given), run, merge);
  }

  bool take(Json schedule, int size) {
    const std::optional<double> objective = order_.value(schedule);
    if (!objective || direction_ * *objective >= cost_) return false;
    const double cost = direction_ * *objective;
    if (cost < cost_ - options_.gap * std::abs(cost)) last_gain_ = spent_.work;
    if (!has_schedule()) outcome_.size = size;
    cost_ = cost;
    best_ = std::move(schedule);
    order_.keep(best_, outcome_.size, report(planner_.name));
    return true;
  }

  std::unique_ptr<Task> bound_task(int bounds_before) {
    const auto run = [this](int stage, Meter& meter) -> std::optional<double> {
      Meter part(meter, work_on_bounds[stage]);
      try {
        return planner_.bound(stage > 0, part);
      } catch (const InputError&) {
        return std::nullopt;  // even the aggregated model is too large
      }
    };
    const auto merge = [this](int, std::optional<double> bound, Cost) {
      bounding_ = false;
      ++bounds_;
      is_refuted_ = bound && direction_ * *bound == infinity;
      if (!bound || !std::isfinite(*bound) || direction_ * *bound <= bound_) return;
      bound_ = direction_ * *bound;
      report("");
    };
    return task_of(Kind::bound, bounds_before, run, merge);
  }

  Progress report(std::string_view source) {
    const Progress now{wall_seconds() - began_,
                       0,
                       1,
                       spent_.pivots,
                       direction_ * cost_,
                       direction_ * std::min(bound_, cost_),
                       source};
    outcome_.spent.statistics.history.push_back({now.seconds, 0, now.objective, now.bound});
    if (options_.observer.progress) options_.observer.progress(now);
    return now;
  }

  const Planner& planner_;
  const PlanningOrder& order_;
  const Options& options_;
  const double direction_;
  const double began_ = wall_seconds();
  Alarm alarm_{began_ + options_.time_limit, options_.interrupt};
  Spent spent_;
  // Each call is made so many times, with other seeds and, while there is no schedule, at further sizes.
  const int width_ = std::max(1, options_.width);
  Lanes lanes_{planning_lanes, width_};
  Random seeds_;
  Json best_;
  double cost_;  // minimised, as is the bound
  double bound_ = -infinity;
  int bounds_ = 0;  // that have been worked out
  bool bounding_ = false;
  bool is_refuted_ = false;  // by the relaxation, which is left to the model to confirm
  int failures_ = 0;         // of the calls that were to improve a schedule
  int calls_ = 0;
  int running_ = 0;
  Work last_gain_ = 0;
  Planning outcome_;
};

}  // namespace

Planning run_planning(const Planner& planner, const PlanningOrder& order, const Options& options) {
  return PlanningSearch(planner, order, options).run();
}

}  // namespace bough
