// What the model of a peer's run is, and what its row takes from the files that the run leaves.
#pragma once

#include <string>
#include <vector>

#include "bough/tools/study/runs.hpp"

namespace bough::lab {

// A given file is written again too, since not every peer reads gzip, LP files or a maximisation.
Model model_for_peer(const Run& run);

// The status, the figures and the incumbents. A run through Python gets the driver's times.
void take_log(RunRow& row, const std::string& log);

// For a peer that is not exact. Unless the file holds a solution of the model with the row's objective, the
// row becomes invalid, and keeps its figures only as claims.
void check_solution(RunRow& row, const std::string& path);

}  // namespace bough::lab
