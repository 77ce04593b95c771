// A folder of its own in which a test runs the real `bough`, as a user would.
#pragma once

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <filesystem>
#include <fstream>

#include "bough/tools/study/process.hpp"
#include "bough/tools/study/study.hpp"
#include "bough/tools/support/text.hpp"
#include "support/family.hpp"

namespace bough::testing {

inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

struct Transcript {
  int exit;
  int signal;
  std::string out;
  std::string err;
};

// Twelve items under two limits, with a constant in the objective. The optimum is by enumeration.
inline constexpr int knapsack_optimum = 311;
inline constexpr const char* knapsack = R"(Maximize
 value: 41 a + 50 b + 49 c + 59 d + 55 e + 57 f + 60 g + 33 h + 47 i + 38 j + 52 k + 44 l + 10
Subject To
 weight: 31 a + 37 b + 38 c + 47 d + 43 e + 44 f + 46 g + 27 h + 35 i + 29 j + 41 k + 33 l <= 230
 volume: 44 a + 29 b + 35 c + 31 d + 47 e + 38 f + 41 g + 19 h + 43 i + 37 j + 27 k + 33 l <= 205
Binaries
 a b c d e f g h i j k l
End
)";

class Workshop {
 public:
  Workshop() : folder_(std::filesystem::temp_directory_path() / "bough test's [folder] XXXXXX") {
    REQUIRE(mkdtemp(folder_.data()) != nullptr);
    write("knapsack.lp", knapsack);
  }
  Workshop(const Workshop&) = delete;
  ~Workshop() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  std::string path(const std::string& name) const { return folder_ + '/' + name; }
  bool exists(const std::string& name) const { return std::filesystem::exists(path(name)); }
  std::string read(const std::string& name) const { return contents_of(path(name)); }
  Json json(const std::string& name) const { return read_json(path(name)); }
  void write(const std::string& name, const std::string& text) const { std::ofstream(path(name)) << text; }
  void link(const std::string& name, const std::string& target) const {
    std::filesystem::create_symlink(target, path(name));
  }

  // The words of `line` are separated by single spaces.
  lab::Launch launch(const std::string& line) const {
    std::vector<std::string> words = split(line, ' ');
    words.insert(words.begin(), BOUGH_PROGRAM);
    return {words, path("stdout"), path("stderr"), folder_};
  }
  Transcript run(const lab::Launch& launch) const {
    lab::Processes processes;
    processes.start(launch);
    const lab::Ending ending = processes.wait().value();
    return {ending.exit_status, ending.signal, read("stdout"), read("stderr")};
  }
  Transcript run(const std::string& line, int exit = 0) const {
    Transcript transcript = run(launch(line));
    INFO("bough ", line, "\n", transcript.out, transcript.err);
    REQUIRE(transcript.exit == exit);
    return transcript;
  }
  Json solve(const std::string& line) const {
    return parse_json(run("solve " + line + " --output -").out, "stdout");
  }
  void require_refused(const std::string& line, const std::string& message) const {
    const Transcript transcript = run(line, 2);
    INFO("bough ", line, "\n", transcript.err);
    CHECK(has(transcript.err, message));
    CHECK(transcript.out.empty());
  }

 private:
  std::string folder_;
};

}  // namespace bough::testing
