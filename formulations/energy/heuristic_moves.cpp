#include "bough/formulations/energy/heuristic_moves.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bough::energy {
namespace {

// How many products in a row may lose a storage unit to another before a move fails.
constexpr int most_ejections = 4;
constexpr double longer_keeping = 0.3;  // the chance that a change of stock lasts for a further stage
constexpr int looks_per_copy = 10;      // of a stage
constexpr int move_looks_per_work = 500;

void insert_job(std::vector<Job>& jobs, const Job& job) {
  jobs.insert(std::ranges::upper_bound(jobs, job.cost_per_amount, {}, &Job::cost_per_amount), job);
}

}  // namespace

Moves::Moves(const Stages& stages, Random& random, Meter& meter)
    : stages_(stages),
      plant_(stages.plant),
      random_(random),
      meter_(meter),
      processes_of_(plant_.products.size()) {
  for (const int i : indices_of(plant_.processes)) processes_of_[plant_.processes[i].product].push_back(i);
}

bool Moves::apply(int kind, Excerpt& excerpt) {
  // Each move stands here as often as it is to be drawn.
  static constexpr std::array moves{&Moves::redo_products, &Moves::redo_products, &Moves::force_job,
                                    &Moves::force_job,     &Moves::change_stock,  &Moves::change_stock,
                                    &Moves::change_stock,  &Moves::trade_units};
  static_assert(moves.size() == kinds);
  excerpt_ = &excerpt;
  const bool applies = (this->*moves[kind])(random_.below(count_of(excerpt.uses)));
  for (const StageUse& each : excerpt.uses) looks_ += looks_per_copy + count_of(each.jobs) / 8;
  meter_.add(looks_ / move_looks_per_work);
  looks_ %= move_looks_per_work;
  return applies;
}

// All jobs of a few products, or all in one slot.
bool Moves::redo_products(int k) {
  for (int count = random_.between(1, 3); count > 0 && !use(k).jobs.empty(); --count) {
    const Job some = any_job(k);
    const bool by_slot = random_.chance(0.1);
    std::erase_if(use(k).jobs, [&](const Job& job) {
      return by_slot ? job.slot == some.slot : process_of(job).product == process_of(some).product;
    });
  }
  return mend(k);
}

// A product gets another's place, or any place that is no dearer than it has. The jobs in its way go.
bool Moves::force_job(int k) {
  std::vector<Job>& jobs = use(k).jobs;
  if (jobs.empty()) return false;
  const int stage = excerpt_->first + k;
  const Job own = any_job(k);
  const std::vector<int>& processes = processes_of_[process_of(own).product];
  const int slot = random_.chance(0.7) ? any_job(k).slot : random_.below(own.slot + 1);
  Job job = stages_.job(stage, slot, processes[random_.below(count_of(processes))]);
  const Job other = stages_.job(stage, slot, processes[random_.below(count_of(processes))]);
  if (other.cost_per_amount < job.cost_per_amount) job = other;

  const double limit = stages_.slots(stage)[slot].limit;
  double power = process_of(job).power;
  if (above(power, limit)) return false;
  const int first = random_.below(count_of(jobs));
  for (const int step : indices_of(jobs)) {
    Job& each = jobs[(first + step) % count_of(jobs)];
    if (each.slot != slot) continue;
    const bool stays =
        process_of(each).machine != process_of(job).machine && !above(power + process_of(each).power, limit);
    power += stays ? process_of(each).power : 0;
    if (!stays) each.slot = -1;
  }
  std::erase_if(jobs, [&](const Job& each) {
    return each.slot < 0 || (each.slot == own.slot && each.process == own.process);
  });
  insert_job(jobs, job);
  return mend(k);
}

// What the product's dearest job of the stage makes, or leaves unused; else any amount that one job can make.
double Moves::any_amount(int k, int product, bool unused) {
  const std::vector<Window>& slots = stages_.slots(excerpt_->first + k);
  const std::vector<Job>& jobs = use(k).jobs;
  const auto dearest = std::find_if(jobs.rbegin(), jobs.rend(),
                                    [&](const Job& job) { return process_of(job).product == product; });
  if (dearest != jobs.rend() && random_.chance(0.8)) {
    const double hours = unused ? slots[dearest->slot].length() - dearest->hours : dearest->hours;
    if (hours * process_of(*dearest).rate > stages_.dust) return hours * process_of(*dearest).rate;
  }
  const std::vector<int>& processes = processes_of_[product];
  if (processes.empty()) return infinity;
  return plant_.processes[processes[random_.below(count_of(processes))]].rate * slots.front().length() *
         (random_.chance(0.5) ? 1 : random_.uniform());
}

