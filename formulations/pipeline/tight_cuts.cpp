// Valid inequalities of the `tight` form. Left alone, its LP blends a little of each product into every slug,
// pays for no interface, and lets each slug come a little way to every depot. All these rows are lazy.
#include <algorithm>

#include "bough/formulations/pipeline/tight.hpp"

namespace bough::pipeline {
namespace {

// Larger sets of required products are too many, and cycles through them are rarely cheap.
constexpr int most_product_sets = 120;
// A need divides a row, so a smaller one would spoil the LP's scaling.
constexpr double least_need = 1e-3;

// As with start-ups in lot sizing, a stretch of runs injects no more of a product than its supply times the
// times that it is begun.
void add_start_ups(Tight& tight, int p) {
  const Plant& plant = tight.plant;
  const double stock = plant.refinery[p].initial - plant.refinery[p].level.min;
  for (const int first : Indices(plant.runs)) {
    LinearSum injected;
    for (const int last : Indices(first, plant.runs)) {
      injected += tight.A(last, p);
      const auto label = [&](std::string_view name) {
        return Label(name, plant.products[p], first + 1, last + 1);
      };
      const double most = (last + 1 - first) * plant.largest_slug();
      const LinearSum begun = tight.begun(p, first, last);
      if (last > first && plant.supply(p) < most) {
        tight.model.add(label("begun_for_supply"), injected <= plant.supply(p) * begun, RowUse::lazy);
      }
      if (stock < std::min(most, plant.supply(p))) {
        const LinearSum made = tight.clock.produced(plant, tight.clock.at_end, last, p);
        tight.model.add(label("begun_for_stock"), injected <= stock * begun + made, RowUse::lazy);
      }
    }
  }
}

// The sequence must enter each set of required products from outside, like a tour (Dantzig, Fulkerson and
// Johnson 1954).
void add_entry(Tight& tight, const std::vector<int>& set) {
  const Plant& plant = tight.plant;
  LinearSum entries;
  std::string names;
  for (const int b : set) {
    names += (names.empty() ? "" : ",") + plant.products[b];
    entries += tight.v.y(0, b);
    for (const int k : Indices(1, plant.runs)) {
      entries += tight.v.y(k, b) - sum(set, [&](int a) { return tight.follows(k, a, b); });
    }
  }
  tight.model.add({"products_entered", names}, entries >= 1, RowUse::lazy);
}

void add_entries(Tight& tight) {
  std::vector<std::vector<int>> sets{{}};
  for (int n = 0; n < count_of(sets); ++n) {
    for (const int p : tight.limits.required) {
      if (n > 0 && (p <= sets[n].back() || count_of(sets) > most_product_sets)) continue;
      std::vector<int> larger = sets[n];
      larger.push_back(p);
      add_entry(tight, larger);
      sets.push_back(std::move(larger));
    }
  }
}

// What a slug gives a tank is split into a share of the tank's need and a surplus. As in facility location,
// the shares can then be bounded by the binaries themselves, where the whole delivery takes a big-M.
class Need {
 public:
  Need(Tight& tight, int t)
      : tight_(tight), plant_(tight.plant), t_(t), tank_(plant_.tanks[t]), surplus_(plant_.slugs.size()) {
    for (const int i : indices_of(plant_.slugs)) {
      if (!tight.v.DV(i, t, plant_.runs - 1)) continue;
      surplus_[i] = tight.model.continuous({"surplus", plant_.slugs[i], plant_.tank_name(t)}, 0,
                                           tank_.room() - tank_.need());
    }
    tight.model.add({"need_met", plant_.tank_name(t)}, served(0, plant_.slugs.size() - 1) == tank_.need());
  }

  // The part of the need that the slugs from `first` to `last` meet.
  LinearSum served(int first, int last) const {
    return sum(Indices(first, last + 1), [&](int i) {
      return sum(Indices(plant_.runs), [&](int k) { return tight_.v.DV(i, t_, k); }) - surplus_[i];
    });
  }

  // A stretch of new slugs meets none of the need unless the product is begun in it.
  void add_products() {
    for (const int first : Indices(plant_.runs)) {
      for (const int last : Indices(first, plant_.runs)) {
        if (!surplus_[plant_.slug_of(last)]) continue;
        tight_.model.add({"need_injected", plant_.tank_name(t_), first + 1, last + 1},
                         served(plant_.slug_of(first), plant_.slug_of(last)) <=
                             tank_.need() * tight_.begun(tank_.product, first, last),
                         RowUse::lazy);
      }
    }
  }

  // Nor is any met by a slug that never arrives, or by one behind it.
  void add_arrivals() {
    for (const int i : indices_of(plant_.slugs)) {
      const Var there = tight_.v.arrived(i, tank_.depot, plant_.runs - 1);
      if (!surplus_[i] || !there) continue;
      tight_.model.add({"need_arrives", plant_.tank_name(t_), plant_.slugs[i]},
                       served(i, plant_.slugs.size() - 1) <= tank_.need() * there, RowUse::lazy);
    }
  }

 private:
  Tight& tight_;
  const Plant& plant_;
  int t_;
  const Tank& tank_;
  std::vector<Var> surplus_;  // by slug
};

void add_needs(Tight& tight, int j) {
  const Plant& plant = tight.plant;
  std::vector<LinearSum> shares(plant.runs);
  for (const int t : indices_of(plant.tanks)) {
    const Tank& tank = plant.tanks[t];
    if (tank.depot != j || tank.need() <= least_need) continue;
    Need need(tight, t);
    need.add_products();
    need.add_arrivals();
    for (const int k : Indices(plant.runs)) {
      shares[k] += need.served(plant.slug_of(k), plant.slug_of(k)) / tank.need();
    }
  }
  // A slug is of one product, so it meets the need of one tank at most.
  for (const int k : Indices(plant.runs)) {
    tight.model.add({"one_need", plant.slugs[plant.slug_of(k)], plant.depots[j]},
                    shares[k] <= tight.arrived(plant.slug_of(k), j, plant.runs - 1), RowUse::lazy);
  }
}

}  // namespace

void add_sequence_cuts(Tight& tight) {
  tight.model.block("start-ups");
  for (const int p : indices_of(tight.plant.products)) add_start_ups(tight, p);
  add_entries(tight);
}

void add_delivery_cuts(Tight& tight) {
  tight.model.block("needs");
  for (const int j : indices_of(tight.plant.depots)) add_needs(tight, j);
}

}  // namespace bough::pipeline
