// How soon the runs had good solutions: the primal gap and the primal integral of Berthold (2013).
#pragma once

#include <vector>

#include "bough/tools/study/sections.hpp"

namespace bough::lab {

// Gives each row that has its incumbents the `reference` of its instance, which is the best objective that
// any run has found or the known optimum, and its `primal_integral` up to the time limit.
void add_primal_integrals(const Study& study, std::vector<RunRow>& rows);

// The times to a first solution, the integrals and a chart of the gap over time, from such rows.
Section solutions_over_time(const Study& study, const std::vector<Contender>& contenders);

}  // namespace bough::lab