// The demand of stage k that its opening stock does not already meet.
double Moves::spare_demand(int k, int product) const {
  double spare = stages_.calendar.stages[excerpt_->first + k].demand[product];
  for (const int s : indices_of(plant_.storages)) {
    if (use(k).units[s].product == product) spare -= std::max(0.0, before(k, s).left - use(k).units[s].left);
  }
  return spare;
}

// A unit keeps more or less of a product from stage k to a later one, or to the end of the horizon. It may
// first change to that product.
bool Moves::change_stock(int k) {
  const int count = count_of(excerpt_->uses);
  int end = k + 1;
  while (end < count && random_.chance(longer_keeping)) ++end;
  const bool for_good = end == count;
  if (for_good && excerpt_->first + count < count_of(stages_.calendar.stages)) return false;
  const int s = random_.below(count_of(plant_.storages));
  int product = use(k).units[s].product;
  if (!is_pinned(k, s) && random_.chance(0.6)) {
    const int like = random_.chance(0.6) ? s : random_.below(count_of(plant_.storages));
    product = for_good ? random_.below(plant_.products.size()) : use(end).units[like].product;
  }
  if (product < 0 || !plant_.storages[s].takes[product]) return false;
  const Indices touched(k, std::min(end + 1, count));
  for (const int n : touched) {
    if (use(n).units[s].product != product && is_pinned(n, s)) return false;
    use(n).units[s].product = product;
  }

  Range change{-infinity, infinity};
  for (const int n : Indices(k, end)) {
    const double left = use(n).units[s].left;
    change = {std::max(change.min, -left), std::min(change.max, stages_.room(s, product) - left)};
  }
  if (!for_good) {
    const double made = std::max(0.0, use(end).units[s].left - before(end, s).left);
    change.max = std::min(change.max, made + spare_demand(end, product));
  }
  const bool more = change.min == 0 || random_.chance(0.5);
  // The amount suits the stage that makes more, or the one that makes less.
  const bool by_later = !for_good && random_.chance(0.5);
  double amount = more ? change.max : -change.min;
  if (random_.chance(0.75)) {
    amount = std::min(amount, any_amount(by_later ? end : k, product, more != by_later));
  }
  if (amount <= stages_.dust) return false;
  for (const int n : Indices(k, end)) {
    double& left = use(n).units[s].left += more ? amount : -amount;
    if (left <= stages_.dust) left = 0;
  }
  for (const int n : touched) {
    if (!mend(n)) return false;
  }
  return true;
}

bool Moves::trade_units(int k) {
  std::vector<Holding>& units = use(k).units;
  const int one = random_.below(count_of(units));
  const int other = random_.below(count_of(units));
  if (units[one].product == units[other].product || is_pinned(k, one) || is_pinned(k, other)) return false;
  std::swap(units[one], units[other]);
  return fit_units(k);
}

// Gives the products the room and the jobs that they lack, in random order. False if that fails.
bool Moves::mend(int k) {
  if (!fit_units(k)) return false;
  assign_hours(k);
  const int stage = excerpt_->first + k;
  const int slots = count_of(stages_.slots(stage));
  busy_.assign(static_cast<std::size_t>(slots) * plant_.machines.size(), 0);
  power_.assign(slots, -1);
  new_slots_ = plant_.time == Time::discrete ? slots : excerpt_->spare_points + use(k).points;
  for (const Job& job : use(k).jobs) occupy(job);
  short_.clear();
  for (const int p : indices_of(lacking_)) {
    if (lacking_[p] > stages_.dust) short_.push_back(p);
  }
  random_.shuffle(short_);
  for (const int p : short_) {
    while (lacking_[p] > stages_.dust) {
      if (!add_job(k, p)) return false;
    }
  }
  if (!short_.empty()) assign_hours(k);
  excerpt_->spare_points += use(k).points;
  stages_.sum_up(stage, use(k));
  excerpt_->spare_points -= use(k).points;
  looks_ += slots + 2 * count_of(use(k).jobs);
  return excerpt_->spare_points >= 0;
}

