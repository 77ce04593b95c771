// A crude-oil front end (Jia and Ierapetritou 2004, problem 1): vessels unload into storage tanks, these fill
// charging tanks, and those feed distillation units without a pause.
#pragma once

#include <string>
#include <vector>

#include "bough/formulations/input/field.hpp"
#include "bough/solver/model/linear.hpp"

namespace bough::crude {

enum class Stage { unloading, transfer, charge };

// A pipe. `from` is a vessel for an unloading and `to` is a unit for a charge; all other ends are tanks.
struct Arc {
  Stage stage;
  int from;
  int to;
};

// What has pipes. `in` and `out` are arcs.
struct Site {
  std::string name;
  std::vector<int> in;
  std::vector<int> out;
};

struct Vessel : Site {
  double arrival = 0;
  double volume = 0;
  std::vector<double> composition;
};

struct Tank : Site {
  Range capacity;
  double initial_volume = 0;
  std::vector<double> initial_composition;
  std::vector<Range> composition_limits;
  double demand = 0;  // of a charging tank

  double room() const { return capacity.max - capacity.min; }
  double initial_stock() const { return initial_volume - capacity.min; }
};

struct Unit : Site {
  Range feed_rate;
};

struct Costs {
  double sea_waiting = 0;
  double unloading = 0;
  double storage_inventory = 0;
  double charging_inventory = 0;
  double changeover = 0;
};

struct Plant {
  double horizon = 0;
  double transfer_rate = 0;
  Range operation_volume;
  Costs costs;
  Names components{"component"};
  std::vector<Vessel> vessels;  // in the order in which they use the berth
  std::vector<Tank> tanks;      // the storage tanks, then the charging tanks
  int storage_count = 0;
  std::vector<Unit> units;
  std::vector<Arc> arcs;
  int event_points = 0;
  bool continuous_levels = true;  // else storage levels are kept only at event points, as in the paper

  Indices storage_tanks() const { return Indices(storage_count); }
  Indices charging_tanks() const { return {storage_count, count_of(tanks)}; }
  double inventory_cost(int tank) const {
    return tank < storage_count ? costs.storage_inventory : costs.charging_inventory;
  }
  const Site& source(int arc) const;
  const Site& target(int arc) const;
  std::string arc_name(int arc) const { return source(arc).name + "," + target(arc).name; }
  // Whether operations on these arcs must follow one another in the order of their events: they share a
  // vessel, a tank or a unit, unless they are transfers that only fill the same charging tank.
  bool conflict(int a, int b) const;
};

inline constexpr int most_event_points = 200;

Plant read_plant(const Field& instance);

}  // namespace bough::crude
