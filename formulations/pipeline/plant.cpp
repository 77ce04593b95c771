#include "bough/formulations/pipeline/plant.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace bough::pipeline {
namespace {

constexpr int most_old_slugs = 200;
constexpr int most_periods = 200;  // of peaks, and of production runs
// Sums of decimal inputs differ from their written total by rounding alone.
constexpr double input_rounding = 1e-9;

std::vector<Field> at_most(const Field& list, std::vector<Field> items, int most) {
  if (count_of(items) <= most) return items;
  list.fail(fmt::format("has {} entries; the limit is {}", items.size(), most));
  items.erase(items.begin() + most, items.end());
  return items;
}

Range read_period(const Field& entry) {
  const Range period{entry["start"].number(), entry["end"].number()};
  if (entry["start"].present() && !above(period.max, period.min)) {
    entry["end"].fail(fmt::format("{} is not after the start, {}; correct either", period.max, period.min));
  }
  return period;
}

void read_pump(const Field& instance, Plant& plant) {
  plant.rate = instance["pump"]["rate"].range_with_max();
  const Field length = instance["pump"]["run_length"];
  plant.run_length = length.range_or();
  if (instance.sound() && above(plant.run_length.min, plant.horizon)) {
    length.fail(fmt::format("the shortest run, {}, is longer than the horizon, {}; lower it",
                            plant.run_length.min, plant.horizon));
  }
  plant.run_length.max = std::min(plant.run_length.max, plant.horizon);
  plant.market_rate = instance["max_market_rate"].number_or(infinity, Sign::positive);

  const Field peaks = instance["peak_periods"];
  for (const Field& entry : at_most(peaks, peaks.optional_items(), most_periods)) {
    const Range period = read_period(entry);
    const Peak peak{period.min, std::min(period.max, plant.horizon), entry["cost_per_hour"].number()};
    if (peak.start < peak.end) plant.peaks.push_back(peak);
  }
}

void read_interfaces(const Field& list, Plant& plant) {
  const int products = plant.products.size();
  plant.interfaces = Grid<2, Interface>(products, products);
  Grid<2, int> listings(products, products);
  for (const Field& entry : list.optional_items()) {
    const int from = entry["from"].refer(plant.products);
    const int to = entry["to"].refer(plant.products);
    const bool both_ways = entry["both_ways"].boolean_or(false);
    const Interface interface {
      entry["volume"].number_or(0), entry["cost"].number_or(0), entry["changeover"].number_or(0),
          entry["forbidden"].boolean_or(false)
    };
    if (from < 0 || to < 0) continue;
    if (from == to) {
      entry.fail(fmt::format("{} has no interface with itself; name two products", plant.products[from]));
      continue;
    }
    const auto enter = [&](int first, int next) {
      plant.interfaces(first, next) = interface;
      if (++listings(first, next) == 1) return;
      entry.fail(fmt::format("the pair {} to {} is listed twice; keep one entry", plant.products[first],
                             plant.products[next]));
    };
    enter(from, to);
    if (both_ways) enter(to, from);
  }
}

Storage read_storage(const Field& entry) {
  Storage storage{entry["initial"].number_or(0), entry["level"].range_or(),
                  entry["holding_cost"].number_or(0)};
  const Range level = storage.level;
  const bool trusted = level.min < level.max || entry.sound();  // a faulty range is read as a point
  if (trusted && (above(level.min, storage.initial) || above(storage.initial, level.max))) {
    entry.fail(fmt::format("the initial stock {} is outside the level range, {} to {}; correct either",
                           storage.initial, level.min, level.max));
  }
  // A stock that passes a limit but for rounding is put on it, or a full tank would have less than no room.
  if (trusted) storage.initial = std::min(std::max(storage.initial, level.min), level.max);
  return storage;
}

// Section 3.15.5 looks at a refinery tank only when a run starts or ends, which finds its extremes only if
// the pump outruns production.
void check_production_rates(const std::vector<Field>& entries, const Plant& plant) {
  for (const int r : indices_of(entries)) {
    const Production& run = plant.production[r];
    double rate = 0;
    for (const Production& other : plant.production) {
      const bool running = !above(other.start, run.start) && above(other.end, run.start);
      if (other.product == run.product && running) rate += other.rate();
    }
    if (rate <= plant.rate.min * (1 + input_rounding)) continue;
    entries[r].fail(
        fmt::format("{} is made at a rate of {:g} from time {}, faster than pump.rate.min, {}; "
                    "raise that, or lengthen {}",
                    plant.products[run.product], rate, run.start, plant.rate.min, plant.production_names[r]));
  }
}

void read_refinery(const Field& refinery, Plant& plant) {
  plant.refinery.resize(plant.products.size());
  if (!refinery.present()) refinery.fail("is missing; give the refinery's tanks");
  for (const Field::Entry& tank : refinery["tanks"].entries(plant.products)) {
    plant.refinery[tank.index] = read_storage(tank.value);
  }
  const Field list = refinery["production"];
  const std::vector<Field> entries = at_most(list, list.optional_items(), most_periods);
  for (const Field& entry : entries) {
    entry["name"].define(plant.production_names);
    const int product = entry["product"].refer(plant.products);
    const Range period = read_period(entry);
    plant.production.push_back({product, period.min, period.max, entry["volume"].number()});
  }
  if (refinery.sound()) check_production_rates(entries, plant);
}

void read_depots(const Field& list, Plant& plant) {
  for (const Field& entry : at_most(list, list.items(), most_depots)) {
    const std::string name = entry["name"].define(plant.depots);
    const double position = entry["position"].number(Sign::positive);
    if (!plant.positions.empty() && !above(position, plant.positions.back())) {
      entry["position"].fail(
          fmt::format("{} at {} is not beyond the depot before it, at {}; list the depots "
                      "from the refinery outward",
                      name, position, plant.positions.back()));
    }
    plant.positions.push_back(position);
    for (const Field::Entry& tank : entry["tanks"].entries(plant.products)) {
      plant.tanks.push_back({read_storage(tank.value), plant.last_depot(), tank.index,
                             tank.value["demand"].number_or(0), tank.value["pumping_cost"].number_or(0)});
    }
  }
}

// `entries` run from the far end, like the fill.
void place_fill(const Field& list, const std::vector<Field>& entries, Plant& plant) {
  double reached = 0;
  for (int i = plant.old_slugs() - 1; i >= 0; --i) {
    OldSlug& slug = plant.fill[i];
    reached += slug.volume;
    // A front that meets a depot but for rounding is put on it, so that comparing the two is safe.
    for (const double position : plant.positions) {
      if (std::abs(reached - position) <= input_rounding * position) reached = position;
    }
    slug.front = reached;
    if (i == 0) break;
    const int ahead = plant.fill[i - 1].product;
    const Interface& interface = plant.interfaces(ahead, slug.product);
    slug.interface = interface.volume;
    if (interface.forbidden) {
      entries[i].fail(fmt::format("{} of {} lies behind {} of {}, which is forbidden; put a buffer between",
                                  plant.slugs[i], plant.products[slug.product], plant.slugs[i - 1],
                                  plant.products[ahead]));
    } else if (above(slug.interface, slug.volume)) {
      entries[i].fail(
          fmt::format("{} has a volume of {}, less than the interface at its front, {}; a "
                      "slug's volume includes that interface",
                      plant.slugs[i], slug.volume, slug.interface));
    }
  }
  if (reached != plant.line_volume()) {
    list.fail(
        fmt::format("the volumes add up to {:.10g}, but the line holds {} up to its last depot, {}; "
                    "make them equal",
                    reached, plant.line_volume(), plant.depots.list().back()));
  }
}

void read_fill(const Field& list, Plant& plant) {
  std::vector<Field> entries = at_most(list, list.items(), most_old_slugs);
  std::ranges::reverse(entries);
  for (const Field& entry : entries) {
    entry["name"].define(plant.slugs);
    plant.fill.push_back({entry["product"].refer(plant.products), entry["volume"].number(Sign::positive)});
  }
  if (list.sound()) place_fill(list, entries, plant);
}

void read_model(const Field& model, Plant& plant) {
  plant.runs = model["new_slugs"].whole(1, most_runs);
  plant.strict_tanks = model["strict_tanks"].boolean_or(false);
  if (!model.present()) model.fail("is missing; give its new_slugs, the number of injections");
  for (const int k : Indices(plant.runs)) {
    std::string name = fmt::format("S{}", plant.slug_of(k) + 1);
    while (plant.slugs.find(name) >= 0) name += '\'';
    plant.slugs.add(name);
  }
}

}  // namespace

