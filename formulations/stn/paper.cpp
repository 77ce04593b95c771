// Models M and M* of Maravelias and Grossmann (2003), sections 4.2 and 5. Ts, D, BI, BO, RI and RO are
// substituted out, so eq. 28 and 30 repeat 23 and 24. docs/stn.md explains each departure from the print.
#include <utility>

#include "bough/formulations/stn/variables.hpp"

namespace bough::stn {
namespace {

class PaperModel {
 public:
  PaperModel(const Plant& plant, int points)
      : plant_(plant), H_(plant.horizon), v_(model_, plant, points), Tf_(count_of(plant.tasks), points) {}

  BuiltModel build() && {
    add_columns();
    add_time_order(model_, v_, RowUse::always);
    add_assignment();
    for (const int i : indices_of(plant_.tasks)) add_finish_times(i);
    for (const int i : indices_of(plant_.tasks)) add_batch_sizes(i);
    add_tanks(model_, plant_, v_);
    for (const int s : indices_of(plant_.states)) add_stock(model_, plant_, v_, s, plant_.states[s].capacity);
    add_utilities();
    if (plant_.tightening) add_tightening();
    add_changeover_times();
    const LinearSum changeover_cost =
        sum(plant_.units, [&](const Unit& unit) { return add_changeover_costs(unit); });
    add_demands_and_objective(model_, plant_, v_, changeover_cost);
    declare_structure(model_, plant_, v_);
    return {std::move(model_).build(), std::move(v_)};
  }

 private:
  const std::string& name(int i) const { return plant_.tasks[i].label; }
  LinearSum at_start(Affine f, int i, int n) const {
    return f.fixed * v_.Ws(i, n) + f.per_amount * v_.Bs(i, n);
  }
  LinearSum at_release(Affine f, int i, int n) const {
    return f.fixed * v_.Wf(i, n) + f.per_amount * v_.Bf(i, n);
  }
  LinearSum D(int i, int n) const { return at_start(plant_.tasks[i].duration, i, n); }  // eq. 15

  // Eq. 13 and 14: nothing is released at the first point or starts at the last.
  void add_columns() {
    for (const int i : indices_of(plant_.tasks)) {
      for (const int n : v_.points()) Tf_(i, n) = model_.continuous({"Tf", name(i), n + 1});
      for (const int n : v_.intervals()) {
        add_start(model_, plant_, v_, i, n);
        add_release(model_, plant_, v_, i, n + 1);
        const Var Bs = model_.continuous({"Bs", name(i), n + 1});
        const Var Bf = model_.continuous({"Bf", name(i), n + 2});
        model_.declare_link(v_.Ws(i, n), Bs);
        model_.declare_link(v_.Wf(i, n + 1), Bf);
        v_.Bs(i, n) = Bs;
        v_.Bf(i, n + 1) = Bf;
      }
    }
  }

  void add_assignment() {
    model_.block("assignment");
    for (const int j : indices_of(plant_.units)) {
      const std::string& unit = plant_.unit_names[j];
      LinearSum running;
      for (const int n : v_.points()) {
        const LinearSum starts = starts_on(plant_.units[j], v_, n);
        const LinearSum releases = releases_on(plant_.units[j], v_, n);
        running += starts - releases;
        model_.add({"eq4_one_start", unit, n + 1}, starts <= 1);
        model_.add({"eq5_one_finish", unit, n + 1}, releases <= 1);
        model_.add({"eq12_one_running", unit, n + 1}, running <= 1);
      }
    }
    for (const int i : indices_of(plant_.tasks)) {
      model_.add({"eq6_all_finish", name(i)},
                 sum(v_.points(), [&](int n) { return v_.Ws(i, n) - v_.Wf(i, n); }) == 0);
    }
  }

  // On a unit with changeover times Tf is when the unit is emptied (section 5.1, which says 17 for 16).
  void add_finish_times(int i) {
    model_.block("finish times");
    const Task& task = plant_.tasks[i];
    const bool until_emptied = plant_.units[task.unit].has_changeover_times();
    for (const int n : v_.points()) {
      const Var Tf = Tf_(i, n);
      const Var before = n > 0 ? Tf_(i, n - 1) : Var{};
      const LinearSum unless_started = H_ * (1 - v_.Ws(i, n));
      const LinearSum unless_released = H_ * (1 - v_.Wf(i, n));
      if (task.zero_wait || !until_emptied) {
        model_.add({"eq16_finish_by", name(i), n + 1}, Tf <= v_.T[n] + D(i, n) + unless_started);
      }
      model_.add({"eq17_finish_after", name(i), n + 1}, Tf >= v_.T[n] + D(i, n) - unless_started);
      model_.add({"eq18_finish_stays", name(i), n + 1}, Tf - before <= H_ * v_.Ws(i, n));
      model_.add({"eq19_finish_steps", name(i), n + 1}, Tf - before >= D(i, n));
      if (n == 0) continue;
      model_.add({"eq21_release_after", name(i), n + 1}, before <= v_.T[n] + unless_released);
      if (task.zero_wait || until_emptied) {
        model_.add({"eq22_release_at", name(i), n + 1}, before >= v_.T[n] - unless_released);
      }
    }
  }

