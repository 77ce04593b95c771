// The depots' tanks in a simulation. Each sells as early as it can, which is best for its room, its demand
// and its cost alike. A tank receives something in only a few runs, and those in between are summed up at
// once.
#pragma once

#include <vector>

#include "bough/formulations/pipeline/schedule.hpp"

namespace bough::pipeline {

// Reuses its buffers, so it belongs to one thread.
class Market {
 public:
  struct Account {
    double owed;
    double spilt = 0;
    double held = 0;  // the sum of the sampled stocks above the minimum
  };

  explicit Market(const Plant& plant);

  // Begins a simulation, whose dispatches go to `record` unless that is null. All runs are added first, each
  // with the hours since the one before it ended. Each tank then receives in the order of the runs.
  void open(Schedule* record);
  void add_run(double hours);
  void receive(int tank, int run, double volume) {
    if (stocks_[tank].run < run) advance(tank, run);
    stocks_[tank].received += volume;
  }
  Account close(int tank) {
    advance(tank, plant_.runs);
    return stocks_[tank];
  }

 private:
  struct Stock : Account {
    double spare;  // above the minimum, before the run
    int run = 0;
    double received = 0;  // in that run
  };

  void advance(int tank, int run);
  void play_run(int tank);

  const Plant& plant_;
  std::vector<Stock> opening_;  // by tank
  double largest_demand_ = 0;
  Schedule* record_ = nullptr;
  std::vector<Stock> stocks_;
  std::vector<double> sellable_;  // by a tank in so many runs
  std::vector<double> sums_;      // of that, up to so many runs
};

}  // namespace bough::pipeline
