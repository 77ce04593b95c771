#include "bough/solver/parallel/scheduler.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <exception>
#include <list>
#include <mutex>
#include <optional>

#include "bough/solver/support/clock.hpp"

namespace bough {
namespace {

struct Flight {
  enum class State { waiting, running, done };

  Flight(std::unique_ptr<Task> made, const Alarm& alarm, std::function<void()> passed)
      : task(std::move(made)), meter(alarm, std::move(passed)) {}
  // The earliest finish that the task can still have; its real one once it is done.
  Work finish() const { return start + meter.work() + 1; }

  std::unique_ptr<Task> task;
  Meter meter;
  State state = State::waiting;
  Work start = 0;
  int created_after = 0;
  double seconds = 0;
};

// All members but `alarm_` are guarded by `mutex_`.
class Scheduler {
 public:
  Scheduler(TaskSource& source, const Schedule& schedule, Alarm& alarm, Spent& spent)
      : source_(source), schedule_(schedule), alarm_(alarm), spent_(spent) {
    user_alarm_.deadline = alarm.deadline;
    user_alarm_.interrupt = alarm.interrupt;
  }

  void run() {
    {
      const std::scoped_lock lock(mutex_);
      advance();
    }
    group_.wait();
    const std::scoped_lock lock(mutex_);
    if (failure_) std::rethrow_exception(failure_);
    for (Flight& flight : flights_) {
      if (flight.task->aside()) merge(flight);
    }
  }

 private:
  // Runs the oldest waiting task: the others wait for its progress longest.
  void work() {
    std::unique_lock lock(mutex_);
    Flight& flight = *std::ranges::find(flights_, Flight::State::waiting, &Flight::state);
    flight.state = Flight::State::running;
    const bool wanted = !over_ || flight.task->aside();
    lock.unlock();

    const double started = wall_seconds();
    std::exception_ptr failure;
    try {
      if (wanted) flight.task->run(flight.meter);
    } catch (...) {
      failure = std::current_exception();
    }
    const double seconds = wall_seconds() - started;

    lock.lock();
    flight.state = Flight::State::done;
    flight.seconds = seconds;
    spent_.threads[thread_number()].busy += seconds;
    if (failure) fail(failure);
    advance();
  }

  // Merges every task that is due, and makes new ones after each merge.
  void advance() noexcept {
    try {
      while (!over_) {
        launch();
        const auto due = next_due();
        if (due == flights_.end()) return;
        now_ = due->finish();
        merge(*due);
        flights_.erase(due);
        if (source_.settled()) end();
      }
    } catch (...) {
      fail(std::current_exception());
    }
  }

  void launch() {
    while (std::unique_ptr<Task> task = source_.next()) {
      const Alarm& alarm = task->aside() ? user_alarm_ : alarm_;
      Flight& flight = flights_.emplace_back(std::move(task), alarm, [this] {
        const std::scoped_lock lock(mutex_);
        advance();
      });
      flight.start = now_;
      flight.created_after = merges_;
      // Only the read of `this` from TBB's storage is left out: see tools/dev/tsan-suppressions.txt.
      group_.run([this]() __attribute__((no_sanitize("thread"))) { work(); });
    }
  }

  // The finished task to merge now, if no other can still finish before it.
  std::list<Flight>::iterator next_due() {
    auto first = flights_.end();
    for (auto flight = flights_.begin(); flight != flights_.end(); ++flight) {
      if (flight->state != Flight::State::done || flight->task->aside()) continue;
      if (first == flights_.end() || flight->finish() < first->finish()) first = flight;
    }
    if (first == flights_.end() || schedule_.opportunistic) return first;
    for (Flight& other : flights_) {
      if (other.state == Flight::State::done || other.task->aside() || other.finish() > first->finish()) {
        continue;
      }
      other.meter.call_at(first->finish() - other.start);
      return flights_.end();
    }
    return first;
  }

  void merge(Flight& flight) {
    const double started = wall_seconds();
    spent_.work += flight.meter.work();
    spent_.pivots += flight.meter.pivots();
    flight.task->merge();
    ++merges_;
    if (!schedule_.record_tasks || flight.task->aside()) return;
    spent_.tasks.push_back(
        {flight.created_after, flight.start, flight.finish(), flight.seconds, wall_seconds() - started});
  }

  void end() {
    over_ = true;
    alarm_.raised = true;
  }

  void fail(const std::exception_ptr& failure) {
    if (!failure_) failure_ = failure;
    user_alarm_.raised = true;
    end();
  }

  TaskSource& source_;
  const Schedule& schedule_;
  Alarm& alarm_;
  Alarm user_alarm_;  // does not ring when the search is settled
  Spent& spent_;
  std::mutex mutex_;
  tbb::task_group group_;
  std::list<Flight> flights_;  // in order of creation
  Work now_ = 0;
  int merges_ = 0;
  bool over_ = false;
  std::exception_ptr failure_;
};

}  // namespace

void run_tasks(TaskSource& source, const Schedule& schedule, Alarm& alarm, Spent& spent) {
  std::optional<tbb::global_control> oversubscribe;
  if (schedule.threads > tbb::info::default_concurrency()) {
    oversubscribe.emplace(tbb::global_control::max_allowed_parallelism, schedule.threads);
  }
  spent.threads.resize(schedule.threads);
  const double started = wall_seconds();
  tbb::task_arena(schedule.threads).execute([&] { Scheduler(source, schedule, alarm, spent).run(); });
  const double seconds = wall_seconds() - started;
  for (ThreadTime& thread : spent.threads) thread.idle = std::max(0.0, seconds - thread.busy);
}

void run_tasks_in_turn(TaskSource& source, Meter& meter, Spent& spent) {
  while (!source.settled()) {
    const std::unique_ptr<Task> task = source.next();
    if (!task) return;
    Meter part(meter, unlimited_work);
    task->run(part);
    spent.work += part.work();
    spent.pivots += part.pivots();
    task->merge();
  }
}

int thread_number() { return std::max(0, tbb::this_task_arena::current_thread_index()); }

}  // namespace bough
