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
constexpr double tank_runs_per_work = 1500;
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
      receipts_(plant.runs, count_of(plant.tanks)) {
  for (const int j : indices_of(plant.depots)) {
    const auto inside = [&](double tail, double front) {
      return std::max(
          0.0, std::min(front, plant.positions[j]) - std::max(tail, j > 0 ? plant.positions[j - 1] : 0));
    };
    for (const int i : indices_of(plant.fill)) {
      const OldSlug& slug = plant.fill[i];
      const double clean_front = slug.front - slug.interface;
      initial_(j, i) = {inside(clean_front, slug.front), inside(slug.front - slug.volume, clean_front)};
      products_[i] = slug.product;
    }
    for (const int p : indices_of(plant.products)) tank_of_(j, p) = plant.tank_of(j, p);
  }
  for (const Storage& tank : plant.refinery) idle_cost_ += plant.horizon * tank.holding_cost * tank.initial;
  for (const Tank& tank : plant.tanks) {
    idle_cost_ += plant.horizon * tank.holding_cost * tank.level.min;
    space_.push_back(tank.level.max - tank.level.min);
  }
  spare_ = owed_ = spilt_ = held_ = space_;
}

double Simulation::work() const {
  return plant_.runs * (count_of(plant_.tanks) / tank_runs_per_work + 1 / runs_per_work) +
         plant_.slugs.size() * plant_.depots.size() / slug_depots_per_work;
}

Score Simulation::play(Encoding& encoding) {
  score_ = {idle_cost_};
  size_runs(encoding);
  find_windows(encoding);
  time_runs(encoding);
  for (const int j : indices_of(plant_.depots)) pass_depot(encoding, j);
  dispatch(encoding);
  if (score_.violation < negligible_share * plant_.line_volume()) score_.violation = 0;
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

void Simulation::size_runs(Encoding& encoding) {
  std::ranges::fill(passing_, Load{});
  std::ranges::fill(times_, Times{0, 0, 0, plant_.horizon});
  double pumped = 0;
  for (const int k : indices_of(encoding.runs)) {
    auto& [product, volume] = encoding.runs[k];
    const int i = plant_.slug_of(k);
    const Interface& interface = plant_.interfaces(products_[i - 1], product);
    volume = std::max({std::min(volume, plant_.largest_slug()), plant_.smallest_slug(), interface.volume});
    score_.violation += std::max(0.0, volume - plant_.largest_slug());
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
    score_.violation += std::max({0.0, left - tank.level.max, tank.level.min - left});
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
  for (const int k : Indices(plant_.runs)) {
    Times& times = times_[k];
    const double earliest = std::max(ready + times.changeover, times.earliest);
    score_.violation += std::max(0.0, earliest - times.latest) * plant_.rate.max;
    times.start = std::min(std::max(earliest, encoding.timings[k].wanted_start), times.latest);
    encoding.timings[k].start = times.start;
    ready = times.end = times.start + times.length;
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
    Load& load = passing_[arrived_];
    load.mixed = std::min(left, load.mixed + initial_(depot, arrived_).mixed);
    left -= load.mixed;
    load.clean = std::min(left, load.clean + initial_(depot, arrived_).clean);
    left -= load.clean;
  }
  std::fill(passing_.begin() + arrived_, passing_.begin() + offered, Load{});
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
    if (t < 0) score_.violation += take;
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
    Load& load = passing_[i];
    if (last && load.mixed > 0) {
      // An interface leaves the line within one run.
      advance();
      const double whole = i < plant_.old_slugs() ? plant_.fill[i].interface
                                                  : plant_.interfaces(products_[i - 1], products_[i]).volume;
      const double out = moved_[k] - position;
      score_.violation += std::max(0.0, std::min(out, whole - out));
    }
    position += load.mixed;
    const double take = encoding.takes(i, depot);
    const int t = tank_of_(depot, products_[i]);
    for (double left = t < 0 ? 0 : take; left > 0;) {
      advance();
      const double part =
          k + 1 < plant_.runs && moved_[k] - position < left - dust ? moved_[k] - position : left;
      receipts_(k, t) += part;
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

// Each tank sells as early as it can, which is best for its room, its demand and its cost alike.
void Simulation::dispatch(Encoding& encoding) {
  const int tanks = count_of(plant_.tanks);
  for (int t = 0; t < tanks; ++t) {
    spare_[t] = plant_.tanks[t].initial - plant_.tanks[t].level.min;
    owed_[t] = plant_.tanks[t].demand;
    spilt_[t] = held_[t] = 0;
  }
  const double early = plant_.strict_tanks ? 0 : 1;  // the share of a run's receipts that can be sold in it
  for (int k = 0; k < plant_.runs && tanks > 0; ++k) {
    const double window = std::max(0.0, times_[k].end - (k > 0 ? times_[k - 1].end : 0));
    const double most = plant_.market_rate < infinity ? plant_.market_rate * window : infinity;
    const std::vector<double> owed = record_ != nullptr ? owed_ : std::vector<double>();
    double* const receipts = &receipts_(k, 0);
    for (int t = 0; t < tanks; ++t) {
      const double in = std::exchange(receipts[t], 0);
      const double sold = std::min(std::min(most, owed_[t]), spare_[t] + early * in);
      const double spilt = std::max(0.0, spare_[t] + in - early * sold - space_[t]);
      owed_[t] -= sold;
      spilt_[t] += spilt;
      spare_[t] += in - sold - spilt;
      held_[t] += spare_[t];
    }
    for (const int t : indices_of(owed)) {
      const Tank& tank = plant_.tanks[t];
      if (owed[t] > owed_[t]) {
        record_->runs[k].dispatches.push_back({tank.depot, tank.product, owed[t] - owed_[t]});
      }
    }
  }
  encoding.faults.clear();
  for (int t = 0; t < tanks; ++t) {
    score_.cost += plant_.sample_weight() * plant_.tanks[t].holding_cost * held_[t];
    score_.violation += owed_[t] + spilt_[t];
    if (owed_[t] + spilt_[t] > negligible_share * plant_.line_volume()) {
      encoding.faults.push_back({t, owed_[t] > spilt_[t] ? owed_[t] : -spilt_[t]});
    }
  }
}

}  // namespace bough::pipeline
