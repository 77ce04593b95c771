// The data of a gasoline blending unit (Cerdá, Pautasso and Cafaro 2016).
#pragma once

#include <optional>
#include <vector>

#include "bough/formulations/input/field.hpp"
#include "bough/solver/model/linear.hpp"

namespace bough::blend {

// No model has more runs or slots than this.
inline constexpr int most_positions = 100;

// A time in which every component's feed is constant.
struct Period {
  double start = 0;  // llim
  double end = 0;    // ulim
};

struct Component {
  double cost = 0;             // scost
  double initial_stock = 0;    // iis
  double capacity = infinity;  // scap
  std::vector<double> feed;    // svr, by period
  std::optional<double> density;
  std::vector<std::optional<double>> indices;  // spr, by property
};

struct Product {
  std::vector<Range> specs;      // ppr, by property
  std::vector<Range> fractions;  // vc, by component
  std::vector<int> blenders;     // B_p
  std::vector<int> tanks;        // J_p
  std::vector<int> orders;       // R_p
  double shortfall = 0;          // the demand less the initial stock

  bool needs_run() const { return shortfall > tolerance::feasibility; }
};

// How a blender makes a product.
struct Mode {
  Range rate;    // rb
  Range length;  // lb; its max is finite
};

struct Changeover {
  double time = 0;
  double cost = 0;
};

// What blenders and tanks share: one product at a time, and a price for changing it.
struct Equipment {
  std::vector<int> products;        // P_b or P_j
  int initial_product = -1;         // if there is none, the first product comes free
  Grid<2, Changeover> changeovers;  // by (from, to)

  bool takes(int product) const;
  // Nothing if `from` is -1.
  Changeover change(int from, int to) const { return from < 0 ? Changeover{} : changeovers(from, to); }
};

struct Blender : Equipment {
  std::vector<Mode> modes;  // by product
};

struct Tank : Equipment {
  double capacity = 0;                  // pcap
  double initial_stock = 0;             // iij
  double max_delivery_rate = infinity;  // pdr

  double initial(int product) const { return product == initial_product ? initial_stock : 0; }
};

struct Order {
  int product = 0;
  double amount = 0;       // q
  double rate = 0;         // rdr
  double release = 0;      // atw
  double due = 0;          // btw
  double least_piece = 0;  // min(sr_min, q)
};

// A run in progress at time 0 that has not reached its minimum length, with the limits on the rest of it.
struct Continuation {
  int blender;
  int product;
  Mode mode;
};

struct Plant {
  Names period_names{"period"};
  Names property_names{"property"};
  Names component_names{"component"};
  Names product_names{"product"};
  Names blender_names{"blender"};
  Names tank_names{"tank"};
  Names order_names{"order"};

  double horizon = 0;
  double tardiness_cost = 0;  // ctd
  bool simultaneous = false;  // a tank may fill and deliver in one slot
  std::optional<int> runs;
  std::optional<int> slots;

  std::vector<Period> periods;
  std::vector<bool> by_weight;  // by property
  std::vector<Component> components;
  std::vector<Product> products;
  std::vector<Blender> blenders;
  std::vector<Tank> tanks;
  std::vector<Order> orders;
  std::vector<Continuation> continuations;  // they are the first runs, in this order

  // The initial stock of a component and its feed up to `time`.
  double supply(int component, double time) const;
  // The limits on the run in place `run`.
  const Mode& mode(int run, int blender, int product) const;
  // No run of the product is larger.
  double largest_run(int product) const;
  // The runs that the product's shortfall takes at the least; more than any model has if none will do.
  int fewest_runs(int product) const;
  // The period that holds `time`; the earlier one at a boundary.
  int period_at(double time) const;
};

Plant read_plant(const Field& instance);

}  // namespace bough::blend
