// The model of Jia and Ierapetritou (2004), section 3.1, with the repairs listed in docs/crude.md.
#include "bough/formulations/common/event_order.hpp"
#include "bough/formulations/crude/variables.hpp"

namespace bough::crude {
namespace {

// Ts and Tf of each arc at each event.
std::vector<EventChain> make_times(ModelBuilder& model, const Plant& plant, Variables& v) {
  std::vector<EventChain> arcs;
  for (const int a : indices_of(plant.arcs)) {
    EventChain arc{plant.arc_name(a), {}};
    for (const int n : v.events()) {
      const Var Ts = model.continuous({"Ts", arc.name, n}, 0, plant.horizon);
      const Var Tf = model.continuous({"Tf", arc.name, n}, 0, plant.horizon);
      v.Ts(a, n) = {Ts};
      v.duration(a, n) = Tf - Ts;
      arc.events.push_back({v.x(a, n), Ts, Tf});
    }
    arcs.push_back(std::move(arc));
  }
  return arcs;
}

void add_durations(ModelBuilder& model, const Plant& plant, const Variables& v) {
  model.block("durations");
  for (const int a : indices_of(plant.arcs)) {
    if (plant.arcs[a].stage == Stage::charge) continue;
    for (const int n : v.events()) {
      model.add({"eq3ab_rate", plant.arc_name(a), n}, v.B(a, n) == plant.transfer_rate * v.duration(a, n));
    }
  }
  // (7j) is left out: (7h) and (7i) imply it for active charges, and on idle ones it cuts off good schedules.
  for (const Unit& unit : plant.units) {
    model.add({"eq7h_never_idle", unit.name},
              sum(v.events(), [&](int n) { return v.busy(unit.in, n); }) == plant.horizon);
  }
}

// (5c)-(5e), (6a)-(6f), (7a)-(7g) and (7i), and the same among one vessel's arcs.
void add_sequence(ModelBuilder& model, const Plant& plant, const std::vector<EventChain>& arcs) {
  model.block("sequence");
  for (const int a : indices_of(arcs)) {
    add_succession(model, "eq5_7_same_arc", arcs[a]);
    for (const int b : indices_of(arcs)) {
      if (b != a && plant.conflict(a, b)) {
        add_precedence(model, "eq5_7_order", arcs[b], arcs[a], plant.horizon);
      }
    }
  }
}

// Replaces (5a), (5f) and (8a)-(8d), which let two vessels unload at once into different tanks.
void add_berth(ModelBuilder& model, const Plant& plant, const Variables& v,
               const std::vector<EventChain>& arcs) {
  model.block("berth");
  for (const int s : indices_of(plant.vessels)) {
    const Vessel& vessel = plant.vessels[s];
    model.add({"least_stay", vessel.name}, v.leave[s] - v.dock[s] >= vessel.volume / plant.transfer_rate);
    if (s > 0) model.add({"eq5f_one_berth", vessel.name}, v.dock[s] >= v.leave[s - 1]);
    for (const int a : vessel.out) {
      for (const int n : v.events()) {
        const Occurrence& unloading = arcs[a].events[n - 1];
        const LinearSum off = plant.horizon * (1 - unloading.active);
        model.add({"eq8a_docked", arcs[a].name, n}, unloading.start >= v.dock[s] - off);
        model.add({"eq8c_not_left", arcs[a].name, n}, unloading.end <= v.leave[s] + off);
      }
    }
  }
}

// A storage tank that receives and delivers at one event: (6g), and R1, without which it may overflow before
// the transfer starts.
void add_passage(ModelBuilder& model, const Plant& plant, const Variables& v,
                 const std::vector<EventChain>& arcs) {
  for (const int i : plant.storage_tanks()) {
    const Tank& tank = plant.tanks[i];
    for (const int u : tank.in) {
      for (const int a : tank.out) {
        for (const int n : v.events()) {
          const LinearSum delay = arcs[a].events[n - 1].start - arcs[u].events[n - 1].start;
          const LinearSum off = plant.horizon * (2 - v.x(a, n) - v.x(u, n));
          model.block("sequence");
          model.add({"eq6g_receive_first", arcs[u].name, arcs[a].name, n}, delay + off >= 0);
          if (!plant.continuous_levels) continue;
          model.block("levels between events");
          model.add({"r1_peak", arcs[u].name, arcs[a].name, n},
                    delay - off <= (tank.capacity.max - v.V(i, n - 1)) / plant.transfer_rate);
        }
      }
    }
  }
}

// (2a)-(2d) for a storage tank and (2e)-(2h) for a charging tank.
void add_component(ModelBuilder& model, const Plant& plant, Variables& v, int t, int k) {
  const Tank& tank = plant.tanks[t];
  const std::string& component = plant.components[k];
  const Range range = composition_range(plant, t, k);
  const auto within = [&](const std::string& label, const std::string& where, int n, const LinearSum& whole) {
    const Var part = model.continuous({label, component, where, n});
    model.add({"eq2_least_" + label, component, where, n}, part >= percent * range.min * whole);
    model.add({"eq2_most_" + label, component, where, n}, part <= percent * range.max * whole);
    return part / percent;
  };
  LinearSum before = tank.initial_volume * tank.initial_composition[k];
  for (const int n : v.events()) {
    for (const int a : tank.out) v.Bk(a, n, k) = within("Bk", plant.arc_name(a), n, v.B(a, n));
    const LinearSum after = within("Vk", tank.name, n, v.V(t, n));
    const auto stream = [&](int a) { return v.Bk(a, n, k); };
    model.add({"eq2_balance", component, tank.name, n},
              percent * after == percent * (before + sum(tank.in, stream) - sum(tank.out, stream)));
    before = after;
  }
}

}  // namespace

Variables build_paper(ModelBuilder& model, const Plant& plant) {
  Variables v = make_variables(model, plant);
  const std::vector<EventChain> arcs = make_times(model, plant, v);
  add_links(model, plant, v);
  add_durations(model, plant, v);
  add_allocation(model, plant, v);
  add_balances(model, plant, v);
  add_sequence(model, plant, arcs);
  add_berth(model, plant, v, arcs);
  add_passage(model, plant, v, arcs);
  add_troughs(model, plant, v, RowUse::always);
  model.block("components");
  for (const int t : indices_of(plant.tanks)) {
    for (const int k : indices_of(plant.components)) add_component(model, plant, v, t, k);
  }
  set_cost(model, plant, v);
  return v;
}

}  // namespace bough::crude
