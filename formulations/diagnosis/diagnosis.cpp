#include "bough/formulations/diagnosis/diagnosis.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bough/formulations/diagnosis/conflict_report.hpp"
#include "bough/heuristics/heuristics.hpp"
#include "bough/solver/search/search.hpp"
#include "bough/solver/support/clock.hpp"
#include "bough/solver/support/error.hpp"

namespace bough {
namespace {

// The larger sizes and the conflict each get a multiple of the work that the proof took, within these limits.
constexpr int effort_factor = 10;
constexpr Work least_effort = work_per_second;
constexpr Work most_effort = 20 * work_per_second;
// What is added to a size that has no schedule.
constexpr int size_steps[] = {1, 2, 4, 8, 16};

class Diagnoser {
 public:
  Diagnoser(const Options& options, const Result& proof)
      : alarm_{wall_seconds() + options.time_limit - proof.seconds, options.interrupt},
        effort_(std::clamp(effort_factor * proof.work, least_effort, most_effort)) {}

  // True if a larger size has a schedule.
  bool try_larger_sizes(const Instance& instance, Form form, int size) {
    const std::string key = instance.problem->sizing().key;
    Meter budget(meter_, effort_);
    int ruled_out = size;
    for (const int step : size_steps) {
      const std::optional<Instance> larger =
          budget.stopped() ? std::nullopt : resized(instance, key, size + step);
      if (!larger) break;
      const std::string status = status_at(*larger, form, size + step, budget);
      sizes_.push(Json::object({{"size", size + step}, {"status", status}}));
      if (status == "infeasible") ruled_out = size + step;
      if (status != "feasible") continue;
      needs_ = Json::object({{"key", key}, {"size", size + step}});
      say(
          fmt::format("The model needs more {0}: there is no schedule with {1}, but there is one with {2}. "
                      "Use --set {0}={2}.",
                      key, ruled_out, size + step));
      return true;
    }
    if (ruled_out > size) say(fmt::format("Raising {} from {} to {} does not help.", key, size, ruled_out));
    if (!sizes_.items().empty() && sizes_.items().back().at("status").text() == "unknown")
      say(fmt::format("Whether more than {} {} would help is not known.", ruled_out, key));
    return false;
  }

  void explain(const Model& model, const Json& source) {
    if (const std::optional<Conflict> conflict = find_conflict(model, effort_, meter_)) {
      conflict_ = conflict_json(model, *conflict, source);
      say(conflict_sentence(conflict_));
    } else {
      say("No conflict was isolated within the effort allowed.");
    }
    if (alarm_.ringing()) say("The time limit or an interrupt cut this diagnosis short.");
  }

  void say(const std::string& sentence) { summary_ += (summary_.empty() ? "" : " ") + sentence; }

  Json answer() const {
    return Json::object({{"summary", summary_},
                         {"needs", needs_},
                         {"sizes", sizes_},
                         {"conflict", conflict_},
                         {"work", meter_.work()}});
  }

 private:
  // None if the family does not allow that size.
  static std::optional<Instance> resized(const Instance& instance, const std::string& key, int size) {
    try {
      return make_instance(*instance.source, instance.name, {fmt::format("{}={}", key, size)});
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  // A size counts as feasible only with a schedule that the checker accepts.
  std::string status_at(const Instance& instance, Form form, int size, Meter& budget) const {
    try {
      const std::unique_ptr<Formulation> formulation = instance.problem->formulate(form, size);
      Options options{.branching = instance.family->rule,
                      .heuristics = formulation->heuristics(),
                      .tuning = formulation->tuning()};
      for (HeuristicInfo& heuristic : generic_heuristics())
        options.heuristics.push_back(std::move(heuristic));
      budget.add(formulation->model().matrix.entries());
      Meter trial(budget, effort_ / 2);
      const Result result = search_within(formulation->model(), options, trial, true);
      if (result.best && check_schedule(instance, formulation->schedule(result.best->values)).valid())
        return "feasible";
      return result.status == Status::infeasible ? "infeasible" : "unknown";
    } catch (const InputError&) {
      return "unknown";  // the model is beyond the limits on its size
    }
  }

  const Alarm alarm_;
  const Work effort_;
  Meter meter_{alarm_};
  std::string summary_;
  Json needs_;
  Json sizes_ = Json::array();
  Json conflict_;
};

}  // namespace

Json diagnose(const Instance& instance, const PlanOptions& options, const Plan& plan) {
  Diagnoser diagnoser(options.search, plan.result);
  const Sizing sizing = instance.problem->sizing();
  if (sizing.first < plan.size) {
    diagnoser.say(fmt::format("There is no schedule with {} to {} {}.", sizing.first, plan.size, sizing.key));
  }
  if (sizing.key.empty() || !diagnoser.try_larger_sizes(instance, options.form, plan.size)) {
    diagnoser.explain(instance.problem->formulate(options.form, plan.size)->model(), *instance.source);
  }
  return diagnoser.answer();
}

Json diagnose(const Model& model, const Options& options, const Result& result) {
  Diagnoser diagnoser(options, result);
  diagnoser.explain(model, {});
  return diagnoser.answer();
}

}  // namespace bough
