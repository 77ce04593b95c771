// Our model of the crude-oil problem. It has the paper's binaries and volumes, but its times belong to tanks
// and units instead of operations, so that most order rows need no binary. docs/crude.md shows why it is
// exact.
#include <algorithm>
#include <cmath>

#include "bough/formulations/crude/variables.hpp"

namespace bough::crude {
namespace {

class Tight {
 public:
  Tight(ModelBuilder& model, const Plant& plant)
      : model_(model),
        plant_(plant),
        v_(make_variables(model, plant)),
        H_(plant.horizon),
        N_(plant.event_points),
        fed_(count_of(plant.units), N_ + 1),
        turn_(count_of(plant.tanks), N_ + 1),
        free_from_(count_of(plant.tanks), N_ + 1),
        free_until_(count_of(plant.tanks), N_ + 1) {}

  Variables build() && {
    make_durations();
    add_links(model_, plant_, v_);
    add_allocation(model_, plant_, v_);
    add_balances(model_, plant_, v_);
    for (const int l : indices_of(plant_.units)) add_unit_clock(l);
    for (const int j : plant_.charging_tanks()) add_charging_clocks(j);
    for (const int i : plant_.storage_tanks()) add_storage_clock(i);
    add_berth();
    add_troughs(model_, plant_, v_, RowUse::lazy);
    for (const int j : plant_.charging_tanks()) add_stock_rows(j);
    for (const int t : indices_of(plant_.tanks)) {
      for (const int k : indices_of(plant_.components)) add_component(t, k);
    }
    for (const Unit& unit : plant_.units) add_dominance(unit);
    set_cost(model_, plant_, v_);
    return std::move(v_);
  }

 private:
  void make_durations() {
    for (const int a : indices_of(plant_.arcs)) {
      for (const int n : v_.events()) {
        v_.duration(a, n) = plant_.arcs[a].stage == Stage::charge
                                ? LinearSum(model_.continuous({"D", plant_.arc_name(a), n}, 0, H_))
                                : v_.B(a, n) / plant_.transfer_rate;
      }
    }
  }

  // A unit never pauses, so a charge starts when the earlier ones' durations have passed.
  void add_unit_clock(int l) {
    model_.block("unit clocks");
    const Unit& unit = plant_.units[l];
    for (const int n : v_.events()) {
      fed_(l, n) = n < N_ ? LinearSum(model_.continuous({"fed", unit.name, n}, 0, H_)) : H_;
      model_.add({"eq7h_never_idle", unit.name, n}, fed_(l, n) == fed_(l, n - 1) + v_.busy(unit.in, n));
      for (const int a : unit.in) v_.Ts(a, n) = {fed_(l, n - 1)};
    }
  }

  // Between events n and n + 1 the tank is free from the end of its last charge until the start of its next.
  // A charge of event 1 starts at 0 and one of event N ends at H, so those need no clock of their own.
  void add_charging_clocks(int j) {
    model_.block("charging clocks");
    const Tank& tank = plant_.tanks[j];
    free_until_(j, N_) = H_;
    for (const int n : Indices(1, N_)) {
      free_from_(j, n) =
          n == 1 ? v_.busy(tank.out, 1) : model_.continuous({"free_from", tank.name, n}, 0, H_);
      free_until_(j, n) =
          n == N_ - 1 ? H_ - v_.busy(tank.out, N_) : model_.continuous({"free_until", tank.name, n}, 0, H_);
      if (tank.out.size() > 1) {
        model_.add({"eq7g_one_unit", tank.name, n}, free_from_(j, n) <= free_until_(j, n), RowUse::lazy);
      }
    }
    for (const int n : Indices(2, N_)) {
      const LinearSum charging = v_.busy(tank.out, n);
      model_.add({"free_from_rises", tank.name, n}, free_from_(j, n) >= free_from_(j, n - 1) + charging);
      model_.add({"free_until_rises", tank.name, n}, free_until_(j, n) >= free_until_(j, n - 1) + charging);
      for (const int a : tank.out) {
        const int l = plant_.arcs[a].to;
        const LinearSum off = H_ * (1 - v_.x(a, n));
        model_.add({"eq7e_charge_ends", plant_.arc_name(a), n},
                   free_from_(j, n) >= fed_(l, n - 1) + charging - off);
        model_.add({"eq7f_charge_starts", plant_.arc_name(a), n},
                   free_until_(j, n - 1) <= fed_(l, n) - charging + off);
      }
    }
    // The transfers of one pipe and the tank's charges all follow one another, whichever are active.
    for (const int a : tank.in) {
      for (const int first : v_.events()) {
        LinearSum work;
        for (const int last : Indices(first, N_ + 1)) {
          work += v_.duration(a, last) + v_.busy(tank.out, last);
          model_.add({"workload", plant_.arc_name(a), first, last},
                     free_from_(j, first - 1) + work <= free_until_(j, last),
                     first == last ? RowUse::always : RowUse::lazy);
        }
      }
    }
  }

