// The model of Jia and Ierapetritou (2004), section 3.2, with the repairs listed in docs/lube.md.
#include "bough/formulations/common/event_order.hpp"
#include "bough/formulations/lube/variables.hpp"

namespace bough::lube {
namespace {

// (11e)-(11g) and (20), with one feed amount for each mode.
EventChain add_runs(ModelBuilder& model, const Plant& plant, Variables& v, int k) {
  model.block("runs");
  const Mode& mode = plant.modes[k];
  EventChain runs{plant.mode_name(k), {}};
  for (const int n : v.events()) {
    const Var uv = v.uv(k, n) = make_run(model, plant, k, n);
    const Var F = model.continuous({"F", runs.name, n});
    const Var Ts = model.continuous({"Ts", runs.name, n}, 0, plant.horizon);
    const Var Te = model.continuous({"Te", runs.name, n}, 0, plant.horizon);
    model.add({"eq11eg_least_feed", runs.name, n}, F >= plant.units[mode.unit].min_run_amount * uv);
    model.add({"eq11eg_most_feed", runs.name, n}, F <= largest_feed(plant, k) * uv);
    model.add({"eq20_least_rate", runs.name, n}, F >= mode.feed_rate.min * (Te - Ts));
    model.add({"eq20_most_rate", runs.name, n}, F <= mode.feed_rate.max * (Te - Ts));
    model.add({"most_time", runs.name, n}, Te - Ts <= plant.horizon * uv);
    model.declare_link(uv, F);
    v.F(k, n) = F;
    v.Ts(k, n) = Ts;
    v.Te(k, n) = Te;
    runs.events.push_back({uv, Ts, Te});
  }
  return runs;
}

// (9) and (11a)-(11d). The paper tests only the trough; the peak must fit too.
void add_levels(ModelBuilder& model, const Plant& plant, const Variables& v, Holding& holding) {
  model.block("tank levels");
  const Tank& tank = plant.tanks[holding.tank];
  const Material& material = plant.materials[holding.material];
  for (const int n : Indices(1, v.N + 2)) holding.y[n] = make_reservation(model, plant, holding, n);
  LinearSum before = tank.initial(holding.material);
  for (const int n : v.events()) {
    if (!material.makers.empty()) holding.in[n] = model.continuous({"in", holding.name, n});
    if (!material.consumers.empty()) holding.out[n] = model.continuous({"out", holding.name, n});
    const Var b = model.continuous({"b", holding.name, n}, 0, tank.capacity.max);
    const LinearSum trough = before - holding.out[n];
    model.add({"eq9_balance", holding.name, n}, b == trough + holding.in[n]);
    if (holding.out[n]) model.add({"eq9_trough", holding.name, n}, trough >= 0);
    model.add({"eq11_peak", holding.name, n}, before + holding.in[n] <= tank.capacity.max * holding.y[n]);
    add_minimum_level(model, plant, holding, n, b, trough, RowUse::always);
    model.declare_link(holding.y[n + 1], b);
    before = b;
  }
  model.add({"eq11_peak", holding.name, v.N + 1}, before <= tank.capacity.max * holding.y[v.N + 1]);
}

// (15)-(19).
void add_sequence(ModelBuilder& model, const Plant& plant, const std::vector<EventChain>& modes) {
  model.block("sequence");
  for (const int c : indices_of(modes)) {
    add_succession(model, "eq15_same_mode", modes[c]);
    for (const int a : indices_of(modes)) {
      if (a != c && waits_for(plant, c, a)) {
        add_precedence(model, "eq16_19_order", modes[a], modes[c], plant.horizon);
      }
    }
  }
}

// With a clock for each mode, the relaxation could run a unit's modes side by side. This row gives it the
// strength of one clock for each unit.
void add_workloads(ModelBuilder& model, const Plant& plant, const Variables& v) {
  model.block("sequence");
  for (const Unit& unit : plant.units) {
    LinearSum busy;
    for (const int n : v.events()) busy += sum(unit.modes, [&](int k) { return v.Te(k, n) - v.Ts(k, n); });
    model.add({"workload", unit.name}, busy <= plant.horizon);
  }
}

}  // namespace

Variables build_paper(ModelBuilder& model, const Plant& plant) {
  Variables v = lay_out(plant);
  std::vector<EventChain> modes;
  for (const int k : indices_of(plant.modes)) modes.push_back(add_runs(model, plant, v, k));
  for (Holding& holding : v.holdings) add_levels(model, plant, v, holding);
  add_flows(model, plant, v);
  add_allocation(model, plant, v);
  add_switches(model, plant, v, RowUse::always);
  add_sequence(model, plant, modes);
  add_workloads(model, plant, v);
  add_sales(model, plant, v);
  return v;
}

}  // namespace bough::lube
