// A workshop for studies, with shell scripts that stand in for the peers.
#pragma once

#include <algorithm>

#include "command/workshop.hpp"

namespace bough::testing {

struct StudyWorkshop : Workshop {
  void write_study(const std::string& configurations, const std::string& more = "") const {
    write("study.json",
          fmt::format(R"({{"instances": ["*.lp"], "configurations": [{}] {}}})", configurations, more));
  }
  // A column of runs.csv, from among the first ones, which hold no commas here.
  std::string column(const std::string& name) const {
    const std::vector<std::string> lines = split(read("out/runs.csv"), '\n');
    const std::vector<std::string> head = split(lines.front(), ',');
    std::vector<std::string> cells;
    for (const int k : Indices(1, count_of(lines) - 1)) {
      cells.push_back(split(lines[k], ',').at(std::ranges::find(head, name) - head.begin()));
    }
    return join(cells, " ");
  }
  void write_program(const std::string& name, const std::string& script) const {
    write(name, "#!/bin/sh\n" + script + "\n");
    std::filesystem::permissions(path(name), std::filesystem::perms::owner_all);
  }
  // With no peers on PATH but those that write_program made.
  Transcript run_with_stand_ins(const std::string& options = "", const std::string& python = "") const {
    lab::Launch study = launch("study study.json --output out" + options);
    study.words.insert(study.words.begin(), {"/usr/bin/env", "PATH=" + path(""), "BOUGH_PYTHON=" + python});
    return run(study);
  }
};

}  // namespace bough::testing
