// Gasoline blending and order lifting (Jia and Ierapetritou 2004, problem 3).
#pragma once

#include "bough/formulations/family.hpp"

namespace bough::shipping {

Family family();

}  // namespace bough::shipping
