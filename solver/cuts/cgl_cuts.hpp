// Cgl's lifted cover cuts, run on a copy of the root LP.
#pragma once

#include "bough/solver/cuts/separator.hpp"

namespace bough {

// Its generator has no static state, so several searches may run at once.
Separator cover_separator();

}  // namespace bough
