// A schedule as the models see it: batches between numbered points, without sizes or times.
//
// Many lists of such batches allow the same schedule. `tight` admits only the normal ones, in which no point
// can be dropped, no batch can be stretched over one more interval, and the first of two twin units is taken
// first. This file holds both the rows that say so and the moves that bring any list to that form.
#pragma once

#include <span>
#include <vector>

#include "bough/formulations/stn/schedule.hpp"
#include "bough/formulations/stn/variables.hpp"

namespace bough::stn {

struct PointBatch {
  int task;
  int start;
  int release;
};

using PointBatches = std::vector<PointBatch>;

// The batches of a solution, by rising start.
PointBatches point_batches_of(const Plant& plant, const Variables& v, std::span<const double> values);
// 0, and the distinct times of the starts and releases, in order.
std::vector<double> instants_of(const Schedule& schedule);
// Gives each instant of the schedule a point, and leaves out the empty batches that serve no changeover.
PointBatches point_batches_of(const Plant& plant, const Schedule& schedule);

Schedule schedule_of(const Plant& plant, const Variables& v, std::span<const double> values);

// Of the normal form of the batches.
int points_needed(const Plant& plant, PointBatches batches);

// The values of Ws and Wf for the normal form of the batches, which allows all that they do.
// Empty if it needs more points than the model has.
std::vector<Fixing> decisions_for(const Plant& plant, const Variables& v, PointBatches batches);

void add_normal_form(ModelBuilder& model, const Plant& plant, const Variables& v);

}  // namespace bough::stn
