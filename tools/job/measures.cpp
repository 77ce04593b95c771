#include "bough/tools/job/measures.hpp"

#include <algorithm>
#include <cmath>

#include "bough/solver/parallel/timeline_replay.hpp"

namespace bough {
namespace {

constexpr int most_simulated_cores = 64;
constexpr double near_gap = 0.05;

}  // namespace

double gap_function(double objective, double bound) {
  if (!std::isfinite(objective) || !std::isfinite(bound)) return 1;
  if (objective == bound) return 0;
  if (objective * bound < 0) return 1;
  return std::abs(objective - bound) / std::max(std::abs(objective), std::abs(bound));
}

double primal_dual_integral(std::span<const BoundsAt> history, double end) {
  double area = 0;
  double since = 0;
  double gap = 1;
  for (const BoundsAt& point : history) {
    area += gap * (point.seconds - since);
    since = point.seconds;
    gap = gap_function(point.objective, point.bound);
  }
  return area + gap * std::max(0.0, end - since);
}

double primal_dual_integral(const Plan& plan) {
  return primal_dual_integral(plan.result.statistics.history,
                              plan.timing.resumed_after.value_or(0) + plan.result.seconds);
}

Idleness measured_idleness(const Timeline& timeline, int threads) {
  std::vector<double> ends;
  for (const Timeline::Entry& entry : timeline.entries()) ends.push_back(entry.ended - timeline.began());
  return idleness_of(timeline.entries(), ends, threads);
}

std::vector<SpeedUp> simulated_speed_ups(const Timeline& timeline, std::span<const BoundsAt> history,
                                         double history_began) {
  const std::span<const Timeline::Entry> entries = timeline.entries();
  const std::vector<double> on_one = simulated_ends(entries, 1);
  std::vector<SpeedUp> speed_ups;
  for (int cores = 2; cores <= most_simulated_cores; cores *= 2) {
    const std::vector<double> ends = simulated_ends(entries, cores);
    const auto factor_until = [&](auto reached) -> std::optional<double> {
      const auto point = std::ranges::find_if(history, reached);
      if (point == history.end()) return std::nullopt;
      const auto entry =
          std::ranges::lower_bound(entries, history_began + point->seconds, {}, &Timeline::Entry::ended);
      if (entry == entries.end()) return std::nullopt;
      return on_one[entry - entries.begin()] / ends[entry - entries.begin()];
    };
    speed_ups.push_back(
        {cores, on_one.back() / ends.back(), idleness_of(entries, ends, cores),
         factor_until([](const BoundsAt& at) { return std::isfinite(at.objective); }),
         factor_until([](const BoundsAt& at) { return relative_gap(at.objective, at.bound) <= near_gap; })});
  }
  return speed_ups;
}

}  // namespace bough
