#pragma once

#include <memory>

#include "bough/solver/parallel/scheduler.hpp"
#include "bough/solver/search/solve.hpp"

namespace bough {

// A search whose tasks run among those of other methods, in the caller's run_tasks(). It leaves the limits to
// the caller, and reports no relaxation. It refers to its arguments, and must outlive its tasks.
class SharedSearch {
 public:
  SharedSearch(const Model& model, const Options& options);
  ~SharedSearch();

  // Null if there is none until another merge. The tasks of a settled or finished search are not merged.
  std::unique_ptr<Task> next(std::int64_t most_nodes);
  // As those of a TaskSource, where `most_nodes` are still allowed.
  bool settled() const;
  bool feels_node_limit(std::int64_t most_nodes);
  void transfer(Archive& archive);
  std::unique_ptr<Task> revive(Archive& archive);
  // Only solutions that are better than this objective by the relative gap are still wanted.
  void beat(double objective, double gap);
  // In the model's sense. It holds for the unwanted solutions too, and is infinite if there is none at all.
  double bound() const;
  std::int64_t nodes() const;
  // With those that its tasks in flight may still solve.
  std::int64_t claimed_nodes() const;
  std::int64_t open_nodes() const;
  // The status is `node_limit` unless there is a proof.
  Result finish();

 private:
  struct Parts;
  std::unique_ptr<Task> counted(std::unique_ptr<Task> task);

  std::unique_ptr<Parts> parts_;
};

}  // namespace bough
