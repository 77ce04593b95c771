// The sections of a study's report on threads.
#pragma once

#include <vector>

#include "bough/tools/study/sections.hpp"

namespace bough::lab {

// Both are empty unless the study has several thread counts.
Section scaling(const Study& study, const std::vector<Contender>& contenders);
Section scaling_losses(const Study& study, const std::vector<Contender>& contenders);

}  // namespace bough::lab
