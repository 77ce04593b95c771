#include "bough/solver/search/heuristic_scheduler.hpp"

#include <algorithm>
#include <cmath>

#include "bough/solver/search/large_model.hpp"

namespace bough {
namespace {

constexpr double first_reach = 0.3;
constexpr double reach_step = 1.25;
constexpr double least_reach = 0.03;
constexpr double most_reach = 0.9;
constexpr double boost =
    3;  // of the share while there is no solution, or while every call finds a better one
constexpr double fading = 0.75;   // of the success with each call
constexpr Work least_call = 500;  // charged to a call that did nothing, so that it cannot spin
// On a large model even one call is dear, so each is charged in advance. A light heuristic then waits for its
// first call until a heavy one has had many.
constexpr Work work_per_entry_of_a_call = 8;
// There a heuristic stands by its share of the recent gains, which fall to an eighth each time that the
// heuristics' work doubles. So one that no longer gains makes way for those that have not been tried.
constexpr double standing_of_all_gains = 10;
// As shares of the objective: gains count for little below the first, and for no more above the second.
constexpr double telling_gain = 1e-3;
constexpr double greatest_gain = 2e-2;

}  // namespace

HeuristicScheduler::HeuristicScheduler(const std::vector<HeuristicInfo>& heuristics, const Tuning& tuning,
                                       int entries)
    : tuning_(tuning),
      dear_call_(entries < entries_of_a_large_model ? 0 : work_per_entry_of_a_call * entries) {
  for (const HeuristicInfo& info : heuristics) {
    entries_.push_back({.info = &info, .effort = {info.name}, .reach = first_reach});
  }
}

bool HeuristicScheduler::eligible(const Entry& entry, const Situation& situation) const {
  if (entry.info->needs == Needs::relaxation && !situation.has_relaxation) return false;
  if (entry.info->needs == Needs::incumbent && (situation.improvements == 0 || !situation.has_relaxation)) {
    return false;
  }
  if (entry.again == Again::after_improvement) return situation.improvements > entry.improvements_seen;
  return entry.again == Again::yes;
}

// The heuristics' work is divided in proportion to this.
double HeuristicScheduler::standing(const Entry& entry) const {
  if (dear_call_ == 0) return entry.info->weight * static_cast<double>(1 + entry.effort.yield);
  double gains = telling_gain;
  for (const Entry& each : entries_) gains += each.gain;
  return entry.info->weight * (1 + standing_of_all_gains * entry.gain / gains);
}

std::optional<CallOrder> HeuristicScheduler::next(const Situation& situation) {
  const double eagerness = situation.improvements == 0 ? 1 : success_;
  const double share = std::min(0.9, tuning_.heuristic_share * (1 + (boost - 1) * eagerness));
  // A call in flight when the search ends is lost. So further lanes open only while the share covers all
  // calls, taken at their longest.
  const double spare = share * static_cast<double>(situation.work) - static_cast<double>(work_);
  const auto further =
      static_cast<int>(std::clamp(spare / static_cast<double>(longest_call_), 0.0, share * situation.lanes));
  if (running_ >= std::max({tuning_.heuristic_lanes * situation.width, situation.leading_lanes, further})) {
    return std::nullopt;
  }
  const bool affordable = (situation.leading_lanes > 0 && share > 0) ||
                          static_cast<double>(work_) <= share * static_cast<double>(situation.work);

  Entry* chosen = nullptr;
  std::pair<int, double> chosen_rank;
  for (Entry& entry : entries_) {
    // Until there is a solution, each heuristic gets its first call whatever it costs.
    const bool owed = entry.scheduled == 0 && situation.improvements == 0;
    if (!eligible(entry, situation) || !(affordable || owed)) continue;
    const auto spent = static_cast<double>(entry.effort.work + least_call * entry.scheduled +
                                           dear_call_ * (1 + entry.running));
    const std::pair rank{dear_call_ > 0 ? 0 : entry.running, spent / standing(entry)};
    if (chosen != nullptr && !(rank < chosen_rank)) continue;
    chosen = &entry;
    chosen_rank = rank;
  }
  if (chosen == nullptr) return std::nullopt;
  ++running_;
  ++chosen->running;
  chosen->improvements_seen = situation.improvements;
  return CallOrder{static_cast<int>(chosen - entries_.data()), chosen->scheduled++, chosen->reach};
}

void HeuristicScheduler::report(const CallOrder& order, const CallOutcome& outcome, const Effort& effort,
                                double gain) {
  Entry& entry = entries_[order.index];
  --running_;
  --entry.running;
  entry.effort += effort;
  if (entry.again != Again::never) entry.again = outcome.again;
  const auto before = static_cast<double>(work_);
  work_ += std::max(effort.work, least_call);
  longest_call_ = std::max(longest_call_, effort.work);
  const double kept = std::pow(before / static_cast<double>(work_), 3);
  for (Entry& each : entries_) each.gain *= kept;
  entry.gain += std::min(gain, greatest_gain);
  success_ = fading * success_ + (effort.yield > 0 ? 1 - fading : 0);
  if (effort.yield == 0 && outcome.searches > 0) {
    entry.reach = std::clamp(entry.reach * (outcome.unfinished > 0 ? 1 / reach_step : reach_step),
                             least_reach, most_reach);
  }
}

std::vector<Effort> HeuristicScheduler::efforts() const {
  std::vector<Effort> efforts;
  efforts.reserve(entries_.size());
  for (const Entry& entry : entries_) efforts.push_back(entry.effort);
  return efforts;
}

}  // namespace bough
