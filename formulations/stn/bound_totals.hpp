// What holds for the totals of any schedule, whenever its batches run: how many each task runs, and how much
// it processes.
#pragma once

#include <optional>
#include <vector>

#include "bough/formulations/stn/plant_windows.hpp"
#include "bough/solver/model/builder.hpp"
#include "bough/solver/support/meter.hpp"

namespace bough::stn {

// For each task.
struct Totals {
  std::vector<LinearSum> batches;
  std::vector<LinearSum> amount;
};

// Each unit's work, with true durations, fits between the heads and the tails of its tasks. `end` is the
// horizon or the makespan.
void add_workloads(ModelBuilder& model, const Plant& plant, const Windows& windows, const Totals& totals,
                   const LinearSum& end);
// What the batches draw of each utility must fit into the time up to `end`.
void add_utility_totals(ModelBuilder& model, const Plant& plant, const Windows& windows, const Totals& totals,
                        const LinearSum& end);

// For a makespan, storage only forbids. Without it every batch that feeds nothing can be left out, so that
// all tasks have tails.
Plant without_storage_limits(Plant plant);

struct TotalsModel {
  Model model;
  Totals totals;
};

// A relaxation of the plant with no time in it: mass balances at the horizon, whole batches, workloads and
// changeovers. Its bound holds for every schedule.
TotalsModel build_totals(const Plant& plant);

// The plant, and for a makespan also the plant without limits on storage. Either may give the better bound.
std::vector<Plant> relaxations_for_totals(const Plant& plant);

// The search's settings for that model.
Options options_for_totals();
// As Problem::plant_bound().
std::optional<double> bound_of_totals(const Plant& plant, Meter& meter);

// Sets the plant's objective, given what a schedule earns less what it costs, and its makespan.
void set_objective(ModelBuilder& model, const Plant& plant, const LinearSum& profit,
                   const LinearSum& makespan);

}  // namespace bough::stn
