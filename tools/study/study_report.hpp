#pragma once

#include <string>
#include <vector>

#include "bough/tools/study/runs.hpp"

namespace bough::lab {

// Writes runs.csv, tables.tex and report.html from the rows that the runs have so far. Returns the warnings
// and main tables as text.
std::string write_study_report(const Study& study, const std::vector<Run>& runs, const StudyFolder& folder);

}  // namespace bough::lab
