// Runs programs side by side, without a shell, and measures each as a whole process.
#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include "bough/solver/support/numbers.hpp"

namespace bough::lab {

struct Launch {
  std::vector<std::string> words;  // the first is the program's path
  std::string output;              // the file for standard output
  std::string errors;              // and for standard error; `output` if empty
  std::string folder;              // to run in; ours if empty
  double kill_after = infinity;    // seconds
};

struct Ending {
  int id;
  int exit_status;  // -1 after a signal
  int signal;
  bool overran;  // we killed it
  double seconds;
  double cpu_seconds;
  double memory_mb;  // resident, at its peak
};

// For one thread. No process outlives this object, nor this program if that is killed.
class Processes {
 public:
  Processes() = default;
  Processes(const Processes&) = delete;
  Processes& operator=(const Processes&) = delete;
  ~Processes();

  // Returns the process id. A program that cannot be started ends with status 127.
  int start(const Launch& launch);
  // Sends SIGTERM to a process that is still ours, and has wait() kill it after so many seconds.
  void interrupt(int id, double seconds);
  // The next process to end; nothing if none is running, or once `interrupt` is set.
  std::optional<Ending> wait(const std::atomic<bool>* interrupt = nullptr);

 private:
  struct Child {
    int id;
    double began;
    double deadline;
    bool overran = false;
  };
  std::optional<Ending> collect();

  std::vector<Child> children_;
};

// The absolute path of a program on PATH.
std::optional<std::string> find_program(const std::string& name);

}  // namespace bough::lab
