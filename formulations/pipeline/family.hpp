// Multiproduct pipelines (Cafaro and Cerda 2004).
#pragma once

#include "bough/formulations/family.hpp"

namespace bough::pipeline {

struct Plant;
struct Variables;

Family family();

// The parts of the family that need no header of their own.
RuleInfo slug_product();
Family::Heuristic sequence_heuristic();
// Refers to both arguments.
HeuristicInfo sequence_heuristic(const Plant& plant, const Variables& variables);
Parameters generator_sizes();
Json generate(Random& random, const Parameters& sizes);

}  // namespace bough::pipeline
