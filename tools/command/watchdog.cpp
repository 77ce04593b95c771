#include "bough/tools/command/watchdog.hpp"

#include <unistd.h>

#include <algorithm>

#include "bough/solver/support/clock.hpp"

namespace bough {
namespace {

// For the search to stop by itself. It leaves time to write the result within half a second.
constexpr double grace_seconds = 0.3;
constexpr std::chrono::milliseconds watch_period(20);

}  // namespace

Watchdog::Watchdog(double deadline, const std::atomic<bool>& interrupt,
                   std::function<int(Status)> last_resort)
    : deadline_(deadline),
      interrupt_(interrupt),
      last_resort_(std::move(last_resort)),
      thread_([this] { watch(); }) {}

Watchdog::~Watchdog() {
  {
    const std::lock_guard lock(mutex_);
    dismissed_ = true;
  }
  dismissal_.notify_one();
  thread_.join();
}

void Watchdog::watch() {
  std::unique_lock lock(mutex_);
  double stop = deadline_;
  double last_held = -infinity;
  while (!dismissal_.wait_for(lock, watch_period, [this] { return dismissed_; })) {
    if (interrupt_) stop = std::min(stop, wall_seconds());
    if (held_off_) last_held = wall_seconds();
    if (wall_seconds() >= std::max(stop, last_held) + grace_seconds) {
      _exit(last_resort_(interrupt_ ? Status::interrupted : Status::time_limit));
    }
  }
}

}  // namespace bough
