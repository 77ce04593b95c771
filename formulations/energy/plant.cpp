#include "bough/formulations/energy/plant.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "bough/solver/model/linear.hpp"

namespace bough::energy {
namespace {

// Far above real plants, and low enough that no table of them is large.
constexpr int most_entities = 200;
constexpr int most_entries = 20000;

bool divides(double step, double time, double instant) {
  return time > step / 2 && std::abs(time - step * std::round(time / step)) <= instant;
}

std::vector<Field> at_most(const Field& list, std::vector<Field> items, int most) {
  if (count_of(items) > most) {
    list.fail(fmt::format("has {} entries; at most {} are supported", items.size(), most));
    items.erase(items.begin() + most, items.end());
  }
  return items;
}

void read_machines(const Field& list, Plant& plant) {
  for (const Field& machine : at_most(list, list.items(), most_entities)) {
    const int m = plant.machines.size();
    machine["name"].define(plant.machines);
    std::vector<int>& own = plant.processes_on.emplace_back();
    std::vector<Field::Entry> makes = machine["makes"].entries(plant.products);
    if (makes.empty()) machine.fail("makes nothing; list a product and its rate under \"makes\"");
    std::ranges::sort(makes, {}, &Field::Entry::index);
    for (const Field::Entry& entry : makes) {
      own.push_back(count_of(plant.processes));
      plant.processes.push_back(
          {entry.index, m, entry.value["rate"].number(Sign::positive), entry.value["power"].number_or(0)});
    }
    std::ranges::stable_sort(own, {}, [&](int i) { return -plant.processes[i].power; });
  }
}

Storage read_storage(const Field& field, const Names& products) {
  Storage storage;
  storage.capacity = field["capacity"].number_or(infinity);
  storage.takes.assign(products.size(), !field["products"].present());
  for (const Field& name : field["products"].optional_items()) {
    if (const int p = name.refer(products); p >= 0) storage.takes[p] = true;
  }
  const Field initial = field["initial"];
  if (!initial.present()) return storage;
  storage.initial_product = initial["product"].refer(products);
  storage.initial_amount = initial["amount"].number();
  if (above(storage.initial_amount, storage.capacity)) {
    initial["amount"].fail(fmt::format("{} is above the capacity {}; lower it or raise the capacity",
                                       storage.initial_amount, storage.capacity));
  }
  if (storage.initial_product >= 0 && !storage.takes[storage.initial_product]) {
    initial["product"].fail("is not among the products that this unit may hold; add it to \"products\"");
  }
  return storage;
}

void read_demands(const Field& list, Plant& plant) {
  for (const Field& demand : at_most(list, list.items(), most_entries)) {
    const Field time = demand["time"];
    const Demand read{demand["product"].refer(plant.products), time.number(Sign::positive),
                      demand["amount"].number()};
    plant.demands.push_back(read);
    if (!time.sound()) continue;
    if (read.time > plant.horizon + plant.instant()) {
      time.fail(
          fmt::format("{} is after the horizon {}; move it or extend the horizon", read.time, plant.horizon));
    } else if (read.time <= plant.instant()) {
      time.fail("is too close to 0 for anything to leave; give a later time");
    } else if (plant.time == Time::discrete && !divides(plant.step, read.time, plant.instant())) {
      time.fail(fmt::format("the model's step {} does not divide the due time {}; choose a step that does",
                            plant.step, read.time));
    }
  }
}

Stretch read_period(const Field& period, double value, const Plant& plant) {
  const Stretch stretch{period["start"].number(), period["end"].number(), value};
  if (!period.sound()) return stretch;
  if (!above(stretch.end, stretch.start)) {
    period.fail(fmt::format("ends at {}, which is not after its start {}", stretch.end, stretch.start));
  } else if (stretch.end > plant.horizon + plant.instant()) {
    period.fail(fmt::format("ends at {}, after the horizon {}; shorten it", stretch.end, plant.horizon));
  }
  return stretch;
}

// A stretch of the tariff, and the entry to blame for it.
struct Priced {
  Stretch stretch;
  Field source;
};

void read_tariff_entry(const Field& entry, const Plant& plant, std::vector<Priced>& priced) {
  entry["name"].text_or("");
  const Field price = entry["price"];
  const Field periods = entry["periods"];
  const Field prices = entry["prices"];
  const Field start = entry["start"];
  const Field step = entry["step"];
  const bool band = price.present() || periods.present();
  const bool series = prices.present() || start.present() || step.present();
  if (band == series) {
    entry.fail("give either \"price\" and \"periods\", or \"start\", \"step\" and \"prices\"");
  }
  if (band) {
    const double value = price.number(Sign::any);
    for (const Field& period : periods.items()) priced.push_back({read_period(period, value, plant), period});
  }
  if (series) {
    const double first = start.number();
    const double length = step.number(Sign::positive);
    int i = 0;
    for (const Field& item : prices.items()) {
      priced.push_back({{first + i * length, first + (i + 1) * length, item.number(Sign::any)}, item});
      ++i;
    }
    if (const double end = first + i * length; entry.sound() && end > plant.horizon + plant.instant()) {
      prices.fail(fmt::format("run until {}, after the horizon {}; drop the last ones", end, plant.horizon));
    }
  }
}

void read_tariff(const Field& list, Plant& plant) {
  std::vector<Priced> priced;
  for (const Field& entry : list.items()) read_tariff_entry(entry, plant, priced);
  if (count_of(priced) > most_entries) list.fail(fmt::format("has more than {} prices", most_entries));
  if (!list.sound()) return;

  std::ranges::stable_sort(priced, {}, [](const Priced& p) { return p.stretch.start; });
  const auto hole = [](const Field& where, double from, double to) {
    where.fail(fmt::format("the tariff has a hole: no price from {} to {}; add a period", from, to));
  };
  double covered = 0;
  for (const auto& [stretch, source] : priced) {
    if (stretch.start > covered + plant.instant()) hole(source, covered, stretch.start);
    if (stretch.start < covered - plant.instant()) {
      source.fail(fmt::format("the tariff has two prices from {} to {}; keep one", stretch.start,
                              std::min(covered, stretch.end)));
    }
    plant.tariff.push_back({covered, stretch.end, stretch.value});
    covered = std::max(covered, stretch.end);
  }
  if (covered < plant.horizon - plant.instant()) hole(list, covered, plant.horizon);
  plant.tariff.back().end = plant.horizon;
}

void read_power_limits(const Field& list, Plant& plant) {
  for (const Field& entry : list.optional_items()) {
    entry["name"].text_or("");
    const double power = entry["power"].number();
    for (const Field& period : entry["periods"].items()) {
      plant.power_limits.push_back(read_period(period, power, plant));
    }
  }
  if (count_of(plant.power_limits) > most_entries) {
    list.fail(fmt::format("has more than {} periods", most_entries));
  }
}

void read_model(const Field& model, Plant& plant) {
  plant.time = model["time"].one_of({"discrete", "continuous"}) == 1 ? Time::continuous : Time::discrete;
  // Each representation ignores the other's key, so that changing `time` alone switches between them.
  const Field step = model["step"];
  plant.step = step.number_or(1, Sign::positive);
  plant.event_points = model["event_points"].whole_or(0, 2, most_event_points);
  if (model.sound() && plant.time == Time::discrete && !divides(plant.step, plant.horizon, plant.instant())) {
    (step.present() ? step : model)
        .fail(fmt::format("the step {} does not divide the horizon {}; choose a step that does", plant.step,
                          plant.horizon));
  }
}

void check_size(const Field& model, const Plant& plant) {
  const double tasks = count_of(plant.processes) + 2.0 * plant.products.size() * count_of(plant.storages);
  if (plant.time == Time::discrete) {
    const double intervals = plant.horizon / plant.step;
    if (intervals < most_intervals + 0.5 && intervals * tasks <= most_cells) return;
    model.fail(
        fmt::format("{:.0f} intervals of {} tasks are too many; choose a longer step", intervals, tasks));
    return;
  }
  const double changes = count_of(plant.tariff) + 2 * count_of(plant.power_limits) + count_of(plant.demands);
  const double points = std::max(plant.event_points, 2);
  if (points * (changes * count_of(plant.processes) + tasks) > most_cells) {
    model.fail("the plant is too large for continuous time; use fewer event points or discrete time");
  }
}

}  // namespace

int Plant::process(int product, int machine) const {
  for (const int i : processes_on[machine]) {
    if (processes[i].product == product) return i;
  }
  return -1;
}

bool Plant::fits_grid(double grid_step) const {
  return divides(grid_step, horizon, instant()) &&
         std::ranges::all_of(demands, [&](const Demand& d) { return divides(grid_step, d.time, instant()); });
}

Plant read_plant(const Field& instance) {
  Plant plant;
  plant.horizon = instance["horizon"].number(Sign::positive);
  read_model(instance["model"], plant);
  const Field products = instance["products"];
  for (const Field& product : at_most(products, products.items(), most_entities)) {
    product["name"].define(plant.products);
  }
  read_machines(instance["machines"], plant);
  const Field storages = instance["storages"];
  for (const Field& storage : at_most(storages, storages.items(), most_entities)) {
    storage["name"].define(plant.storage_names);
    plant.storages.push_back(read_storage(storage, plant.products));
  }
  read_demands(instance["demands"], plant);
  read_tariff(instance["tariff"], plant);
  read_power_limits(instance["power_limits"], plant);
  if (instance.sound()) check_size(instance["model"], plant);
  return plant;
}

}  // namespace bough::energy
