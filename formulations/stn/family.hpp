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
inline constexpr const char* local_search_name = "local-search";
inline constexpr const char* local_search_description =
    "inserts, removes, swaps and moves batches, and re-times them by an LP";
inline constexpr const char* cycles_name = "cycles";
inline constexpr const char* grid_windows_name = "grid-windows";
inline constexpr const char* point_windows_name = "point-windows";

// Refers to both arguments.
HeuristicInfo dispatch_heuristic(const Plant& plant, const Variables& v);

Parameters generator_sizes();
Json generate(Random& random, const Parameters& sizes);

}  // namespace bough::stn
