// Multipurpose batch plants as state-task networks in continuous time (Maravelias and Grossmann 2003).
#pragma once

#include "bough/formulations/common/family.hpp"

namespace bough::stn {

struct Plant;
struct Variables;

Family family();

// The parts of family(), each in the file of its name.
RuleInfo rule();
PlantGenerator generator();
std::vector<Family::Heuristic> heuristic_names();
// These refer to their arguments.
Planner make_planner(const Plant& plant);
std::vector<HeuristicInfo> make_heuristics(const Plant& plant, const Variables& v);

inline constexpr const char* dispatch_name = "dispatch";
inline constexpr const char* point_search_name = "point-search";
inline constexpr const char* local_search_name = "local-search";

}  // namespace bough::stn