// Also works out what the stage must make. Stock cannot pass from one unit to another, so what a unit does
// not keep must be due.
bool Moves::fit_units(int k) {
  std::vector<Holding>& units = use(k).units;
  wanted_ = dispatchable_ = stages_.calendar.stages[excerpt_->first + k].demand;
  spare_room_.assign(wanted_.size(), 0);
  looks_ += 2 * (count_of(units) + count_of(wanted_));
  for (const int s : indices_of(units)) {
    const auto [p, left] = units[s];
    if (p < 0) continue;
    const double room = stages_.room(s, p);
    wanted_[p] += left - before(k, s).left;
    dispatchable_[p] -= std::max(0.0, before(k, s).left - left);
    spare_room_[p] += room - left;
    if (dispatchable_[p] < -stages_.dust || left > room + stages_.dust) return false;
  }
  for (const int p : indices_of(wanted_)) {
    spare_room_[p] -= stages_.calendar.stages[excerpt_->first + k].demand[p];
  }
  for (int ejections = 0; !spare_room_.empty();) {
    const int p = static_cast<int>(std::ranges::min_element(spare_room_) - spare_room_.begin());
    if (spare_room_[p] >= -stages_.dust) break;
    int s = unit_for(k, p, true);
    if (s < 0 && ++ejections <= most_ejections) s = unit_for(k, p, false);
    if (s < 0) return false;
    if (units[s].product >= 0) spare_room_[units[s].product] -= stages_.room(s, units[s].product);
    spare_room_[units[s].product = p] += stages_.room(s, p);
  }
  return true;
}

// Any that could change to the product; if `is_spare`, one that its own product can do without. -1 if none.
int Moves::unit_for(int k, int product, bool is_spare) {
  const int count = count_of(plant_.storages);
  const int first = random_.below(count);
  for (const int step : Indices(count)) {
    ++looks_;
    const int s = (first + step) % count;
    const int holder = use(k).units[s].product;
    if (holder == product || is_pinned(k, s) || stages_.room(s, product) == 0) continue;
    if (!is_spare || holder < 0 || spare_room_[holder] >= stages_.room(s, holder)) return s;
  }
  return -1;
}

// The cheapest jobs of a product run in full, and those that are not needed go.
void Moves::assign_hours(int k) {
  const std::vector<Window>& slots = stages_.slots(excerpt_->first + k);
  lacking_ = wanted_;
  for (Job& job : use(k).jobs) {
    const Process& process = process_of(job);
    double& lacking = lacking_[process.product];
    job.hours = lacking > stages_.dust ? std::min(slots[job.slot].length(), lacking / process.rate) : 0;
    lacking -= job.hours * process.rate;
  }
  looks_ += 2 * count_of(use(k).jobs);
  std::erase_if(use(k).jobs, [](const Job& job) { return job.hours == 0; });
}

void Moves::occupy(const Job& job) {
  busy_[job.slot * plant_.machines.size() + process_of(job).machine] = 1;
  double& power = power_[job.slot];
  new_slots_ -= power < 0 ? 1 : 0;
  power = std::max(0.0, power) + process_of(job).power;
}

// The cheapest that has a free machine and the power.
bool Moves::add_job(int k, int product) {
  const int stage = excerpt_->first + k;
  const std::vector<Window>& slots = stages_.slots(stage);
  Job best{-1, -1, 0, infinity};
  for (const int i : processes_of_[product]) {
    const Process& process = plant_.processes[i];
    const double energy = process.power / process.rate;
    for (int t = 0; t < count_of(slots) && slots[t].price * energy < best.cost_per_amount; ++t) {
      ++looks_;
      if (busy_[t * plant_.machines.size() + process.machine] != 0 || (power_[t] < 0 && new_slots_ <= 0) ||
          above(std::max(0.0, power_[t]) + process.power, slots[t].limit)) {
        continue;
      }
      best = stages_.job(stage, t, i);
      break;
    }
  }
  if (best.slot < 0) return false;
  occupy(best);
  insert_job(use(k).jobs, best);
  lacking_[product] -= slots[best.slot].length() * process_of(best).rate;
  return true;
}

}  // namespace bough::energy
