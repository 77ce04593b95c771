// A conflict in the words of the model and its instance.
#pragma once

#include <string>

#include "bough/formulations/input/json.hpp"
#include "bough/solver/diagnosis/conflict.hpp"

namespace bough {

// `source` is the instance's file, whose texts tell the entities in a label from its numbers, or null.
Json conflict_json(const Model& model, const Conflict& conflict, const Json& source);
// One sentence about what conflict_json() gave.
std::string conflict_sentence(const Json& conflict);

}  // namespace bough
