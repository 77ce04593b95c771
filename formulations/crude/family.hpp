// Crude-oil unloading, blending and charging (Jia and Ierapetritou 2004, problem 1): the family's parts.
#pragma once

#include "bough/formulations/crude/schedule.hpp"
#include "bough/formulations/family.hpp"

namespace bough::crude {

struct Variables;

Family family();

Verdict check(const Plant& plant, const Schedule& schedule);
Picture draw(const Plant& plant, const Schedule& schedule, const Units& units);
RuleInfo rule();
Again rotate_tanks(const Plant& plant, const Variables& v, HeuristicContext& context);
Parameters generator_sizes();
Json generate(Random& random, const Parameters& sizes);

}  // namespace bough::crude
