#pragma once

#include "bough/solver/parallel/course.hpp"
#include "bough/solver/search/solve.hpp"

namespace bough {

// Goes on from a search that has found the relaxation unbounded, and finds out what the model is.
Result settle_unboundedness(const Model& model, Options options, Course course, Result result);

}  // namespace bough
