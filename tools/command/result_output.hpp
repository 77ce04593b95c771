// Where the result of a solve goes. A file is kept current during the search, and never loses its schedule to
// a result that has none.
#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "bough/formulations/input/json.hpp"

namespace bough {

class ResultOutput {
 public:
  // `start` is the path of the run's start, if it has one.
  ResultOutput(std::string path, std::optional<std::string> start);
  ~ResultOutput() { stop_updates(); }

  // A stream takes only the final result.
  bool takes_updates() const { return is_file_; }
  // From any thread. Another one writes it, so that the search never waits for a disk.
  void update(Json result);
  // Once; later updates are dropped.
  void finish(const Json& result);

 private:
  Json take();
  void write_updates();
  void stop_updates();
  std::string make_way(const Json& result) const;

  const std::string path_;
  const std::optional<std::string> start_;
  const bool is_file_;
  std::mutex mutex_;
  std::condition_variable news_;
  Json latest_;
  bool closing_ = false;
  std::thread writer_;
};

// Before a report without a schedule is written: one that shows a schedule is copied to PATH.previous.
void keep_earlier_report(const std::string& path);

}  // namespace bough
