// What comes past a depot is cut into pieces, each of one slug and one run. With the order of those cuts
// fixed, and each time kept within its period of the clock, the whole problem is a small LP without big-Ms.
#include "bough/formulations/pipeline/heuristic_lp.hpp"

#include <algorithm>

#include "bough/formulations/common/planner.hpp"
#include "bough/formulations/pipeline/plant_clock.hpp"
#include "bough/solver/model/builder.hpp"

namespace bough::pipeline {
namespace {

constexpr double coincidence = 1e-8;  // as a share of the line's volume, or of the horizon

// A volume in the LP, and in the schedule that was given.
struct Volume {
  LinearSum sum;
  double was = 0;

  Volume& operator+=(const Volume& other) {
    sum += other.sum;
    was += other.was;
    return *this;
  }
};

// What enters or leaves a segment, cut in two ways. Part 2i is the interface of slug i, and 2i + 1 the rest.
struct Stream {
  std::vector<Volume> parts;
  std::vector<Volume> runs;
};

class Polisher {
 public:
  Polisher(const Plant& plant, const Schedule& schedule, Random& random)
      : plant_(plant),
        given_(schedule),
        clock_(plant),
        random_(random),
        receipts_(count_of(plant.tanks), plant.runs),
        dispatches_(receipts_) {}

  std::optional<Schedule> solve(Meter& meter) && {
    Stream stream = add_runs();
    for (const int p : indices_of(plant_.products)) add_refinery(p);
    for (const int j : indices_of(plant_.depots)) stream = pass_depot(j, std::move(stream));
    for (const int t : indices_of(plant_.tanks)) add_tank(t);
    model_.minimise(cost_);
    const std::optional<Solution> best = solve_lp(model_.model(), meter);
    return best ? std::optional(schedule_of(best->values)) : std::nullopt;
  }

 private:
  // A time within one period of the clock.
  struct Instant {
    Var time;
    Range period;

    // Of a function that is linear there.
    template <class Function>
    LinearSum value(Function f) const {
      return f(period.min) +
             (f(period.max) - f(period.min)) / (period.max - period.min) * (time - period.min);
    }
  };
  struct Injection {
    Instant start;
    Instant end;
    Var volume;
  };
  struct Take {
    int run;
    int slug;
    int depot;
    Var volume;
  };

  // `lean` settles the period of a time on a boundary.
  Instant add_instant(double time, double lean) {
    const std::vector<double>& boundaries = clock_.boundaries();
    const auto end = std::upper_bound(boundaries.begin() + 1, boundaries.end() - 1, time + lean);
    return {model_.continuous({"time"}, end[-1], *end), {end[-1], *end}};
  }

  Stream add_runs() {
    Stream injected{std::vector<Volume>(2 * plant_.fill.size())};
    const auto peak_cost = [&](double time) { return clock_.peak_cost(time); };
    for (const int k : Indices(plant_.runs)) {
      const Run& run = given_.runs[k];
      const Interface interface = given_.interface_of(plant_, k);
      const double lean = (random_.chance(0.5) ? 1 : -1) * coincidence * plant_.horizon;
      Injection& own = runs_.emplace_back(Injection{add_instant(run.start, lean)});
      model_.add({"changeover"},
                 own.start.time >= (k > 0 ? runs_[k - 1].end.time : Var{}) + interface.changeover);
      cost_ +=
          plant_.sample_weight() * own.start.value([&](double time) { return clock_.holding_cost(time); });
      own.end = own.start;
      if (run.product == Run::empty) continue;
      own.end = add_instant(run.end, lean);
      own.volume = model_.continuous({"Q"}, interface.volume, plant_.largest_slug());
      const LinearSum length = own.end.time - own.start.time;
      model_.add({"length"}, between(plant_.run_length.min, length, plant_.run_length.max));
      model_.add({"min_rate"}, own.volume >= plant_.rate.min * length);
      model_.add({"max_rate"}, own.volume <= plant_.rate.max * length);
      cost_ += own.end.value(peak_cost) - own.start.value(peak_cost) -
               (plant_.runs - 1 - k) * plant_.sample_weight() * plant_.refinery[run.product].holding_cost *
                   own.volume;
      injected.parts.push_back({interface.volume, interface.volume});
      injected.parts.push_back({own.volume - interface.volume, run.volume - interface.volume});
      injected.runs.push_back({own.volume, run.volume});
    }
    return injected;
  }

  void add_refinery(int p) {
    const Storage& tank = plant_.refinery[p];
    const auto produced = [&](double time) { return clock_.produced(p, time); };
    LinearSum stock = tank.initial;  // without what is produced
    for (const int k : Indices(plant_.runs)) {
      if (given_.runs[k].product != p) continue;
      model_.add({"refinery_max"}, stock + runs_[k].start.value(produced) <= tank.level.max);
      stock -= runs_[k].volume;
      model_.add({"refinery_min"}, stock + runs_[k].end.value(produced) >= tank.level.min);
    }
    if (!stock.terms().empty()) {
      model_.add({"refinery_end"}, stock + produced(plant_.horizon) <= tank.level.max);
    }
  }

