// The search for a plant's best schedule when no size or formulation is given. docs/stn-search.md describes
// its methods.
#pragma once

#include "bough/formulations/plan.hpp"
#include "bough/formulations/stn/plant.hpp"

namespace bough::stn {

// `plant` is the instance's.
Plan search_combined(const Plant& plant, const Instance& instance, const PlanOptions& options);

}  // namespace bough::stn
