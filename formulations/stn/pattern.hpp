// A schedule as the models see it: batches between numbered points, without sizes or times.
//
// Many patterns allow the same schedule. `tight` admits only the normal ones, in which no point can be
// dropped, no batch can be stretched over one more interval, and the first of two twin units is taken first.
// This file holds both the rows that say so and the moves that bring any pattern to that form.
#pragma once

#include <span>
#include <vector>

#include "bough/formulations/stn/schedule.hpp"
#include "bough/formulations/stn/variables.hpp"

namespace bough::stn {

struct Span {
  int task;
  int start;
  int release;
};

using Pattern = std::vector<Span>;

// The batches of a solution, by rising start.
Pattern pattern_of(const Plant& plant, const Variables& v, std::span<const double> values);
// Gives each instant of the schedule a point, and leaves out the empty batches that serve no changeover.
Pattern pattern_of(const Plant& plant, const Schedule& schedule);

Schedule schedule_of(const Plant& plant, const Variables& v, std::span<const double> values);

// Of the normal form of the pattern.
int points_needed(const Plant& plant, Pattern pattern);

// The values of Ws and Wf for the normal form of the pattern, which allows all that the pattern does.
// Empty if it needs more points than the model has.
std::vector<Fixing> decisions_for(const Plant& plant, const Variables& v, Pattern pattern);

void add_normal_form(ModelBuilder& model, const Plant& plant, const Variables& v);

}  // namespace bough::stn
