// The grid on which a model's best objective values lie. A node whose bound cannot reach the next value on it
// is pruned.
#pragma once

#include "bough/solver/model/model.hpp"

namespace bough {

// With any values of the integer columns, the best objective is the model's offset and a multiple of this. It
// is 0 if no such step is known.
double objective_step(const Model& model);

}  // namespace bough
