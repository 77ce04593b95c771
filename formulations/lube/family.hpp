// Lube-oil extraction, dewaxing and hydrofinishing (Jia and Ierapetritou 2004, problem 2): the family's
// parts.
#pragma once

#include "bough/formulations/family.hpp"
#include "bough/formulations/lube/schedule.hpp"

namespace bough::lube {

struct Prospects;
struct Variables;

Family family();

Verdict check(const Plant& plant, const Schedule& schedule);
Picture draw(const Plant& plant, const Schedule& schedule, const Units& units);
RuleInfo rule();
Again run_trains(const Plant& plant, const Prospects& prospects, const Variables& v,
                 HeuristicContext& context);
Again free_grades(const Plant& plant, const Variables& v, HeuristicContext& context);
Parameters generator_sizes();
Json generate(Random& random, const Parameters& sizes);

}  // namespace bough::lube
