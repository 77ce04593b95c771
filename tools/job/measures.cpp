#include "bough/tools/job/measures.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <tuple>

namespace bough {
namespace {

constexpr int most_simulated_cores = 64;

// The share of a task that is done when its virtual clock shows `time`.
double share_before(const TaskRecord& task, Work time) {
  if (time >= task.finish) return 1;
  return static_cast<double>(time - task.start) / static_cast<double>(task.finish - task.start);
}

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

double simulated_seconds(std::span<const TaskRecord> tasks, int cores) {
  std::vector<int> by_age(tasks.size());
  std::iota(by_age.begin(), by_age.end(), 0);
  std::ranges::sort(by_age, {}, [&](int k) { return std::tuple{tasks[k].created_after, tasks[k].start, k}; });

  std::priority_queue<double, std::vector<double>, std::greater<>> free_at({}, std::vector<double>(cores, 0));
  std::vector<double> began(tasks.size());
  std::vector<int> unmerged;
  auto next = by_age.begin();
  double now = 0;
  double busy = 0;
  for (int turn = 0; turn < count_of(tasks); ++turn) {
    for (; next != by_age.end() && tasks[*next].created_after <= turn; ++next) {
      began[*next] = std::max(now, free_at.top());
      free_at.pop();
      free_at.push(began[*next] + tasks[*next].seconds);
      unmerged.push_back(*next);
    }
    const TaskRecord& due = tasks[turn];
    for (const int k : unmerged) {
      if (k == turn || tasks[k].start < due.finish) {
        now = std::max(now, began[k] + tasks[k].seconds * share_before(tasks[k], due.finish));
      }
    }
    std::erase(unmerged, turn);
    now += due.merge_seconds;
    busy += due.seconds + due.merge_seconds;
  }
  return std::max(now, busy / cores);  // merges need a core too
}

std::vector<SpeedUp> simulated_speed_ups(const Plan& plan) {
  const std::vector<TaskRecord>& tasks = plan.result.statistics.tasks;
  if (tasks.empty()) return {};
  const double serial = std::max(0.0, search_seconds(plan) - simulated_seconds(tasks, plan.result.threads));
  const double on_one = serial + simulated_seconds(tasks, 1);
  std::vector<SpeedUp> speed_ups;
  for (int cores = 2; cores <= most_simulated_cores; cores *= 2) {
    speed_ups.push_back({cores, on_one / (serial + simulated_seconds(tasks, cores))});
  }
  return speed_ups;
}

double search_seconds(const Plan& plan) {
  const auto attempt = std::ranges::find(plan.attempts, plan.size, &Plan::Attempt::size);
  return attempt == plan.attempts.end() ? plan.result.seconds : attempt->seconds;
}

}  // namespace bough
