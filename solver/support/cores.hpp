// How much of the machine this process may use, as Slurm, taskset and containers limit it.
#pragma once

#include <string>

namespace bough {

// The cores in the affinity mask, or the quota if that is less, rounded up.
int available_cores();

// The cores' worth of time that the process's control group and those above it allow; infinite if none has a
// limit. `root` stands before every path that is read.
double quota_of_cores(const std::string& root = "");

}  // namespace bough
