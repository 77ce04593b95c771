// The diagnosis of an infeasible result, for a person to read.
#pragma once

#include <string>

#include "bough/formulations/input/json.hpp"

namespace bough {

// The summary, and the first rows and bounds of the conflict. Empty if the diagnosis is null.
std::string diagnosis_text(const Json& diagnosis);

}  // namespace bough
