// Runs tasks on many threads with the outcome of one.
//
// A task is made from the shared state, runs on its own copy of what it needs, and is merged back. Each has a
// start on a virtual clock (that of the merge which preceded its creation) and a finish (its start plus the
// work it counted). Merges happen in the order of the finishes: a finished task waits only until every other
// one has worked past its finish. So the sequence of merges depends on the work counts alone, and no barrier
// idles a thread.
#pragma once

#include <vector>

#include "bough/solver/parallel/course.hpp"
#include "bough/solver/parallel/task.hpp"

namespace bough {

struct Schedule {
  int threads = 1;
  bool opportunistic = false;  // merge each task as soon as it ends
  bool record_tasks = false;
  Course course;
};

struct Spent {
  Work work = 0;  // of the merged tasks
  std::int64_t pivots = 0;
  std::vector<ThreadTime> threads;
  std::vector<TaskRecord> tasks;
};

// Returns when no task is left: true if the alarm has stopped the search. No task is made once it rings, and
// those in flight are cut short and merged. `spent` is up to date at each merge. An exception in a task stops
// the others and is thrown here.
bool run_tasks(TaskSource& source, const Schedule& schedule, Alarm& alarm, Spent& spent);

// Runs each task as soon as it is made, on the calling thread, until the meter stops: for a search inside a
// task.
void run_tasks_in_turn(TaskSource& source, Meter& meter, Spent& spent);

// Of the calling thread, from 0.
int thread_number();

}  // namespace bough
