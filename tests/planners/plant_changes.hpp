// Plants that no generator made, from instance files.
#pragma once

#include "bough/formulations/instance_file.hpp"

namespace bough::testing {

// The plant over `times` its horizon. What is dated repeats, and the totals and the model's size grow with
// it.
Json stretched(Json plant, int times);

// The plant with each capacity and limit moved towards what this valid schedule needs, until only `slack` of
// the distance is left. The schedule stays valid, so the plant is feasible.
Json squeezed(Json plant, const Json& schedule, double slack);

}  // namespace bough::testing
