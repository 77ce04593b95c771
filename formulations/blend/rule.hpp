#pragma once

#include "bough/solver/branching/rule.hpp"

namespace bough::blend {

RuleInfo run_to_slot();

}  // namespace bough::blend