  // All that a storage tank does at event n lies between turn(n - 1) and turn(n). An unloading starts the
  // turn, which is (6g); a transfer starts once its charging tank is free too.
  void add_storage_clock(int i) {
    model_.block("storage clocks");
    const Tank& tank = plant_.tanks[i];
    for (const int n : Indices(tank.in.empty() ? 1 : 0, N_)) {
      turn_(i, n) = model_.continuous({"turn", tank.name, n}, 0, H_);
    }
    turn_(i, N_) = H_;
    for (const int n : v_.events()) {
      const LinearSum& begins = turn_(i, n - 1);
      if (!tank.in.empty()) {
        model_.add({"unloading_fits", tank.name, n}, begins + v_.busy(tank.in, n) <= turn_(i, n));
      }
      for (const int u : tank.in) v_.Ts(u, n) = {begins};
      for (const int a : tank.out) {
        const std::string name = plant_.arc_name(a);
        const int j = plant_.arcs[a].to;
        const LinearSum& freed = free_from_(j, n - 1);
        const LinearSum off = H_ * (1 - v_.x(a, n));
        v_.Ts(a, n) = {begins, freed};
        model_.add({"transfer_fits", name, n}, begins + v_.duration(a, n) <= turn_(i, n));
        if (n > 1 && n < N_) {
          model_.add({"eq7e_after_charge", name, n}, freed + v_.duration(a, n) <= turn_(i, n) + off,
                     RowUse::lazy);
        }
        if (n < N_ && (n > 1 || !tank.in.empty())) {
          model_.add({"eq7f_before_charge", name, n}, begins + v_.duration(a, n) <= free_until_(j, n) + off,
                     RowUse::lazy);
        }
        if (n > 1 && !tank.in.empty() && plant_.continuous_levels) {
          const LinearSum time_to_fill = (tank.capacity.max - v_.V(i, n - 1)) / plant_.transfer_rate;
          model_.add({"r1_peak", name, n},
                     freed - begins <= time_to_fill + off + H_ * (1 - v_.active(tank.in, n)), RowUse::lazy);
        }
      }
    }
  }

  // A vessel's stay lies between the earliest and the latest times that the queue for the berth allows.
  void add_berth() {
    model_.block("berth");
    double queue = 0;
    for (const Vessel& vessel : plant_.vessels) queue += vessel.volume / plant_.transfer_rate;
    double earliest = 0;
    for (const int s : indices_of(plant_.vessels)) {
      const Vessel& vessel = plant_.vessels[s];
      const double stay = vessel.volume / plant_.transfer_rate;
      earliest = std::max(earliest, vessel.arrival);
      queue -= stay;
      model_.add({"least_stay", vessel.name}, v_.leave[s] - v_.dock[s] >= stay);
      if (s > 0) model_.add({"eq5f_one_berth", vessel.name}, v_.dock[s] >= v_.leave[s - 1]);
      add_vessel(s, {earliest, std::max(earliest, H_ - queue)});
      earliest += stay;
    }
  }

  void add_vessel(int s, Range window) {
    const Vessel& vessel = plant_.vessels[s];
    LinearSum before = v_.dock[s];  // a time between the vessel's unloadings up to n - 1 and those from n on
    for (const int n : v_.events()) {
      const Var after = n < N_ ? model_.continuous({"unloaded", vessel.name, n}, 0, H_) : v_.leave[s];
      model_.add({"vessel_clock", vessel.name, n}, after >= before + v_.busy(vessel.out, n));
      for (const int a : vessel.out) {
        const std::string name = plant_.arc_name(a);
        const int i = plant_.arcs[a].to;
        const LinearSum& start = turn_(i, n - 1);
        const LinearSum idle = 1 - v_.x(a, n);
        model_.add({"eq8a_docked", name, n}, start >= before - window.max * idle, RowUse::lazy);
        model_.add({"eq8c_not_left", name, n}, start + v_.duration(a, n) <= after + (H_ - window.min) * idle,
                   RowUse::lazy);
        if (window.min > 0) {
          model_.add({"eq5a_arrived", name, n}, start >= window.min * v_.x(a, n), RowUse::lazy);
        }
      }
      before = after;
    }
  }