  // The segment's own content comes first, and in each run as much arrives as enters. Returns what goes on.
  Stream pass_depot(int j, Stream offered) {
    for (const int i : indices_of(plant_.fill)) {
      const SlugContent content = plant_.content(j, i);
      offered.parts[2 * i] += {content.mixed, content.mixed};
      offered.parts[2 * i + 1] += {content.clean, content.clean};
    }
    Stream passed{std::vector<Volume>(offered.parts.size()), std::vector<Volume>(offered.runs.size())};
    const double dust = coincidence * plant_.line_volume();
    int part = 0;
    int k = 0;
    while (k < count_of(offered.runs)) {
      Volume& of_part = offered.parts[part];
      Volume& of_run = offered.runs[k];
      // An interface leaves the line within one run, so no run may end inside it there.
      const bool is_whole = j == plant_.last_depot() && part % 2 == 0;
      const bool tied = std::abs(of_part.was - of_run.was) <= dust;
      const bool run_ends = part + 1 == count_of(offered.parts) ||
                            (tied ? !is_whole && random_.chance(0.5) : of_run.was < of_part.was);
      if (!(is_whole && run_ends) && (of_part.was > 0 || !of_part.sum.terms().empty())) {
        const Volume piece = add_piece(j, part, k, std::min(of_part.was, of_run.was), passed);
        for (Volume* left : {&of_part, &of_run}) *left += {-piece.sum, -piece.was};
      }
      model_.add({"cut"}, (run_ends ? of_run : of_part).sum == 0);
      ++(run_ends ? k : part);
    }
    model_.add({"last_cut"}, offered.parts[part].sum >= 0);
    return passed;
  }

  // What the depot takes of it and what it lets pass.
  Volume add_piece(int j, int part, int k, double size, Stream& passed) {
    const int slug = part / 2;
    const int t = part % 2 == 0 ? -1 : plant_.tank_of(j, given_.product_of(plant_, slug));
    Volume rest{0, size};
    if (j < plant_.last_depot() || part % 2 == 0) {
      rest.sum = model_.continuous({"passes"}, 0, plant_.largest_slug());
    }
    Var take;
    if (t >= 0) {
      take = takes_.emplace_back(Take{k, slug, j, model_.continuous({"D"}, 0, plant_.largest_slug())}).volume;
      receipts_(t, k) += take;
      cost_ += plant_.tanks[t].pumping_cost * take;
      for (const Delivery& delivery : given_.runs[k].deliveries) {
        if (delivery.slug == slug && delivery.depot == j) rest.was -= delivery.volume;
      }
    }
    passed.parts[part] += rest;
    passed.runs[k] += rest;
    return {rest.sum + take, size};
  }

  void add_tank(int t) {
    const Tank& tank = plant_.tanks[t];
    LinearSum before = tank.initial;
    LinearSum received;
    for (const int k : Indices(plant_.runs)) {
      const Var stock = model_.continuous({"ID"}, tank.level.min, tank.level.max);
      const LinearSum& sold = dispatches_(t, k) = before + receipts_(t, k) - stock;
      model_.add({"dispatch"}, sold >= 0, RowUse::lazy);
      if (plant_.market_rate < infinity) {
        const LinearSum window = runs_[k].end.time - (k > 0 ? runs_[k - 1].end.time : Var{});
        model_.add({"market_rate"}, sold <= plant_.market_rate * window, RowUse::lazy);
      }
      if (plant_.strict_tanks) {
        model_.add({"strict_min"}, before - sold >= tank.level.min, RowUse::lazy);
        model_.add({"strict_max"}, before + receipts_(t, k) <= tank.level.max, RowUse::lazy);
      }
      cost_ += plant_.sample_weight() * tank.holding_cost * stock;
      received += receipts_(t, k);
      before = stock;
    }
    model_.add({"demand"}, tank.initial + received - before == tank.demand);
  }

  Schedule schedule_of(std::span<const double> values) const {
    const double dust = tolerance::zero * plant_.line_volume() / count_of(plant_.slugs);
    Schedule schedule;
    for (const int k : Indices(plant_.runs)) {
      const Injection& own = runs_[k];
      Run& run = schedule.runs.emplace_back(Run{given_.runs[k].product, own.start.time.in(values),
                                                own.end.time.in(values), own.volume.in(values)});
      for (const int t : indices_of(plant_.tanks)) {
        const double sold = dispatches_(t, k).in(values);
        if (sold > dust) run.dispatches.push_back({plant_.tanks[t].depot, plant_.tanks[t].product, sold});
      }
    }
    for (const Take& take : takes_) {
      const double volume = take.volume.in(values);
      if (volume > dust) schedule.runs[take.run].deliveries.push_back({take.slug, take.depot, volume});
    }
    return schedule;
  }

  const Plant& plant_;
  const Schedule& given_;
  const PlantClock clock_;
  Random& random_;
  ModelBuilder model_{"pipeline pieces"};
  LinearSum cost_;  // without its constant part
  std::vector<Injection> runs_;
  std::vector<Take> takes_;
  Grid<2, LinearSum> receipts_;  // (tank, run)
  Grid<2, LinearSum> dispatches_;
};

}  // namespace

std::optional<Schedule> polish(const Plant& plant, const Schedule& schedule, Random& random, Meter& meter) {
  return Polisher(plant, schedule, random).solve(meter);
}

}  // namespace bough::pipeline
