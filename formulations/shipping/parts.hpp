// What family.cpp puts together, besides the forms and the schedule.
#pragma once

#include "bough/formulations/shipping/variables.hpp"

namespace bough::shipping {

RuleInfo runs_first_rule();

// The names and descriptions, and the heuristics themselves. These refer to their arguments.
std::vector<Family::Heuristic> heuristic_names();
std::vector<HeuristicInfo> make_heuristics(const Plant& plant, const Variables& v);

Parameters generator_sizes();
Json generate(Random& random, const Parameters& sizes);

}  // namespace bough::shipping
