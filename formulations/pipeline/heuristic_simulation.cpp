// Each segment of the line is first in, first out, so the depots can be played one after another: what one
// lets pass is what the next is offered. A depot takes the head of a slug, as in the checker. What cannot be
// met is counted as a fault, and the simulation goes on.
#include <algorithm>
#include <utility>

#include "bough/formulations/pipeline/heuristic_encoding.hpp"

namespace bough::pipeline {
namespace {

constexpr double negligible_share = 1e-10;  // of the line's volume
// What is looked at in one unit of work.
constexpr double tanks_per_work = 40;
constexpr double slug_depots_per_work = 90;
constexpr double runs_per_work = 18;

}  // namespace

Encoding encoding_of(const Plant& plant, const Schedule& schedule) {
  Encoding encoding{.takes = Grid<2, double>(plant.slugs.size(), plant.depots.size())};
  for (const Run& run : schedule.runs) {
    Encoding::Timing& timing = encoding.timings.emplace_back(Encoding::Timing{run.start});
    if (run.product == Run::empty) continue;
    encoding.runs.push_back({run.product, run.volume});
    const Range lengths = plant.lengths(run.volume);
    if (lengths.min < lengths.max) {
      timing.slowness =
          std::clamp((run.end - run.start - lengths.min) / (lengths.max - lengths.min), 0.0, 1.0);
    }
    for (const Delivery& delivery : run.deliveries) {
      encoding.takes(delivery.slug, delivery.depot) += delivery.volume;
    }
  }
  return encoding;
}

Simulation::Simulation(const Plant& plant)
    : plant_(plant),
      clock_(plant),
      initial_(plant.depots.size(), plant.slugs.size()),
      tank_of_(plant.depots.size(), plant.products.size()),
      idle_cost_(plant.fill_cost()),
      times_(plant.runs),
      products_(plant.slugs.size()),
      passing_(plant.slugs.size()),
      moved_(plant.runs),
      totals_(plant.products.size()),
      market_(plant),
      weights_(count_of(plant.tanks) + plant.products.size() + plant.slugs.size()) {
  for (const int j : indices_of(plant.depots)) {
    for (const int i : indices_of(plant.fill)) initial_(j, i) = plant.content(j, i);
    for (const int p : indices_of(plant.products)) tank_of_(j, p) = plant.tank_of(j, p);
  }
  for (const int i : indices_of(plant.fill)) products_[i] = plant.fill[i].product;
  for (const Storage& tank : plant.refinery) idle_cost_ += plant.horizon * tank.holding_cost * tank.initial;
  for (const Tank& tank : plant.tanks) idle_cost_ += plant.horizon * tank.holding_cost * tank.level.min;
}

double Simulation::work() const {
  return count_of(plant_.tanks) / tanks_per_work + plant_.runs / runs_per_work +
         plant_.slugs.size() * plant_.depots.size() / slug_depots_per_work;
}

Score Simulation::play(Encoding& encoding) {
  score_ = {idle_cost_};
  weights_.forget_faults();
  size_runs(encoding);
  find_windows(encoding);
  time_runs(encoding);
  for (const int j : indices_of(plant_.depots)) pass_depot(encoding, j);
  find_faults(encoding);
  return score_;
}

Schedule Simulation::schedule(Encoding encoding) {
  Schedule schedule{std::vector<Run>(plant_.runs)};
  record_ = &schedule;
  play(encoding);
  record_ = nullptr;
  for (const int k : Indices(plant_.runs)) {
    Run& run = schedule.runs[k];
    run.start = times_[k].start;
    run.end = times_[k].end;
    if (k >= count_of(encoding.runs)) continue;
    run.product = encoding.runs[k].product;
    run.volume = encoding.runs[k].volume;
  }
  return schedule;
}

void Simulation::add_fault(int site, double volume) {
  score_.violation += weights_.weigh(site, volume, negligible_share * plant_.line_volume());
}

void Simulation::size_runs(Encoding& encoding) {
  std::ranges::fill(passing_, SlugContent{});
  std::ranges::fill(times_, Times{0, 0, 0, plant_.horizon});
  double pumped = 0;
  for (const int k : indices_of(encoding.runs)) {
    auto& [product, volume] = encoding.runs[k];
    const int i = plant_.slug_of(k);
    const Interface& interface = plant_.interfaces(products_[i - 1], product);
    volume = std::max({std::min(volume, plant_.largest_slug()), plant_.smallest_slug(), interface.volume});
    add_fault(site_of_slug(i), volume - plant_.largest_slug());
    products_[i] = product;
    passing_[i] = {interface.volume, volume - interface.volume};
    moved_[k] = pumped += volume;
    const Range lengths = plant_.lengths(volume);
    times_[k].length = lengths.min + encoding.timings[k].slowness * (lengths.max - lengths.min);
    times_[k].changeover = interface.changeover;
    const double later_samples = plant_.runs - 1 - k;
    score_.cost += interface.cost -
                   later_samples * plant_.sample_weight() * plant_.refinery[product].holding_cost * volume;
  }
  std::fill(moved_.begin() + count_of(encoding.runs), moved_.end(), pumped);
  arrived_ = plant_.slug_of(count_of(encoding.runs));
}

// A run ends no sooner than the refinery has made its product, and starts before that tank is full.
void Simulation::find_windows(const Encoding& encoding) {
  std::ranges::fill(totals_, 0);
  for (const int k : indices_of(encoding.runs)) {
    const auto [p, volume] = encoding.runs[k];
    const Storage& tank = plant_.refinery[p];
    Times& times = times_[k];
    times.latest = clock_.last_with(p, tank.level.max - tank.initial + totals_[p]);
    totals_[p] += volume;
    times.earliest = clock_.first_with(p, totals_[p] + tank.level.min - tank.initial) - times.length;
  }
  for (const int p : indices_of(totals_)) {
    const Storage& tank = plant_.refinery[p];
    const double left = tank.initial + clock_.produced(p, plant_.horizon) - totals_[p];
    add_fault(site_of_product(p), std::max(left - tank.level.max, tank.level.min - left));
  }
  double next = plant_.horizon;
  for (int k = plant_.runs - 1; k >= 0; --k) {
    times_[k].latest = std::min(times_[k].latest, next - times_[k].length);
    next = times_[k].latest - times_[k].changeover;
  }
}

// A run that cannot start in time is counted as a fault and starts in time all the same, so that one delay is
// not counted again at every later run.
void Simulation::time_runs(Encoding& encoding) {
  double ready = 0;
  market_.open(record_);
  for (const int k : Indices(plant_.runs)) {
    Times& times = times_[k];
    const double earliest = std::max(ready + times.changeover, times.earliest);
    add_fault(site_of_slug(plant_.slug_of(k)), (earliest - times.latest) * plant_.rate.max);
    times.start = std::min(std::max(earliest, encoding.timings[k].wanted_start), times.latest);
    encoding.timings[k].start = times.start;
    times.end = times.start + times.length;
    market_.add_run(std::max(0.0, times.end - std::exchange(ready, times.end)));
    score_.cost += clock_.peak_cost(times.end) - clock_.peak_cost(times.start) +
                   plant_.sample_weight() * clock_.holding_cost(times.start);
  }
}

void Simulation::pass_depot(Encoding& encoding, int depot) {
  find_arrivals(depot);
  settle_takes(encoding, depot);
  deliver(encoding, depot);
}

// The segment's own content comes first, and as much arrives as has entered.
void Simulation::find_arrivals(int depot) {
  double left = moved_.back();
  const int offered = std::max(arrived_, plant_.old_slugs());
  for (arrived_ = 0; arrived_ < offered && left > 0; ++arrived_) {
    SlugContent& load = passing_[arrived_];
    load.mixed = std::min(left, load.mixed + initial_(depot, arrived_).mixed);
    left -= load.mixed;
    load.clean = std::min(left, load.clean + initial_(depot, arrived_).clean);
    left -= load.clean;
  }
  std::fill(passing_.begin() + arrived_, passing_.begin() + offered, SlugContent{});
}

// A tank takes no more than it has room for, and makes up for what it lacks from the latest slugs. The last
// depot takes what comes.
void Simulation::settle_takes(Encoding& encoding, int depot) {
  const bool last = depot == plant_.last_depot();
  std::ranges::fill(totals_, 0);
  for (const int i : Indices(arrived_)) {
    const int t = tank_of_(depot, products_[i]);
    double& take = encoding.takes(i, depot);
    const double room = t < 0 ? 0 : plant_.tanks[t].room() - totals_[products_[i]];
    take = last ? passing_[i].clean : std::max(0.0, std::min({take, passing_[i].clean, room}));
    totals_[products_[i]] += take;
    if (t < 0) add_fault(site_of_slug(i), take);
  }
  for (int i = arrived_ - 1; i >= 0 && !last; --i) {
    const int t = tank_of_(depot, products_[i]);
    if (t < 0) continue;
    double& take = encoding.takes(i, depot);
    const double more = std::min(plant_.tanks[t].need() - totals_[products_[i]], passing_[i].clean - take);
    if (more <= 0) continue;
    take += more;
    totals_[products_[i]] += more;
  }
  for (const int i : Indices(arrived_, plant_.slugs.size())) encoding.takes(i, depot) = 0;
}

// Shares the takes out over the runs, and leaves in `moved_` and `passing_` what goes on to the next depot.
void Simulation::deliver(const Encoding& encoding, int depot) {
  const bool last = depot == plant_.last_depot();
  const double dust = negligible_share * plant_.line_volume();
  double position = 0;  // in the stream
  double taken = 0;
  int k = 0;
  // Goes on to the run in which the stream passes this position.
  const auto advance = [&] {
    while (k + 1 < plant_.runs && moved_[k] <= position + dust) moved_[k++] -= taken;
  };
  for (const int i : Indices(arrived_)) {
    SlugContent& load = passing_[i];
    if (last && load.mixed > 0) {
      // An interface leaves the line within one run.
      advance();
      const double whole = i < plant_.old_slugs() ? plant_.fill[i].interface
                                                  : plant_.interfaces(products_[i - 1], products_[i]).volume;
      const double out = moved_[k] - position;
      add_fault(site_of_slug(i), std::min(out, whole - out));
    }
    position += load.mixed;
    const double take = encoding.takes(i, depot);
    const int t = tank_of_(depot, products_[i]);
    for (double left = t < 0 ? 0 : take; left > 0;) {
      advance();
      const double part =
          k + 1 < plant_.runs && moved_[k] - position < left - dust ? moved_[k] - position : left;
      market_.receive(t, k, part);
      if (record_ != nullptr) record_->runs[k].deliveries.push_back({i, depot, part});
      position += part;
      taken += part;
      left -= part;
    }
    if (t >= 0) score_.cost += plant_.tanks[t].pumping_cost * take;
    load.clean -= take;
    position += t < 0 ? load.clean + take : load.clean;
  }
  for (; k < plant_.runs; ++k) moved_[k] -= taken;
}

void Simulation::find_faults(Encoding& encoding) {
  encoding.faults.clear();
  for (const int t : indices_of(plant_.tanks)) {
    const auto [owed, spilt, held] = market_.close(t);
    score_.cost += plant_.sample_weight() * plant_.tanks[t].holding_cost * held;
    add_fault(t, owed + spilt);
    if (owed + spilt > negligible_share * plant_.line_volume()) {
      encoding.faults.push_back({t, owed > spilt ? owed : -spilt});
    }
  }
}

}  // namespace bough::pipeline
