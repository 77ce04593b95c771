// A lube-oil plant (Jia and Ierapetritou 2004, problem 2): continuous units that run one mode at a time, with
// tanks between them that several materials share.
#pragma once

#include <string>
#include <vector>

#include "bough/formulations/input/field.hpp"
#include "bough/solver/model/linear.hpp"

namespace bough::lube {

struct Material {
  double price = 0;
  double demand = 0;
  double stock = 0;            // at time 0, over all tanks
  std::vector<int> makers;     // modes, all of one unit
  std::vector<int> consumers;  // modes, all of one other unit
  std::vector<int> tanks;      // that may hold it
};

struct Mode {
  int unit;
  int feed;
  int product;
  double yield;
  Range feed_rate;
};

struct Unit {
  std::string name;
  double min_run_amount = 0;
  std::vector<int> modes;
};

struct Tank {
  std::string name;
  Range capacity;
  std::vector<int> materials;
  int initial_material = -1;
  double initial_amount = 0;

  double initial(int material) const { return material == initial_material ? initial_amount : 0; }
};

// A tank that has held `from` never holds `to` later.
struct Switch {
  int from;
  int to;
};

struct Plant {
  double horizon = 0;
  Names material_names{"material"};
  std::vector<Material> materials;
  std::vector<Unit> units;
  std::vector<Mode> modes;
  std::vector<Tank> tanks;
  std::vector<Switch> forbidden_switches;
  int event_points = 0;

  std::string mode_name(int mode) const {
    return material_names[modes[mode].feed] + "," + material_names[modes[mode].product];
  }
  bool forbidden(int from, int to) const;
  // Whether some tank may hold both materials.
  bool share_tank(int first, int second) const;
};

inline constexpr int most_event_points = 200;

Plant read_plant(const Field& instance);

}  // namespace bough::lube
