#pragma once

#include <vector>

#include "bough/solver/branching/rule.hpp"

namespace bough {

// The rules that know no plant. The first, `reliability`, is the default.
std::vector<RuleInfo> generic_rules();

}  // namespace bough
