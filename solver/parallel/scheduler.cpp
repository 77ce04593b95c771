#include "bough/solver/parallel/scheduler.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <deque>
#include <exception>
#include <mutex>
#include <optional>
#include <utility>

#include "bough/solver/parallel/checkpoint.hpp"
#include "bough/solver/parallel/flights.hpp"
#include "bough/solver/parallel/timeline.hpp"
#include "bough/solver/support/archive.hpp"
#include "bough/solver/support/clock.hpp"
#include "bough/solver/support/pace.hpp"

namespace bough {
namespace {

// One thread at a time leads: it merges tasks, makes new ones and saves checkpoints. It does so outside the
// lock, and a thread that finds the lead taken goes on to its next task, so none waits for a merge.
class Scheduler {
 public:
  Scheduler(TaskSource& source, const Schedule& schedule, Alarm& alarm, Spent& spent)
      : source_(source), schedule_(schedule), alarm_(alarm), spent_(spent) {
    user_alarm_.deadline = alarm.deadline;
    user_alarm_.interrupt = alarm.interrupt;
    if (checkpoint_ != nullptr) checkpoint_->set_closer([this] { stop_from_outside(); });
  }
  ~Scheduler() {
    if (checkpoint_ != nullptr) checkpoint_->set_closer(nullptr);
  }

  bool run() {
    if (checkpoint_ != nullptr) checkpoint_->begin_stage(stage_);
    {
      const std::scoped_lock lock(mutex_);
      leading_ = false;
    }
    advance();
    group_.wait();
    {
      const std::scoped_lock lock(outsider_, mutex_);
      leading_ = true;
      if (failure_) std::rethrow_exception(failure_);
    }
    conclude();
    return stopped_;
  }

 private:
  // Runs the oldest waiting task: the others wait for its progress longest.
  void work() {
    Flights::List merged;
    std::unique_lock lock(mutex_);
    Flight& flight = *waiting_.front();
    waiting_.pop_front();
    merged.swap(merged_);
    const bool wanted = !over_ || flight.aside;
    lock.unlock();

    Pace pace;
    merged.clear();  // here, since the leader's time is scarce
    std::exception_ptr failure;
    flight.meter.keep_pace(&pace);
    try {
      if (wanted) flight.task->run(flight.meter);
    } catch (...) {
      failure = std::current_exception();
    }
    flight.meter.keep_pace(nullptr);
    const double seconds = pace.seconds();
    const double lag = pace.lag(flight.meter.work());

    lock.lock();
    Flights::set_done(flight, !failure && !flight.meter.stopped());
    flight.seconds = seconds;
    flight.lag = lag;
    flight.spread = pace.spread();
    spent_.threads[thread_number()].busy += seconds;
    if (failure) fail(failure);
    lock.unlock();
    advance();
  }

  // Merges every task that is due, and makes new ones after each merge.
  void advance() noexcept {
    std::unique_lock lock(mutex_);
    if (std::exchange(leading_, true)) return;
    try {
      if (!std::exchange(begun_, true)) outside(lock, [&] { begin(); });
      while (!over_) {
        const double started = wall_seconds();
        const auto due = flights_.next_due(schedule_.opportunistic);
        if (due != flights_.all().end()) {
          outside(lock, [&] { merge_and_launch(due, started); });
        } else if (checkpoint_ != nullptr && !stopped_ && (alarm_.ringing() || checkpoint_->is_due())) {
          outside(lock, [&] { keep_checkpoint(); });
          // Even with a period of 0, there is one save for each task.
          if (flights_.next_due(schedule_.opportunistic) == flights_.all().end() && !alarm_.ringing()) break;
        } else {
          break;
        }
      }
    } catch (...) {
      if (!lock) lock.lock();
      fail(std::current_exception());
    }
    leading_ = false;
  }

  template <class Action>
  static void outside(std::unique_lock<std::mutex>& lock, Action action) {
    lock.unlock();
    action();
    lock.lock();
  }

