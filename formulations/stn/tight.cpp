// Our model of the same schedules on the same points. A batch is an arc from its start to its release, and a
// unit is a path of such arcs. docs/stn.md argues why it has the optimum of the paper's model.
#include <algorithm>
#include <cmath>
#include <utility>

#include "bough/formulations/stn/bound_totals.hpp"
#include "bough/formulations/stn/plant_windows.hpp"
#include "bough/formulations/stn/variables_schedule.hpp"
#include "bough/solver/search/large_model.hpp"

namespace bough::stn {
namespace {

// A batch between two given points. Each size is a mix of the smallest and the largest, so these two shares
// stand for the pair (W, B) and need no row to link them.
struct BatchArc {
  int start;
  int release;
  Var smallest;
  Var largest;
  Range sizes;

  LinearSum of(Affine f) const { return f.at(sizes.min) * smallest + f.at(sizes.max) * largest; }
  LinearSum active() const { return smallest + largest; }
  LinearSum size() const { return of({0, 1}); }
};

// Time that a unit needs between two points, for a batch or a changeover.
struct Load {
  int from;
  int to;
  LinearSum time;
};

class TightModel {
 public:
  TightModel(const Plant& plant, int points)
      : plant_(plant),
        windows_(find_windows(plant, points)),
        v_(model_, plant, points),
        arcs_(plant.tasks.size()),
        loads_(plant.units.size()) {}

  BuiltModel build() && {
    for (const int i : indices_of(plant_.tasks)) add_batches(i);
    for (const int j : indices_of(plant_.units)) {
      if (plant_.units[j].changeovers.empty()) {
        add_path(j);
      } else {
        add_path_with_changeovers(j);
        add_distant_changeovers(j);
      }
      add_clock(j);
      add_heads_and_tails(j);
    }
    add_time_order(model_, v_, RowUse::lazy);
    add_tanks(model_, plant_, v_);
    for (const int s : indices_of(plant_.states)) add_state(s);
    for (const int r : indices_of(plant_.utilities)) add_utility(r);
    // These dense rows lower the bound where a tree gets nowhere, and only slow a small tree down.
    if (plant_.usual_entries_on(v_.N) >= entries_of_a_large_model) {
      add_utility_totals(model_, plant_, windows_, totals(), v_.T[v_.last()]);
    }
    add_demands_and_objective(model_, plant_, v_, changeover_cost_);
    add_least_batches();

    for (const int i : indices_of(plant_.tasks)) add_suppliers(i);
    add_normal_form(model_, plant_, v_);
    declare_structure(model_, plant_, v_);
    return {std::move(model_).build(), std::move(v_)};
  }

 private:
  const std::string& name(int i) const { return plant_.tasks[i].label; }

  // The sum of f over the batches of task i that hold the unit in interval n.
  LinearSum running(int i, int n, Affine f = {1, 0}) const {
    return sum(arcs_[i],
               [&](const BatchArc& arc) { return arc.start <= n && n < arc.release ? arc.of(f) : 0; });
  }

  Totals totals() const {
    Totals totals;
    for (const int i : indices_of(plant_.tasks)) {
      totals.batches.push_back(sum(v_.intervals(), [&](int n) { return v_.Ws(i, n); }));
      totals.amount.push_back(sum(v_.intervals(), [&](int n) { return v_.Bs(i, n); }));
    }
    return totals;
  }

  void add_batches(int i) {
    const Task& task = plant_.tasks[i];
    const TaskWindow& window = windows_.tasks[i];
    std::vector<LinearSum> leaving(v_.N);
    std::vector<LinearSum> arriving(v_.N);
    for (const int n : Indices(window.first_start, window.last_release)) {
      for (const int m : Indices(n + 1, window.last_release + 1)) {
        BatchArc arc{n,
                     m,
                     {},
                     model_.continuous({"largest", name(i), n + 1, m + 1}, 0, 1),
                     {task.batch.min, window.largest[n]}};
        if (arc.sizes.min < arc.sizes.max) {
          arc.smallest = model_.continuous({"smallest", name(i), n + 1, m + 1}, 0, 1);
        }
        leaving[n] += arc.active();
        arriving[m] += arc.active();
        v_.Bs(i, n) += arc.size();
        v_.Bf(i, m) += arc.size();
        loads_[task.unit].push_back({n, m, arc.of(task.duration)});
        arcs_[i].push_back(arc);
      }
    }
    model_.block("batches");
    for (const int n : Indices(window.first_start, window.last_release)) {
      add_start(model_, plant_, v_, i, n);
      add_release(model_, plant_, v_, i, n + 1);
      model_.add({"start", name(i), n + 1}, v_.Ws(i, n) == leaving[n]);
      model_.add({"release", name(i), n + 2}, v_.Wf(i, n + 1) == arriving[n + 1]);
    }
  }