  // A charging tank is not filled while it charges, so a charge is drawn from the stock before its event.
  void add_stock_rows(int j) {
    model_.block("charging stock");
    const Tank& tank = plant_.tanks[j];
    const double largest = largest_volume(plant_, tank.out.front());
    const double first = std::min(largest, tank.initial_stock());
    model_.add({"first_charge", tank.name}, v_.volume(tank.out, 1) <= first * v_.active(tank.out, 1));
    for (const int n : v_.events()) {
      const LinearSum filled = v_.volume(tank.in, n);
      const double room = n == 1 ? tank.capacity.max - tank.initial_volume : tank.room();
      model_.add({"fill_when_free", tank.name, n}, filled <= room * (1 - v_.active(tank.out, n)),
                 RowUse::lazy);
      if (n == 1) continue;
      model_.add({"charge_from_stock", tank.name, n},
                 v_.volume(tank.out, n) <= v_.V(j, n - 1) - tank.capacity.min);
      model_.add({"fill_into_room", tank.name, n}, filled <= tank.capacity.max - v_.V(j, n - 1),
                 RowUse::lazy);
    }
    if (largest <= 0) return;
    const auto charges_for = [&](double volume) {
      return std::ceil(volume / largest - tolerance::integrality);
    };
    const LinearSum later = sum(Indices(2, N_ + 1), [&](int n) { return v_.active(tank.out, n); });
    const double least_later = charges_for(tank.demand - first);
    if (least_later > 0) model_.add({"least_later_charges", tank.name}, later >= least_later);
    if (charges_for(tank.demand) > least_later) {
      model_.add({"least_charges", tank.name}, later + v_.active(tank.out, 1) >= charges_for(tank.demand));
    }
  }

  // (2a)-(2h) on the excess of a component over the tank's least fraction, which turns the lower limits into
  // bounds. A storage tank that only ever sees one crude needs no rows.
  void add_component(int t, int k) {
    model_.block("components");
    const Tank& tank = plant_.tanks[t];
    const std::string& component = plant_.components[k];
    const Range range = composition_range(plant_, t, k);
    LinearSum before = percent * tank.initial_volume * (tank.initial_composition[k] - range.min);
    const bool constant = holds_one_crude(plant_, t, k);
    const auto excess_in = [&](const std::string& label, const std::string& where, int n,
                               const LinearSum& whole) {
      const Var excess = model_.continuous({label, component, where, n});
      model_.add({"eq2_most_" + label, component, where, n},
                 excess <= percent * (range.max - range.min) * whole);
      return excess;
    };
    for (const int n : v_.events()) {
      for (const int a : tank.out) v_.Bk(a, n, k) = range.min * v_.B(a, n);
      if (constant) continue;
      LinearSum leaving;
      if (t < plant_.storage_count) {
        for (const int a : tank.out) {
          const Var excess = excess_in("stream_excess", plant_.arc_name(a), n, v_.B(a, n));
          v_.Bk(a, n, k) += excess / percent;
          leaving += excess;
        }
      } else {  // at most one of its arcs is active, and only an active arc's stream is read
        leaving = excess_in("stream_excess", tank.name, n, v_.volume(tank.out, n));
        for (const int a : tank.out) v_.Bk(a, n, k) += leaving / percent;
      }
      const Var after = excess_in("excess", tank.name, n, v_.V(t, n));
      const LinearSum entering = sum(tank.in, [&](int a) { return v_.Bk(a, n, k) - range.min * v_.B(a, n); });
      model_.add({"eq2_balance", component, tank.name, n}, after == before + percent * entering - leaving);
      before = after;
    }
  }

  // A unit's first charge starts at time 0, so it can take event 1, which leaves the least stock to pay for.
  // One charge costs less than two in a row from the same tank.
  void add_dominance(const Unit& unit) {
    model_.dominance_block("earliest charges");
    model_.add({"first_charge_at_once", unit.name}, v_.active(unit.in, 1) >= 1);
    for (const int a : unit.in) {
      if (!charges_merge(plant_, plant_.arcs[a].from)) continue;
      for (const int n : Indices(2, N_ + 1)) {
        LinearSum others;  // the charges from other tanks between events m and n
        for (int m = n - 1; m >= 1; --m) {
          model_.add({"no_repeat", plant_.arc_name(a), m, n}, v_.x(a, m) + v_.x(a, n) <= 1 + others,
                     RowUse::lazy);
          others += v_.active(unit.in, m) - v_.x(a, m);
        }
      }
    }
  }

  ModelBuilder& model_;
  const Plant& plant_;
  Variables v_;
  double H_;
  int N_;
  // Clocks, each read after an event from 0 to N.
  Grid<2, LinearSum> fed_;         // by unit
  Grid<2, LinearSum> turn_;        // by storage tank
  Grid<2, LinearSum> free_from_;   // by charging tank
  Grid<2, LinearSum> free_until_;  // by charging tank
};

}  // namespace

Variables build_tight(ModelBuilder& model, const Plant& plant) { return Tight(model, plant).build(); }

}  // namespace bough::crude