  void begin() {
    go_on();
    if (timeline_ != nullptr) timeline_->add_serial();
    first_entry_ = timeline_ != nullptr ? count_of(timeline_->entries()) : 0;
    start_waiting_tasks();
  }

  void merge_and_launch(Flights::List::iterator due, double started) {
    if (!due->whole) stop();
    Flights::List landed;
    {
      const std::scoped_lock lock(mutex_);
      flights_.land(due, landed);
    }
    merge(*due);
    launched_ = false;
    go_on();
    start_waiting_tasks();
    if (checkpoint_ != nullptr && checkpoint_->is_due()) keep_checkpoint();
    record(*due, wall_seconds() - started, true);
    const std::scoped_lock lock(mutex_);
    merged_.splice(merged_.end(), landed);
  }

  void merge(Flight& flight) {
    spent_.work += flight.meter.work();
    spent_.pivots += flight.meter.pivots();
    flight.task->merge(flight.cost());
  }

  // Ends the search, or makes the tasks that the last merge has released.
  void go_on() {
    mind_node_limit();
    if (source_.settled()) {
      const std::scoped_lock lock(mutex_);
      end();
      return;
    }
    while (!launched_) {
      if (stopped_ || alarm_.ringing()) return stop();
      mind_node_limit();
      std::unique_ptr<Task> task = source_.next();
      launched_ = task == nullptr;
      if (task) made_.push_back(&add(std::move(task)));
    }
  }

  Flight& add(std::unique_ptr<Task> task) {
    const Alarm& alarm = task->aside() ? user_alarm_ : alarm_;
    const std::scoped_lock lock(mutex_);
    return flights_.add(std::move(task), alarm, [this] { advance(); });
  }

  void start_waiting_tasks() {
    {
      const std::scoped_lock lock(mutex_);
      waiting_.insert(waiting_.end(), made_.begin(), made_.end());
    }
    for (; !made_.empty(); made_.pop_back()) {
      // Only the read of `this` from TBB's storage is left out: see tools/dev/tsan-suppressions.txt.
      group_.run([this]() __attribute__((no_sanitize("thread"))) { work(); });
    }
  }

  // After the last task has ended.
  void conclude() {
    const auto cut_short = [](const Flight& flight) { return flight.aside && !flight.whole; };
    if (std::ranges::any_of(flights_.all(), cut_short)) stop();
    if (checkpoint_ != nullptr) checkpoint_->end_stage(stage_);
    for (Flight& flight : flights_.all()) {
      if (!flight.aside) continue;
      merge(flight);
      record(flight, 0, true);
    }
    for (const Flight& flight : flights_.all()) {
      if (!flight.aside) record(flight, 0, false);
    }
  }

  void record(const Flight& flight, double serial, bool wanted) {
    const auto created_after = static_cast<int>(flight.created_after);
    if (schedule_.record_tasks && wanted && !flight.aside) {
      spent_.tasks.push_back({created_after, flight.start, flight.finish, flight.seconds, serial});
    }
    if (timeline_ == nullptr) return;
    // A task that is aside holds up no merge.
    const Work finish = flight.aside ? flight.start : flight.finish;
    timeline_->add({first_entry_ + created_after, flight.number, flight.start, flight.earliest, finish,
                    flight.seconds, flight.lag, flight.spread, serial, wall_seconds(), wanted});
  }

  // Before the first merge of a task that was cut short, and before a task is left unmade.
  void stop() {
    if (!std::exchange(stopped_, true) && checkpoint_ != nullptr) checkpoint_->stop(stage_);
  }

  // A leader would see the alarm itself. The lead is not given back, since the process ends.
  void stop_from_outside() {
    const std::scoped_lock whole(outsider_);
    std::unique_lock lock(mutex_);
    if (failure_ || std::exchange(leading_, true)) return;
    outside(lock, [&] { stop(); });
  }

