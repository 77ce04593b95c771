// Multipurpose batch plants as state-task networks in continuous time (Maravelias and Grossmann 2003).
#pragma once

#include "bough/formulations/family.hpp"

namespace bough::stn {

struct Plant;
struct Variables;

Family family();

RuleInfo task_start_rule();

inline constexpr const char* dispatch_name = "dispatch";
inline constexpr const char* dispatch_description =
    "runs the plant forward, starting batches as material allows";
// Refers to both arguments.
HeuristicInfo dispatch_heuristic(const Plant& plant, const Variables& v);

Parameters generator_sizes();
Json generate(Random& random, const Parameters& sizes);

}  // namespace bough::stn