  // Eq. 4, 5 and 12 as a flow of one unit through the points.
  void add_path(int j) {
    model_.block("unit paths");
    const Unit& unit = plant_.units[j];
    LinearSum before = 1;
    for (const int n : v_.intervals()) {
      const Var idle = model_.continuous({"idle", plant_.unit_names[j], n + 1}, 0, 1);
      model_.add({"path", plant_.unit_names[j], n + 1},
                 before + releases_on(unit, v_, n) == starts_on(unit, v_, n) + idle);
      before = idle;
    }
  }

  // The same, where an arc leads from each release to the next start. One with a changeover time spans at
  // least one interval.
  void add_path_with_changeovers(int j) {
    model_.block("changeover paths");
    const Unit& unit = plant_.units[j];
    Grid<2, LinearSum> leaving(count_of(unit.tasks), v_.N);
    LinearSum first_batches;
    for (const int to : unit.tasks) {
      for (const int n : v_.intervals()) {
        if (!v_.Ws(to, n)) continue;
        const Var first = model_.continuous({"first", name(to), n + 1}, 0, 1);
        first_batches += first;
        loads_[j].push_back({0, n, earliest(to, n) * first});
        LinearSum arriving = first;
        for (const int k : indices_of(unit.tasks)) {
          const Changeover change = unit.changeover(unit.tasks[k], to);
          for (const int m : Indices(change.time > 0 ? n : n + 1)) {
            if (!v_.Wf(change.from, m)) continue;
            const Var Y = model_.continuous({"Y", name(change.from), m + 1, name(to), n + 1}, 0, 1);
            leaving(k, m) += Y;
            arriving += Y;
            changeover_cost_ += change.cost * Y;
            if (change.time > 0) loads_[j].push_back({m, n, change.time * Y});
          }
        }
        model_.add({"reached", name(to), n + 1}, arriving == v_.Ws(to, n));
      }
    }
    model_.add({"one_first", plant_.unit_names[j]}, first_batches <= 1);
    for (const int k : indices_of(unit.tasks)) {
      for (const int m : v_.intervals()) {
        if (leaving(k, m).terms().empty()) continue;
        model_.add({"left", name(unit.tasks[k]), m + 1}, leaving(k, m) <= v_.Wf(unit.tasks[k], m));
      }
    }
  }

  // The earliest time of point n if task i starts there. Eq. 37 counts a changeover from time 0 even from a
  // task that has not run.
  double earliest(int i, int n) const {
    if (n == 0) return 0;
    double time = windows_.tasks[i].head;
    for (const Changeover& change : plant_.units[plant_.tasks[i].unit].changeovers) {
      if (change.to == i) time = std::max(time, change.time);
    }
    return time;
  }

  // Eq. 37 also binds across other batches. That matters only for a changeover that is longer than a detour.
  void add_distant_changeovers(int j) {
    const Unit& unit = plant_.units[j];
    for (const Changeover& change : unit.changeovers) {
      const bool detour = std::ranges::any_of(unit.tasks, [&](int k) {
        return unit.changeover(change.from, k).time + plant_.tasks[k].shortest() +
                   unit.changeover(k, change.to).time <
               change.time;
      });
      if (!detour) continue;
      for (const int n : v_.intervals()) {
        for (const int m : Indices(n + 1)) {
          const Var Wf = v_.Wf(change.from, m);
          const Var Ws = v_.Ws(change.to, n);
          if (!Wf || !Ws) continue;
          model_.add({"eq37_changeover", name(change.from), m + 1, name(change.to), n + 1},
                     v_.T[n] - v_.T[m] >= change.time * (Wf + Ws - 1), RowUse::lazy);
        }
      }
    }
  }

  // Replaces eq. 16 to 22 and 34 to 36. In each interval the unit works or waits; `due` is the work begun
  // and not yet done, and `done` is the work done and not yet released.
  void add_clock(int j) {
    model_.block("unit clocks");

    const std::string& unit = plant_.unit_names[j];
    std::vector<LinearSum> begun(v_.N);
    std::vector<LinearSum> ended(v_.N);
    for (const Load& load : loads_[j]) {
      begun[load.from] += load.time;
      ended[load.to] += load.time;
    }
    Var due;
    Var done;

    for (const int n : v_.intervals()) {
      const bool final = n + 1 == v_.last();
      const Var wait = model_.continuous({"wait", unit, n + 1}, 0, plant_.horizon);
      const Var next_due = final ? Var{} : model_.continuous({"due", unit, n + 2}, 0, plant_.horizon);
      const Var next_done = final ? Var{} : model_.continuous({"done", unit, n + 2}, 0, plant_.horizon);
      const LinearSum work = v_.T[n + 1] - v_.T[n] - wait;
      model_.add({"work_due", unit, n + 1}, next_due == due + begun[n] - work);
      if (!final) model_.add({"work_done", unit, n + 1}, next_done == done + work - ended[n + 1]);
      due = next_due;
      done = next_done;
      const LinearSum hurried =
          sum(plant_.units[j].tasks, [&](int i) { return plant_.tasks[i].zero_wait ? running(i, n) : 0; });
      if (!hurried.terms().empty()) {
        model_.add({"zero_wait", unit, n + 1}, wait <= plant_.horizon * (1 - hurried), RowUse::lazy);
      }
    }
  }