int Plant::tank_of(int depot, int product) const {
  for (const int t : indices_of(tanks)) {
    if (tanks[t].depot == depot && tanks[t].product == product) return t;
  }
  return -1;
}

SlugContent Plant::content(int depot, int slug) const {
  const auto inside = [&](double tail, double front) {
    return std::max(0.0,
                    std::min(front, positions[depot]) - std::max(tail, depot > 0 ? positions[depot - 1] : 0));
  };
  const OldSlug& old = fill[slug];
  const double clean_front = old.front - old.interface;
  return {inside(clean_front, old.front), inside(old.front - old.volume, clean_front)};
}

std::string Plant::tank_name(int tank) const {
  return products[tanks[tank].product] + "@" + depots[tanks[tank].depot];
}

double Plant::produced(int product, double time) const {
  double volume = 0;
  for (const Production& run : production) {
    if (run.product == product) volume += std::clamp(run.rate() * (time - run.start), 0.0, run.volume);
  }
  return volume;
}

double Plant::supply(int product) const {
  return refinery[product].initial + produced(product, horizon) - refinery[product].level.min;
}

double Plant::largest_interface() const {
  double largest = 0;
  for (const int a : indices_of(products)) {
    for (const int b : indices_of(products)) largest = std::max(largest, interfaces(a, b).volume);
  }
  return largest;
}

double Plant::fill_cost() const {
  double cost = 0;
  for (const int i : Indices(1, old_slugs())) cost += interfaces(fill[i - 1].product, fill[i].product).cost;
  return cost;
}

Plant read_plant(const Field& instance) {
  Plant plant;
  plant.horizon = instance["horizon"].number(Sign::positive);
  const Field products = instance["products"];
  for (const Field& entry : at_most(products, products.items(), most_products)) {
    entry["name"].define(plant.products);
    entry["description"].text_or("");
  }
  read_pump(instance, plant);
  read_interfaces(instance["interfaces"], plant);
  read_depots(instance["depots"], plant);
  read_fill(instance["line_fill"], plant);
  read_refinery(instance["refinery"], plant);
  read_model(instance["model"], plant);
  return plant;
}

}  // namespace bough::pipeline
