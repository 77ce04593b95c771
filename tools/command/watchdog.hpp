// Holds the time limit and an interrupt even when the work does not look at them: while a large file is read,
// or when a thread is stuck in a plugin or a library.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "bough/solver/search/solve.hpp"

namespace bough {

class Watchdog {
 public:
  // A short while after the deadline (on wall_seconds()) or the interrupt, `last_resort` is called on another
  // thread with the reason. The process then ends with the status that it returns.
  Watchdog(double deadline, const std::atomic<bool>& interrupt, std::function<int(Status)> last_resort);
  // Never returns if the last resort has begun.
  ~Watchdog();

  // While it is held off, the short while does not begin.
  void hold_off(bool held) { held_off_ = held; }

 private:
  void watch();

  const double deadline_;
  const std::atomic<bool>& interrupt_;
  const std::function<int(Status)> last_resort_;
  std::atomic<bool> held_off_ = false;
  std::mutex mutex_;
  std::condition_variable dismissal_;
  bool dismissed_ = false;
  std::thread thread_;
};

}  // namespace bough