  void add_heads_and_tails(int j) {
    model_.block("heads and tails");
    const std::vector<int>& tasks = plant_.units[j].tasks;
    const Var end = v_.T[v_.last()];
    double head = infinity;
    double tail = infinity;
    for (const int i : tasks) {
      if (!windows_.tasks[i].usable()) continue;
      head = std::min(head, windows_.tasks[i].head);
      tail = std::min(tail, windows_.tasks[i].tail);
    }
    if (head == infinity) return;
    for (const int n : Indices(1, v_.last())) {
      const LinearSum heads =
          sum(tasks, [&](int i) { return v_.Ws(i, n) ? earliest(i, n) * v_.Ws(i, n) : 0; });
      const LinearSum tails =
          sum(tasks, [&](int i) { return v_.Wf(i, n) ? windows_.tasks[i].tail * v_.Wf(i, n) : 0; });

      model_.add({"head", plant_.unit_names[j], n + 1}, v_.T[n] >= heads, RowUse::lazy);
      model_.add({"tail", plant_.unit_names[j], n + 1}, end - v_.T[n] >= tails, RowUse::lazy);
    }
    if (head + tail == 0 || head + tail > plant_.horizon) return;
    const LinearSum work = sum(tasks, [&](int i) {
      return sum(arcs_[i], [&](const BatchArc& arc) { return arc.of(plant_.tasks[i].duration); });
    });
    model_.add({"workload", plant_.unit_names[j]}, head + work + tail <= plant_.horizon, RowUse::lazy);
  }

  // Products leave as they are made, unless they are worth more in stock, and a feed only has to last.
  void add_state(int s) {
    const State& state = plant_.states[s];
    const double capacity = windows_.capacity[s];
    if (state.unlimited) return;
    if (state.consumers.empty() && state.sold() && state.end_value <= plant_.revenue(s)) {
      for (const int n : v_.points()) v_.SS(s, n) = n == 0 ? state.initial : produced(state, v_, n);
    } else if (state.sold() || capacity < infinity ||
               (!state.producers.empty() && !state.consumers.empty())) {
      add_stock(model_, plant_, v_, s, capacity);
    } else if (state.producers.empty()) {
      model_.block("mass balances");
      const LinearSum taken = sum(v_.intervals(), [&](int n) { return consumed(state, v_, n); });
      model_.add({"feed", plant_.state_names[s]}, taken <= state.initial, RowUse::lazy);
      v_.left[s] = state.initial - taken;
    } else {
      v_.left[s] = state.initial + sum(v_.points(), [&](int n) { return produced(state, v_, n); });
    }
  }

  void add_utility(int r) {
    model_.block("utilities");
    const Utility& utility = plant_.utilities[r];
    for (const int n : v_.intervals()) {
      const LinearSum load =
          sum(utility.draws, [&](const Draw& draw) { return running(draw.task, n, draw.rate); });
      model_.add({"eq10_utility", plant_.utility_names[r], n + 1}, load <= utility.limit, RowUse::lazy);
    }
  }

  // The balances let a fraction of a large batch supply the whole of a small one; these rows do not.
  void add_suppliers(int i) {
    model_.block("suppliers");
    for (const int s : windows_.tasks[i].awaited) {
      const auto released = [&](int n) {
        return sum(plant_.states[s].producers, [&](const Share& maker) { return v_.Wf(maker.task, n); });
      };
      LinearSum supplied;
      for (const int n : v_.intervals()) {
        supplied = plant_.storage(s) > 0 ? supplied + released(n) : released(n);
        if (!v_.Ws(i, n)) continue;
        model_.add({"supplied", name(i), plant_.state_names[s], n + 1}, v_.Ws(i, n) <= supplied,
                   RowUse::lazy);
      }
    }
  }

  // The demands, rounded up to whole batches.
  void add_least_batches() {
    model_.block("least batches");
    for (const int s : indices_of(plant_.states)) {
      double most = 0;
      LinearSum batches;
      for (const Share& maker : plant_.states[s].producers) {
        for (const int n : v_.intervals()) {
          if (!v_.Ws(maker.task, n)) continue;
          most = std::max(most, maker.fraction * windows_.tasks[maker.task].largest[n]);
          batches += v_.Ws(maker.task, n);
        }
      }
      if (most == 0 || windows_.least_made[s] == 0) continue;
      model_.add({"least_batches", plant_.state_names[s]},
                 batches >= std::ceil(windows_.least_made[s] / most - check_tolerance));
    }
  }

  const Plant& plant_;
  const Windows windows_;
  ModelBuilder model_{"stn"};
  Variables v_;
  std::vector<std::vector<BatchArc>> arcs_;  // for each task
  std::vector<std::vector<Load>> loads_;     // for each unit
  LinearSum changeover_cost_;
};

}  // namespace

BuiltModel build_tight(const Plant& plant, int points) { return TightModel(plant, points).build(); }

}  // namespace bough::stn
