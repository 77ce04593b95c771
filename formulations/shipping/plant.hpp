// Gasoline blending and order lifting (Jia and Ierapetritou 2004, problem 3): one blender makes fixed-recipe
// products into shared tanks, from which orders are lifted inside time windows.
#pragma once

#include <string>
#include <vector>

#include "bough/formulations/input/field.hpp"

namespace bough::shipping {

struct Blender {
  double rate = 1;  // nominal, and lowest
  double max_rate = infinity;
  double min_run_time = 0;

  double least_run() const { return min_run_time * rate; }
};

struct ComponentTank {
  std::string name;
  int component = 0;
  double initial = 0;
  Range draw;  // a run draws nothing or this much
};

struct Component {
  std::string name;
  double max_supply_rate = infinity;
  std::vector<int> tanks;
  bool limited = false;  // by its supply or a draw range; otherwise it constrains nothing
};

struct Product {
  std::string name;
  std::vector<double> recipe;  // a fraction for each component
  std::vector<int> tanks;
  std::vector<int> orders;
  double stock = 0;  // in all tanks at time 0
};

struct Tank {
  std::string name;
  Range capacity;
  std::vector<int> products;
  int initial_product = -1;  // -1 if it starts empty
  double initial_amount = 0;

  bool takes(int product) const;
  double initial(int product) const { return product == initial_product ? initial_amount : 0; }
};

struct Order {
  std::string name;
  int product = 0;
  double amount = 0;
  double lifting_rate = 1;
  double release = 0;
  double due = 0;
  int max_parcels = 1;
  double min_parcel = 0;

  double duration() const { return amount / lifting_rate; }
  double latest_start() const { return due - duration(); }
  // The sizes of a parcel from this tank; min is above max if there is none.
  Range parcel(const Tank& tank) const;
};

struct Plant {
  double horizon = 0;
  int event_points = 0;
  Blender blender;
  std::vector<Component> components;
  std::vector<ComponentTank> component_tanks;
  std::vector<Product> products;
  std::vector<Tank> tanks;
  std::vector<Order> orders;
  Names component_tank_names{"component tank"};
  Names product_names{"product"};
  Names tank_names{"product tank"};
  Names order_names{"order"};
};

// Faults are recorded in the document, and the plant then means nothing.
Plant read_plant(const Field& instance);

// The ways to lift an order that its parcel sizes leave.
struct Lifting {
  std::vector<int> tanks;
  double least_parcel = 0;
  int fewest_parcels = 1;
  int most_parcels = 1;

  bool whole() const { return most_parcels == 1; }
};

Lifting lifting_of(const Plant& plant, const Order& order);

}  // namespace bough::shipping
