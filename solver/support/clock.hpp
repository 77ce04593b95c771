#pragma once

namespace bough {

// Wall-clock seconds from an arbitrary origin. Only limits and statistics may read it.
double wall_seconds();

}  // namespace bough
