// A refinery, one multiproduct line and the depots along it (Cafaro and Cerda 2004).
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "bough/formulations/input/field.hpp"
#include "bough/solver/model/linear.hpp"

namespace bough::pipeline {

// What it takes to pump one product behind another.
struct Interface {
  double volume = 0;
  double cost = 0;
  double changeover = 0;
  bool forbidden = false;
};

struct Peak {
  double start;
  double end;
  double cost_per_hour;
};

// A slug of the initial fill. Coordinates are line volumes from the refinery.
struct OldSlug {
  int product;
  double volume;         // with the interface at its front
  double interface = 0;  // towards the slug ahead
  double front = 0;
};

// What a segment of the line holds of a slug, or what comes through it.
struct SlugContent {
  double mixed = 0;
  double clean = 0;
};

struct Storage {
  double initial = 0;
  Range level;
  double holding_cost = 0;
};

struct Production {
  int product;
  double start;
  double end;
  double volume;

  double rate() const { return volume / (end - start); }
};

// A tank at a depot.
struct Tank : Storage {
  int depot = 0;
  int product = 0;
  double demand = 0;
  double pumping_cost = 0;

  // The least and the most that the line can bring over the horizon.
  double need() const { return demand + level.min - initial; }
  double room() const { return demand + level.max - initial; }
};

// Slugs are numbered from the far end, the old ones first. Run k injects slug old_slugs() + k.
struct Plant {
  double horizon = 0;
  Names products{"product"};
  Range rate;
  Range run_length;  // the max is at most the horizon
  double market_rate = infinity;
  std::vector<Peak> peaks;        // cut off at the horizon
  Grid<2, Interface> interfaces;  // (pumped first, pumped next)
  Names slugs{"slug"};
  std::vector<OldSlug> fill;
  std::vector<Storage> refinery;  // by product
  Names production_names{"production run"};
  std::vector<Production> production;
  Names depots{"depot"};
  std::vector<double> positions;  // by depot, rising
  std::vector<Tank> tanks;        // by rising depot
  int runs = 0;
  bool strict_tanks = false;

  int old_slugs() const { return count_of(fill); }
  int slug_of(int run) const { return old_slugs() + run; }
  // The first run in which a slug is in the line.
  int first_run(int slug) const { return slug < old_slugs() ? 0 : slug - old_slugs(); }
  int last_depot() const { return depots.size() - 1; }
  double line_volume() const { return positions.back(); }
  double largest_slug() const { return rate.max * run_length.max; }
  double smallest_slug() const { return rate.min * run_length.min; }
  // How long it may take to inject a volume.
  Range lengths(double volume) const {
    return {std::max(run_length.min, volume / rate.max),
            rate.min > 0 ? std::min(run_length.max, volume / rate.min) : run_length.max};
  }
  // The hours that each of the sampled stocks stands for in the holding cost.
  double sample_weight() const { return horizon / runs; }

  // The index of a depot's tank for a product, or -1.
  int tank_of(int depot, int product) const;
  // Of a slug of the initial fill, in the segment before the depot.
  SlugContent content(int depot, int slug) const;
  std::string tank_name(int tank) const;
  double produced(int product, double time) const;
  // The most of a product that the refinery can inject over the horizon.
  double supply(int product) const;
  double largest_interface() const;
  // The cost of the interfaces in the initial fill.
  double fill_cost() const;
};

// Bounds on an instance's size.
inline constexpr int most_products = 60;
inline constexpr int most_depots = 60;
inline constexpr int most_runs = 200;

// Faults are recorded in the document.
Plant read_plant(const Field& instance);

}  // namespace bough::pipeline
