// The file behind --checkpoint: when it may be resumed, and how it is written.
//
//   bough checkpoint          a line that tells the kind of file
//   {"format": 1, ...}        a line with the result so far, and what the run was under "checkpoint"
//   the search                for the same build alone: see solver/parallel/checkpoint.hpp
//   4 bytes                   the CRC-32 of all before them
#pragma once

#include <optional>
#include <string>

#include "bough/solver/parallel/checkpoint.hpp"
#include "bough/tools/job/job.hpp"

namespace bough {

// It refers to the job, which has a checkpoint.
class CheckpointFile {
 public:
  // Reads the file, if there is one. Throws InputError if this job cannot go on from it.
  explicit CheckpointFile(const Job& job);
  ~CheckpointFile();

  // The job's, made to use the checkpoint. They refer to this object.
  PlanOptions options();
  // The seconds of the runs before this one, if it goes on from them.
  std::optional<double> earlier_seconds() const { return earlier_seconds_; }
  // After the solve.
  void finish();

 private:
  const Json& identity();
  void resume(std::string bytes);
  void require_same_run(const Json& saved);
  [[noreturn]] void refuse(const std::string& reason, const std::string& remedy = "") const;
  void write(const Checkpoint::Transfer& body);

  const Job& job_;
  const CheckpointOrder& order_;
  const double began_;
  Checkpoint checkpoint_;
  const Checkpoint::Companion companion_;
  Json identity_;  // null until it is needed, since it takes some milliseconds
  Json start_;     // the first run's, whose file may have changed since
  Plan best_;
  bool has_schedule_ = false;  // the file that was read
  std::optional<double> earlier_seconds_;
  bool warned_ = false;
};

}  // namespace bough
