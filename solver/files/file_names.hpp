// The names under which a model's columns and rows are written. They are unique and mean the same to every
// solver: at most 100 of the characters A-Z a-z 0-9 _ ( ) , . and never a number or a keyword of the LP
// format. A name that is so already is kept.
#pragma once

#include <string>
#include <vector>

#include "bough/solver/model/model.hpp"

namespace bough {

std::vector<std::string> file_column_names(const Model& model);
// The rows' names, and then the objective's.
std::vector<std::string> file_row_names(const Model& model);

// The same for any list.
std::vector<std::string> portable_names(std::vector<std::string> names);

}  // namespace bough
