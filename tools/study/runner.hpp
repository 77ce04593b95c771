// Carries out runs on this machine, each in a process of its own.
#pragma once

#include <atomic>
#include <vector>

#include "bough/tools/study/runs.hpp"

namespace bough::lab {

// The seconds after which a run is killed: the time limit, and some grace.
double longest_run(const Study& study);

// Carries out those of the runs that have no row yet, up to `jobs` at a time and never with more threads
// than cores. Runs that need more cores, or a peer that is not installed, are left out with a notice.
void carry_out(const Study& study, const std::vector<Run>& runs, const StudyFolder& folder, int jobs,
               const std::atomic<bool>& interrupt);

}  // namespace bough::lab
