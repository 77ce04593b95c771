#include "bough/solver/parallel/side_by_side.hpp"

#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <exception>
#include <mutex>
#include <vector>

#include "bough/solver/parallel/task.hpp"
#include "bough/solver/support/pace.hpp"

namespace bough {
namespace {

struct PartRun {
  Cost cost;
  double seconds = 0;
  std::exception_ptr failure;
};

// Its mutex orders all that the threads hand to each other, so that ThreadSanitizer sees it too.
class Fork {
 public:
  Fork(const Alarm& alarm, int parts, const std::function<void(int, Meter&)>& part)
      : alarm_(alarm), part_(part), runs_(parts) {}

  std::vector<PartRun> run() && {
    const int first = take();
    // Without isolation, a thread that waits here could take up a whole task.
    tbb::this_task_arena::isolate([this, first] {
      tbb::task_group helpers;
      for (int k = 1; k < std::min(count_of(runs_), tbb::this_task_arena::max_concurrency()); ++k) {
        helpers.run([this]() __attribute__((no_sanitize("thread"))) { work(take()); });
      }
      work(first);
      helpers.wait();
    });
    const std::scoped_lock lock(mutex_);
    return std::move(runs_);
  }

 private:
  int take() {
    const std::scoped_lock lock(mutex_);
    return next_++;
  }

  void work(int first) {
    for (int k = first; k < count_of(runs_); k = take()) {
      Meter meter(alarm_);
      const double began = wall_seconds();
      try {
        part_(k, meter);
      } catch (...) {
        runs_[k].failure = std::current_exception();
      }
      runs_[k].cost = {meter.work(), meter.pivots()};
      runs_[k].seconds = wall_seconds() - began;
    }
  }

  const Alarm& alarm_;
  const std::function<void(int, Meter&)>& part_;
  std::vector<PartRun> runs_;
  std::mutex mutex_;
  int next_ = 0;
};

}  // namespace

void run_side_by_side(Meter& meter, int parts, const std::function<void(int, Meter&)>& part) {
  Pace* const pace = meter.pace();
  if (pace == nullptr || parts == 1) {
    for (int k = 0; k < parts; ++k) {
      Meter own(meter, unlimited_work);
      part(k, own);
    }
    return;
  }
  const double began = wall_seconds();
  const std::vector<PartRun> runs = Fork(meter.alarm(), parts, part).run();
  Spread spread;
  for (const PartRun& run : runs) {
    if (run.failure) std::rethrow_exception(run.failure);
    spread.seconds += run.seconds;
    spread.longest = std::max(spread.longest, run.seconds);
  }
  pace->add_spread(spread, wall_seconds() - began);
  for (const PartRun& run : runs) meter.add(run.cost.work, run.cost.pivots);
}

}  // namespace bough
