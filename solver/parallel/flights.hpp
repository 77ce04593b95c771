// The tasks in flight, and the virtual clock that says which is merged next. The scheduler guards it.
#pragma once

#include <functional>
#include <list>
#include <memory>

#include "bough/solver/parallel/task.hpp"
#include "bough/solver/support/pace.hpp"

namespace bough {

struct Flight {
  Flight(std::unique_ptr<Task> made, const Alarm& alarm, std::function<void()> passed)
      : task(std::move(made)), aside(task->aside()), meter(alarm, std::move(passed)) {}

  Cost cost() const { return {meter.work(), meter.pivots()}; }

  const std::unique_ptr<Task> task;
  const bool aside;
  bool done = false;
  bool whole = false;  // it was done before any alarm, so its outcome repeats
  Work start = 0;
  Work earliest = 0;  // the finish of a task that does next to nothing
  Work finish = 0;    // as far as it is known; exact once the task is done
  std::int64_t number = 0;
  std::int64_t created_after = 0;  // so many merges
  double seconds = 0;
  double lag = 0;
  Spread spread;
  // Its thread writes to it all the time, so it shares no cache line with what the others read.
  alignas(64) Meter meter;
};

class Flights {
 public:
  using List = std::list<Flight>;

  // In order of creation.
  List& all() { return flights_; }

  // The task starts now on the virtual clock.
  Flight& add(std::unique_ptr<Task> task, const Alarm& alarm, std::function<void()> passed);
  // Once its meter has all its work.
  static void set_done(Flight& flight, bool whole);
  // The finished task to merge now, if no other can still finish before it. If one can, that one's meter is
  // set to call when it cannot any more.
  List::iterator next_due(bool opportunistic);
  // Moves the clock to the task's finish, and the task to the end of `merged`.
  void land(List::iterator flight, List& merged);

  void transfer_clock(Archive& archive);

 private:
  List flights_;
  Work now_ = 0;
  std::int64_t made_ = 0;
  std::int64_t merges_ = 0;
};

}  // namespace bough
