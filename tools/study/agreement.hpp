// Whether the answers of a study's runs fit together.
#pragma once

#include <string>
#include <vector>

#include "bough/tools/study/runs.hpp"

namespace bough::lab {

// Beyond the gap, solvers' optima may differ by their feasibility tolerances, and known ones by rounding.
inline constexpr double agreement = 2e-5;

// A line for each run of an exact solver whose proof another's solution, or the known optimum, contradicts.
std::vector<std::string> disagreements(const Study& study, const std::vector<RunRow>& rows);

// The rows of those runs that have one. An inexact peer's has the status `differs` if the known optimum or an
// exact solver contradicts it. Since that may come to light later, or cease to hold, it is judged anew here,
// and a changed row is written back.
std::vector<RunRow> judged_rows(const Study& study, const std::vector<Run>& runs, const StudyFolder& folder);

// Whether a row from judged_rows() is solved beyond doubt: by an exact solver, or else with the known optimum
// or with the result that an exact solver has proven.
bool is_settled(const Study& study, const RunRow& row, const std::vector<RunRow>& rows);

}  // namespace bough::lab
