// Sums of the decisions that share a part of their tag. In a model on points of time, fixing one binary often
// just moves the LP's fraction to the next point, or to the next unit. A sum over those cannot be dodged so.
#pragma once

#include <string_view>
#include <vector>

#include "bough/solver/model/model.hpp"

namespace bough {

// Which times a sum covers, for each time that there is.
enum class Times { all, at, until, from };

// There is one sum for each value of the fields that are kept apart.
struct Grouping {
  std::string_view role;
  bool by_resource = false;
  bool by_item = false;
  Times times = Times::all;
};

// Named as in "task start[resource 2, item 5, until 3]", and tagged likewise. None has the same columns as an
// earlier one or as one of `sums`, to which they are added.
std::vector<BranchingSum> sums_by_tag(const Model& model, const std::vector<Grouping>& groupings,
                                      std::vector<BranchingSum> sums = {});

}  // namespace bough
