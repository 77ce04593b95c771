// Shares a step of one task among the threads that are idle, as most are while the root is alone.
#pragma once

#include <functional>

#include "bough/solver/support/meter.hpp"

namespace bough {

// Whether the meter is that of a whole task, and not of a search within one. It does not depend on the
// threads.
inline bool is_spreadable(const Meter& meter) { return meter.pace() != nullptr; }

// Calls `part(k, its_meter)` for each k below `parts`, and adds their work to `meter`. No part may touch what
// another one changes, so the outcome is that of one thread. They run in turn unless is_spreadable().
void run_side_by_side(Meter& meter, int parts, const std::function<void(int, Meter&)>& part);

}  // namespace bough
