// A file's SOS, semi-continuous columns and indicator rows, and how they become helper columns, rows and
// switches.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "bough/solver/model/model.hpp"

namespace bough {

struct Logic {
  // At most `order` members are not 0, and those are neighbours by weight (Beale and Tomlin 1970).
  struct Set {
    std::string name;
    int order;
    std::vector<Term> members;  // with their weights
  };
  // The row holds only while the binary has this value.
  struct Indicator {
    int binary;
    bool value;
    int line;
  };

  std::vector<Set> sets;
  std::map<int, Indicator> indicators;  // by row
  // Columns that may also be 0, each with the least other value if that is not its lower bound.
  std::map<int, std::optional<double>> semis;
};

// No big-M is invented: a column without a modest bound gets only a switch.
void add_logic(Model& model, const Logic& logic);

// Gives the helper columns the values that go with the others.
void complete_helpers(const Model& model, std::vector<double>& values);

}  // namespace bough
