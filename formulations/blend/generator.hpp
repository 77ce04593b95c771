#pragma once

#include "bough/formulations/family.hpp"

namespace bough::blend {

Parameters generator_sizes();
Json generate(Random& random, const Parameters& sizes);

}  // namespace bough::blend
