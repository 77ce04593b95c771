// The parts of a search that can run side by side, and where they come from.
#pragma once

#include <memory>

#include "bough/solver/support/meter.hpp"

namespace bough {

class Archive;

struct Cost {
  Work work = 0;
  std::int64_t pivots = 0;
};

// It may be destroyed on any thread.
class Task {
 public:
  virtual ~Task() = default;
  // Any thread, beside other tasks. Touches no shared state.
  virtual void run(Meter& meter) = 0;
  // Any thread, but never beside another merge or a call of the TaskSource. `cost` is that of run().
  virtual void merge(Cost cost) = 0;
  // Whether the search neither depends on the task nor cancels it. It is then merged last.
  virtual bool aside() const { return false; }

  // Saves what TaskSource::revive() needs to make the task again. It may be running.
  virtual void save_order(Archive& archive) const = 0;
  // Of what run() has left for merge(). False if that cannot be saved, so that the task must run again.
  virtual bool transfer_outcome(Archive& archive) = 0;
};

// Called one call at a time. What it does must depend neither on the clock nor, unless the schedule is
// opportunistic, on the number of threads.
class TaskSource {
 public:
  virtual ~TaskSource() = default;
  // The next task, or null if there is none until another merge.
  virtual std::unique_ptr<Task> next() = 0;
  // Whether the tasks still in flight are of no further use. They are then cancelled and never merged.
  virtual bool settled() const = 0;
  // Whether the limit on nodes may change what next() or settled() answers.
  virtual bool feels_node_limit() const { return false; }

  // Of all that next() and the merges have changed.
  virtual void transfer(Archive& archive) = 0;
  // Makes a task that was in flight again, after transfer() has loaded the rest.
  virtual std::unique_ptr<Task> revive(Archive& archive) = 0;
};

}  // namespace bough
