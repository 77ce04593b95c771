// Saves a solve, so that a later one can go on from there and build the same tree.
//
// A solve is a series of stages, each of which is one call of run_tasks(). A checkpoint has the state at the
// end of each finished stage, and the latest state of the one under way. A resumed solve passes through the
// same code, where each stage takes up its state. The file around these bytes is the caller's.
#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace bough {

class Archive;

class Checkpoint {
 public:
  using Transfer = std::function<void(Archive&)>;
  // Replaces the file with one that holds what `body` saves.
  using Write = std::function<void(const Transfer& body)>;

  Checkpoint(double period, Write write);

  // Takes up the body of a file. A solve whose limit on nodes is higher goes back to where the lower one
  // began to shape the tasks.
  void resume(std::string body, bool with_more_nodes);
  bool resumes() const { return !saved_.empty(); }

  // Makes some state of the caller's a part of each stage during its life: what the stages change through
  // their observers.
  class Companion {
   public:
    // `checkpoint` may be null.
    Companion(Checkpoint* checkpoint, Transfer transfer);
    ~Companion();
    Companion(const Companion&) = delete;
    Companion& operator=(const Companion&) = delete;

   private:
    Checkpoint* checkpoint_;
  };

  // Saves for the last time, between two stages. A thread that is about to end the process may call it at any
  // moment, even while a task is stuck.
  void close();

  // The scheduler calls these, with the transfer of its stage.
  void set_closer(std::function<void()> closer);  // what close() does during the stage; null after it
  void begin_stage(const Transfer& stage);        // loads it, if it is saved
  bool is_due() const;
  void save(const Transfer& stage);  // null between stages
  void save_before_node_limit(const Transfer& stage);
  bool awaits_node_limit() const { return !before_node_limit_ && !closed_; }
  void end_stage(const Transfer& stage);
  // Saves at a stop. What follows one does not repeat, so nothing more is saved.
  void stop(const Transfer& stage);

 private:
  std::string bytes_of(const Transfer& stage) const;
  void transfer(Archive& archive, const Transfer& stage) const;

  const double period_;
  const Write write_;
  double due_at_;
  std::vector<Transfer> companions_;
  std::vector<std::string> saved_;     // the stages that were resumed; each is emptied once it is loaded
  std::vector<std::string> finished_;  // in this solve
  std::optional<std::vector<std::string>> before_node_limit_;
  bool closed_ = false;
  std::mutex closer_mutex_;
  std::function<void()> closer_;
};

}  // namespace bough