  void add_size_range(const std::string& equation, int i, int n, const LinearSum& size,
                      const LinearSum& active) {
    const Range batch = plant_.tasks[i].batch;
    if (batch.min > 0) model_.add({equation + "_min", name(i), n + 1}, size >= batch.min * active);
    model_.add({equation + "_max", name(i), n + 1}, size <= batch.max * active);
  }

  void add_batch_sizes(int i) {
    model_.block("batch sizes");
    LinearSum Wp;  // counts the starts before n; the printed eq. 25 includes n
    Var before;
    for (const int n : Indices(1, v_.N)) {
      Wp += v_.Ws(i, n - 1) - v_.Wf(i, n);
      const Var Bp = model_.continuous({"Bp", name(i), n + 1});
      add_size_range("eq23_start", i, n - 1, v_.Bs(i, n - 1), v_.Ws(i, n - 1));
      add_size_range("eq24_finish", i, n, v_.Bf(i, n), v_.Wf(i, n));
      add_size_range("eq25_running", i, n, Bp, Wp);
      model_.add({"eq26_same_size", name(i), n + 1}, v_.Bs(i, n - 1) + before == Bp + v_.Bf(i, n));
      before = Bp;
    }
  }

  // Eq. 9, 10, 31 and 32. A release frees its utilities at n, where the printed eq. 9 has n - 1.
  void add_utilities() {
    model_.block("utilities");
    for (const int r : indices_of(plant_.utilities)) {
      const Utility& utility = plant_.utilities[r];
      Var before;
      for (const int n : v_.points()) {
        const Var R = model_.continuous({"R", plant_.utility_names[r], n + 1}, 0, utility.limit);
        const LinearSum change = sum(utility.draws, [&](const Draw& draw) {
          return at_start(draw.rate, draw.task, n) - at_release(draw.rate, draw.task, n);
        });
        model_.add({"eq9_utility", plant_.utility_names[r], n + 1}, R == before + change);
        before = R;
      }
    }
  }

  void add_tightening() {
    model_.block("tightening");
    const Var end = v_.T[v_.last()];
    for (const int j : indices_of(plant_.units)) {
      const std::vector<int>& tasks = plant_.units[j].tasks;
      LinearSum ahead;
      for (int n = v_.last() - 1; n >= 0; --n) {
        ahead += sum(tasks, [&](int i) { return D(i, n); });
        // At the first point eq. 35 is eq. 34.
        model_.add({n == 0 ? "eq34_workload" : "eq35_work_ahead", plant_.unit_names[j], n + 1},
                   ahead <= end - v_.T[n]);
      }
      LinearSum done;
      for (const int n : Indices(1, v_.N)) {
        done += sum(tasks, [&](int i) { return at_release(plant_.tasks[i].duration, i, n); });
        model_.add({"eq36_work_done", plant_.unit_names[j], n + 1}, done <= v_.T[n]);
      }
    }
  }

  // The printed eq. 37 has no switch, and so holds whether or not the second task starts.
  void add_changeover_times() {
    model_.block("changeover times");
    for (const Unit& unit : plant_.units) {
      for (const Changeover& change : unit.changeovers) {
        if (change.time == 0) continue;
        for (const int n : Indices(1, v_.last())) {
          const Var Ws = v_.Ws(change.to, n);
          model_.add({"eq37_changeover", name(change.from), name(change.to), n + 1},
                     v_.T[n] >= Tf_(change.from, n - 1) + change.time * Ws - H_ * (1 - Ws));
        }
      }
    }
  }

  // The printed eq. 38 misses a changeover across a spare point, so X remembers the latest task started.
  LinearSum add_changeover_costs(const Unit& unit) {
    model_.block("changeover costs");
    LinearSum cost;
    std::vector<Var> X;
    int remembered = -1;
    for (const Changeover& change : unit.changeovers) {
      if (change.cost == 0) continue;
      if (std::exchange(remembered, change.from) != change.from) X = add_latest_task(unit, change.from);
      for (const int n : Indices(1, v_.last())) {
        const Var Y = model_.continuous({"Y", name(change.from), name(change.to), n + 1}, 0, 1);
        model_.add({"eq38_changeover", name(change.from), name(change.to), n + 1},
                   Y >= X[n - 1] + v_.Ws(change.to, n) - 1);
        cost += change.cost * Y;
      }
    }
    return cost;
  }

  std::vector<Var> add_latest_task(const Unit& unit, int i) {
    std::vector<Var> X;
    for (const int n : v_.intervals()) {
      X.push_back(model_.continuous({"X", name(i), n + 1}, 0, 1));
      model_.add({"eq38_latest", name(i), n + 1}, X[n] >= v_.Ws(i, n));
      if (n > 0) model_.add({"eq38_still_latest", name(i), n + 1}, X[n] >= X[n - 1] - starts_on(unit, v_, n));
    }
    return X;
  }

  const Plant& plant_;
  const double H_;
  ModelBuilder model_{"stn"};
  Variables v_;
  Grid<2> Tf_;
};

}  // namespace

BuiltModel build_paper(const Plant& plant, int points) { return PaperModel(plant, points).build(); }

}  // namespace bough::stn
