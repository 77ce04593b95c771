#include "bough/solver/parallel/timeline_replay.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "bough/solver/model/linear.hpp"

namespace bough {
namespace {

// With the help of so many cores, its own included.
double seconds_on(const Timeline::Entry& task, int cores) {
  return task.seconds - task.spread.seconds + std::max(task.spread.longest, task.spread.seconds / cores);
}

// The share of its seconds that a task runs until it is known not to finish by `time` on the virtual clock.
double share_to_pass(const Timeline::Entry& task, Work time) {
  const auto share = static_cast<double>(time - task.start) / static_cast<double>(task.finish - task.start);
  return task.seconds > 0 ? std::min(1.0, share + task.lag / task.seconds) : 0;
}

}  // namespace

std::vector<double> simulated_ends(std::span<const Timeline::Entry> entries, int cores) {
  std::vector<int> by_age(entries.size());
  std::iota(by_age.begin(), by_age.end(), 0);
  std::ranges::sort(by_age, {}, [&](int k) {
    return std::pair{entries[k].created_after, entries[k].number};
  });

  std::vector<double> free_at(cores, 0);
  std::vector<double> began(entries.size());
  std::vector<double> lasts(entries.size());
  std::vector<double> ends;
  std::vector<int> unmerged;
  auto next = by_age.begin();
  double now = 0;
  for (const int turn : indices_of(entries)) {
    const int older = count_of(unmerged);
    for (; next != by_age.end() && entries[*next].created_after <= turn; ++next) unmerged.push_back(*next);
    // Only the cores that no task in flight can want help with the parts of one.
    const int helping = std::max(0, cores - count_of(unmerged));
    for (const int k : std::span(unmerged).subspan(older)) {
      double& core = *std::ranges::min_element(free_at);
      began[k] = std::max(now, core);
      lasts[k] = seconds_on(entries[k], 1 + helping);
      core = began[k] + lasts[k];
    }
    std::erase(unmerged, turn);
    const Timeline::Entry& due = entries[turn];
    if (due.wanted) {
      now = std::max(now, began[turn] + lasts[turn]);
      for (const int k : unmerged) {
        if (entries[k].earliest > due.finish || entries[k].finish == entries[k].start) continue;
        now = std::max(now, began[k] + lasts[k] * share_to_pass(entries[k], due.finish));
      }
      // A merge needs a core too: an idle one, or else one whose task is put off.
      double& core = *std::ranges::min_element(free_at);
      core = std::max(core, now) + due.serial;
      now += due.serial;
    } else {
      for (double& core : free_at) core = std::min(core, now);
    }
    ends.push_back(now);
  }
  // Merges that have put off a task end later than the clock shows.
  if (!ends.empty()) ends.back() = std::max(now, std::ranges::max(free_at));
  return ends;
}

Idleness idleness_of(std::span<const Timeline::Entry> entries, std::span<const double> ends, int cores) {
  if (ends.empty() || ends.back() <= 0) return {};
  std::vector<int> made(entries.size());
  double busy = 0;
  for (const Timeline::Entry& entry : entries) {
    ++made[entry.created_after];
    busy += entry.seconds + entry.serial;
  }
  double alone = 0;
  int in_flight = 0;
  for (const int turn : indices_of(entries)) {
    in_flight += made[turn];
    if (in_flight-- == 1) alone += ends[turn] - (turn > 0 ? ends[turn - 1] : 0);
  }
  const double all = cores * ends.back();
  const double idle = std::max(0.0, 1 - busy / all);
  const double serial = std::min(idle, (cores - 1) * alone / all);
  return {serial, idle - serial};
}

}  // namespace bough
