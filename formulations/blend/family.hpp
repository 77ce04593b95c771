// Gasoline blending and delivery with floating time slots (Cerdá, Pautasso and Cafaro 2016).
#pragma once

#include "bough/formulations/family.hpp"

namespace bough::blend {

Family family();

}  // namespace bough::blend
