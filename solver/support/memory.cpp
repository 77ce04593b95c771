#include "bough/solver/support/memory.hpp"

#include <unistd.h>

#include <fstream>

#include "bough/solver/support/clock.hpp"
#include "bough/solver/support/numbers.hpp"

namespace bough {

double resident_megabytes() {
  double all_pages = 0;
  double resident_pages = 0;
  std::ifstream("/proc/self/statm") >> all_pages >> resident_pages;
  return resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / (1024 * 1024);
}

double MemoryWatch::resident() {
  constexpr double period = 0.02;  // seconds
  if (limit_ == infinity || wall_seconds() < next_look_) return resident_;
  next_look_ = wall_seconds() + period;
  resident_ = resident_megabytes();
  return resident_;
}

}  // namespace bough
