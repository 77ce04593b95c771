// Solutions as lines of a name and a value: MIPLIB's .sol, and what HiGHS, CBC, SCIP and Gurobi write.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bough/solver/model/model.hpp"

namespace bough {

struct SolutionFile {
  struct Entry {
    std::string name;
    double value;
    int line;
  };

  std::vector<Entry> entries;  // columns that are left out are 0
  std::optional<double> objective;
  double uncertain = 0;  // the share by which a value may be off, if the writer cuts digits
};

// Throws InputError, naming `source`, if the text is malformed or says that there is no solution.
SolutionFile parse_solution(std::string_view text, const std::string& source);

// MIPLIB's form, with every digit. There is a line for each name.
std::string to_sol(std::span<const std::string> names, const Solution& solution);

}  // namespace bough
