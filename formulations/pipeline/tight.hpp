// The parts of the `tight` form, which are added in the order in which they are declared here.
// docs/pipeline.md says why the whole has the optimum of `paper`.
#pragma once

#include <vector>

#include "bough/formulations/pipeline/plant_limits.hpp"
#include "bough/formulations/pipeline/variables.hpp"

namespace bough::pipeline {

// The horizon, cut at every peak and production boundary, and how far into it each run starts and ends.
// Production and peak hours up to an instant are linear in the hours that have elapsed in each period.
struct Clock {
  std::vector<double> boundaries;  // period n lasts from boundaries[n] to boundaries[n + 1]
  Grid<2, LinearSum> at_start;     // (k, n): the hours of the period before the run starts
  Grid<2, LinearSum> at_end;

  // The hours within [from, to] that have elapsed; whole periods are counted.
  LinearSum hours(const Grid<2, LinearSum>& elapsed, int k, double from, double to) const;
  LinearSum produced(const Plant& plant, const Grid<2, LinearSum>& elapsed, int k, int product) const;
};

struct Tight {
  explicit Tight(const Plant& data);

  // The times that the product is begun in runs first to last; what run `first` injects counts as begun.
  LinearSum begun(int product, int first, int last) const;
  // Whether the product of slug i has come to depot j when run k ends; k is -1 for the initial fill.
  LinearSum arrived(int i, int j, int k) const;

  const Plant& plant;
  const Limits limits;
  ModelBuilder model;
  Roles roles;
  Variables v;
  LinearSum cost;

  std::vector<LinearSum> used;        // by run
  Grid<2, LinearSum> A;               // (k, p): injected
  Grid<2, LinearSum> mixed;           // (k, p): the part of A that is interface
  Grid<3> follows;                    // (k, a, b): the run injects b behind a
  std::vector<LinearSum> changeover;  // by run
  Clock clock;
};

// Products, interfaces and volumes.
void add_sequence(Tight& tight);
// Starts, ends and peak hours.
void add_timing(Tight& tight);
// Slug positions and deliveries.
void add_line(Tight& tight);
// The refinery's tanks, and the depots' with their dispatch.
void add_stocks(Tight& tight);
// Valid inequalities from what the refinery has, and from what the depots need.
void add_sequence_cuts(Tight& tight);
void add_delivery_cuts(Tight& tight);

}  // namespace bough::pipeline
