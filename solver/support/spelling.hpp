#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bough {

// The remedy for an unknown word: `did you mean "horizon"?` when a valid one is near, else the valid ones.
std::string suggestion(std::string_view word, const std::vector<std::string>& valid);

}  // namespace bough
