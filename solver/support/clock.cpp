#include "bough/solver/support/clock.hpp"

#include <chrono>

namespace bough {

double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace bough
