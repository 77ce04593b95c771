// Counts one task's work and tells it when to stop.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>

#include "bough/solver/support/effort.hpp"

namespace bough {

inline constexpr Work unlimited_work = std::numeric_limits<Work>::max() / 4;

// The reasons to stop that do not repeat from run to run. Any thread may read them.
struct Alarm {
  double deadline = infinity;  // on wall_seconds()
  const std::atomic<bool>* interrupt = nullptr;
  std::atomic<bool> raised = false;  // the search is over, or out of memory

  bool interrupted() const { return interrupt != nullptr && interrupt->load(std::memory_order_relaxed); }
  bool ringing() const;
};

class Pace;

// Only the task's thread adds work; the scheduler reads it from any thread.
class Meter {
 public:
  // `passed` is called once the work reaches what call_at() set.
  explicit Meter(const Alarm& alarm, std::function<void()> passed = {})
      : alarm_(alarm), passed_(std::move(passed)) {}
  // For a part of a task, which may use at most `limit`. Its work counts for the parent too.
  Meter(Meter& parent, Work limit) : alarm_(parent.alarm_), parent_(&parent), limit_(limit) {}

  void add(Work work, std::int64_t pivots = 0);
  Work work() const { return work_.load(std::memory_order_relaxed); }
  std::int64_t pivots() const { return pivots_; }
  bool stopped() const { return exhausted() || alarm_.ringing(); }
  void call_at(Work work) { call_at_.store(work, std::memory_order_relaxed); }
  // Tells `pace` of all work from here on, unless it is null.
  void keep_pace(Pace* pace) { pace_ = pace; }
  Pace* pace() const { return pace_; }
  const Alarm& alarm() const { return alarm_; }

 private:
  bool exhausted() const { return work() >= limit_ || (parent_ != nullptr && parent_->exhausted()); }

  const Alarm& alarm_;
  std::function<void()> passed_;
  Meter* parent_ = nullptr;
  Pace* pace_ = nullptr;
  Work limit_ = unlimited_work;
  std::atomic<Work> work_ = 0;
  std::atomic<Work> call_at_ = unlimited_work;
  std::int64_t pivots_ = 0;
};

// Adds what is spent during its life to an Effort.
class Stopwatch {
 public:
  Stopwatch(const Meter& meter, Effort& effort);
  ~Stopwatch();
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;

 private:
  const Meter& meter_;
  Effort& effort_;
  Work work_;
  std::int64_t pivots_;
  double seconds_;
};

}  // namespace bough