  void keep_checkpoint() { !over_&& alarm_.ringing() ? stop() : checkpoint_->save(stage_); }

  void mind_node_limit() {
    if (checkpoint_ != nullptr && checkpoint_->awaits_node_limit() && source_.feels_node_limit()) {
      checkpoint_->save_before_node_limit(stage_);
    }
  }

  void transfer(Archive& archive) {
    source_.transfer(archive);
    archive(spent_.work, spent_.pivots, launched_);
    flights_.transfer_clock(archive);
    const std::size_t count = archive.value(flights_.all().size());
    if (archive.loading()) {
      for (std::size_t k = 0; k < count; ++k) load_flight(archive);
    } else {
      for (Flight& flight : flights_.all()) save_flight(archive, flight);
    }
  }

  void save_flight(Archive& archive, Flight& flight) {
    flight.task->save_order(archive);
    std::unique_lock lock(mutex_);
    const bool whole = flight.whole;
    lock.unlock();
    archive(flight.start, flight.earliest, whole);
    if (whole && flight.task->transfer_outcome(archive)) archive.value(flight.cost());
  }

  void load_flight(Archive& archive) {
    Flight& flight = add(source_.revive(archive));
    archive(flight.start, flight.earliest);
    flight.finish = flight.earliest;
    if (archive.value<bool>() && flight.task->transfer_outcome(archive)) {
      const auto [work, pivots] = archive.value<Cost>();
      flight.meter.add(work, pivots);
      Flights::set_done(flight, true);
    } else {
      made_.push_back(&flight);
    }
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

  const Checkpoint::Transfer stage_ = [this](Archive& archive) { transfer(archive); };
  TaskSource& source_;
  const Schedule& schedule_;
  Checkpoint* const checkpoint_ = schedule_.course.checkpoint;
  Timeline* const timeline_ = schedule_.course.timeline;
  Alarm& alarm_;
  Alarm user_alarm_;  // does not ring when the search is settled
  Spent& spent_;
  tbb::task_group group_;
  std::mutex outsider_;  // held by stop_from_outside()

  // The leader's.
  std::vector<Flight*> made_;  // and not yet waiting
  int first_entry_ = 0;        // of the timeline
  bool launched_ = false;      // the source has no task left until the next merge
  bool stopped_ = false;

  std::mutex mutex_;  // guards all below, and the threads' times; only the leader changes the list of flights
  Flights flights_;
  std::deque<Flight*> waiting_;
  Flights::List merged_;  // and not yet destroyed
  bool leading_ = true;   // also while run() loads and concludes
  bool begun_ = false;
  std::atomic<bool> over_ = false;
  std::exception_ptr failure_;
};

}  // namespace

bool run_tasks(TaskSource& source, const Schedule& schedule, Alarm& alarm, Spent& spent) {
  std::optional<tbb::global_control> oversubscribe;
  if (schedule.threads > tbb::info::default_concurrency()) {
    oversubscribe.emplace(tbb::global_control::max_allowed_parallelism, schedule.threads);
  }
  spent.threads.resize(schedule.threads);
  const double started = wall_seconds();
  const bool stopped = tbb::task_arena(schedule.threads).execute([&] {
    return Scheduler(source, schedule, alarm, spent).run();
  });
  const double seconds = wall_seconds() - started;
  for (ThreadTime& thread : spent.threads) thread.idle = std::max(0.0, seconds - thread.busy);
  return stopped;
}

void run_tasks_in_turn(TaskSource& source, Meter& meter, Spent& spent) {
  while (!source.settled() && !meter.stopped()) {
    const std::unique_ptr<Task> task = source.next();
    if (!task) return;
    Meter part(meter, unlimited_work);
    task->run(part);
    spent.work += part.work();
    spent.pivots += part.pivots();
    task->merge({part.work(), part.pivots()});
  }
}

int thread_number() { return std::max(0, tbb::this_task_arena::current_thread_index()); }

}  // namespace bough
