#pragma once

#include "bough/formulations/pipeline/plant.hpp"
#include "bough/solver/support/meter.hpp"

namespace bough::pipeline {

// As Planner::bound. It is the relaxation of `tight` with the line in totals: the runs keep their products,
// times and stocks, but only each product's whole flow has to pass the segments.
double bound_of_totals(const Plant& plant, bool thorough, Meter& meter);

}  // namespace bough::pipeline
