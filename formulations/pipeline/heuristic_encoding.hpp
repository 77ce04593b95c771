// A schedule reduced to its injections, and to what each slug gives each depot in all. Plug flow then says in
// which runs that happens, and greedy rules give the times and the dispatch, in microseconds.
#pragma once

#include <vector>

#include "bough/formulations/pipeline/heuristic_market.hpp"
#include "bough/formulations/pipeline/plant_clock.hpp"
#include "bough/formulations/pipeline/schedule.hpp"
#include "bough/heuristics/fault_weights.hpp"
#include "bough/heuristics/local_search.hpp"

namespace bough::pipeline {

struct Encoding {
  struct Injection {
    int product;
    double volume;
  };
  struct Timing {
    double wanted_start = 0;
    double slowness = 0;  // from 0 at the top rate to 1 at the lowest
    double start = 0;     // set by the simulation
  };
  struct Fault {
    int tank;
    double lack;  // negative if the tank gets too much
  };

  std::vector<Injection> runs;  // those that are not empty
  std::vector<Timing> timings;  // of all runs
  Grid<2, double> takes;        // (slug, depot)
  std::vector<Fault> faults;    // set by the simulation
};

Encoding encoding_of(const Plant& plant, const Schedule& schedule);

// Reuses its buffers, so it belongs to one thread.
class Simulation {
 public:
  explicit Simulation(const Plant& plant);

  // Also makes the volumes and takes what they turn out to be. The violation is a volume.
  Score play(Encoding& encoding);
  // Of the faults of the encoding played last.
  void raise_weights() { weights_.raise(); }
  // Of an encoding without a violation.
  Schedule schedule(Encoding encoding);
  // About what play() costs.
  double work() const;

 private:
  struct Times {
    double length;
    double changeover;
    double earliest;  // start, as far as the refinery's stock goes
    double latest;
    double start;
    double end;
  };

  // The first sites are the tanks.
  int site_of_product(int product) const { return count_of(plant_.tanks) + product; }
  int site_of_slug(int slug) const { return site_of_product(plant_.products.size()) + slug; }
  void add_fault(int site, double volume);
  void size_runs(Encoding& encoding);
  void find_windows(const Encoding& encoding);
  void time_runs(Encoding& encoding);
  void pass_depot(Encoding& encoding, int depot);
  void find_arrivals(int depot);
  void settle_takes(Encoding& encoding, int depot);
  void deliver(const Encoding& encoding, int depot);
  void find_faults(Encoding& encoding);

  const Plant& plant_;
  const PlantClock clock_;
  Grid<2, SlugContent> initial_;  // (depot, slug): in the segment before the depot
  Grid<2, int> tank_of_;          // (depot, product)
  double idle_cost_;              // of the fill, and of the refinery's stock if nothing were made or injected

  Score score_;
  Schedule* record_ = nullptr;  // gets the deliveries and dispatches, if they are wanted
  std::vector<Times> times_;
  std::vector<int> products_;         // by slug
  std::vector<SlugContent> passing_;  // by slug: what comes to the depot in hand, and then what goes on
  int arrived_ = 0;                   // the slugs from this one on do not come to it
  std::vector<double> moved_;         // by run: the volume that has come to that depot so far
  std::vector<double> totals_;        // by product
  Market market_;
  FaultWeights weights_;
};

}  // namespace bough::pipeline
