#pragma once

#include <doctest/doctest.h>

#include <cstdlib>
#include <filesystem>
#include <functional>
#include <string>

#include "bough/solver/support/error.hpp"

namespace bough::testing {

// A folder that goes with the test.
class Scratch {
 public:
  Scratch() : path_(std::filesystem::temp_directory_path() / "bough-test-XXXXXX") {
    REQUIRE(mkdtemp(path_.data()) != nullptr);
  }
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string operator/(const std::string& name) const { return path_ + '/' + name; }

 private:
  std::string path_;
};

// The message of the InputError that the action throws; empty if it throws none.
inline std::string fault_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

inline void require_fault(const std::string& cause, const std::function<void()>& action) {
  const std::string message = fault_of(action);
  INFO("expected: ", cause, "\nmessage: ", message);
  CHECK(message.find(cause) != std::string::npos);
}

}  // namespace bough::testing
