// Runs tasks on many threads with the outcome of one.
//
// A task is made from the shared state, runs on its own copy of what it needs, and is merged back. Each has a
// start on a virtual clock (that of the merge which preceded its creation) and a finish (its start plus the
// work it counted). Merges happen in the order of the finishes: a finished task waits only until every other
// one has worked past its finish. So the sequence of merges depends on the work counts alone, and no barrier
// idles a thread.
#pragma once

#include <memory>
#include <vector>

#include "bough/solver/support/effort.hpp"
#include "bough/solver/support/meter.hpp"

namespace bough {

class Task {
 public:
  virtual ~Task() = default;
  // Any thread, beside other tasks. Touches no shared state.
  virtual void run(Meter& meter) = 0;
  // Any thread, but never beside another merge or a call of the TaskSource.
  virtual void merge() = 0;
  // Whether the search neither depends on the task nor cancels it. It is then merged last.
  virtual bool aside() const { return false; }
};

// Called one call at a time.
class TaskSource {
 public:
  virtual ~TaskSource() = default;
  // The next task, or null if there is none until another merge. Must not depend on the number of threads,
  // unless the schedule is opportunistic.
  virtual std::unique_ptr<Task> next() = 0;
  // Whether the tasks still in flight are of no further use. They are then cancelled and never merged.
  virtual bool settled() const = 0;
};

struct Schedule {
  int threads = 1;
  bool opportunistic = false;  // merge each task as soon as it ends
  bool record_tasks = false;
};

struct Spent {
  Work work = 0;  // of the merged tasks
  std::int64_t pivots = 0;
  std::vector<ThreadTime> threads;
  std::vector<TaskRecord> tasks;
};

// Returns when no task is left. `spent` is up to date at each merge. An exception in a task stops the others
// and is thrown here.
void run_tasks(TaskSource& source, const Schedule& schedule, Alarm& alarm, Spent& spent);

// Runs each task as soon as it is made, on the calling thread: for a search inside a task.
void run_tasks_in_turn(TaskSource& source, Meter& meter, Spent& spent);

// Of the calling thread, from 0.
int thread_number();

}  // namespace bough
