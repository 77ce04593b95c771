// The model of Cafaro and Cerda (2004), section 3. Rows carry the paper's equation numbers, and runs count
// from 1 in their labels. Each repair is stated beside the equation that it changes.
#include "bough/formulations/pipeline/variables.hpp"

namespace bough::pipeline {
namespace {

class Paper {
 public:
  explicit Paper(const Plant& plant)
      : plant_(plant),
        model_("pipeline"),
        roles_(model_),
        v_(plant),
        A_(plant.runs, plant.products.size()),
        WIF_(plant.slugs.size()),
        F_(plant.slugs.size() + 1, plant.runs),
        W_(plant.slugs.size(), plant.runs),
        T_(plant.slugs.size(), plant.runs),
        D_(plant.slugs.size(), plant.depots.size(), plant.runs) {}

  PipelineModel build() && {
    for (const int i : Indices(plant_.old_slugs())) WIF_[i] = plant_.fill[i].interface;
    for (const int k : Indices(plant_.runs)) add_run(k);
    for (const int k : Indices(plant_.runs)) add_sequence(k);
    for (const int k : Indices(plant_.runs)) add_peaks(k);
    for (const int k : Indices(plant_.runs)) add_line(k);
    for (const int k : Indices(plant_.runs)) add_refinery(k);
    add_final_refinery_stock();
    for (const int t : indices_of(plant_.tanks)) add_depot(t);
    declare_products(model_, plant_, v_, roles_);
    model_.minimise(cost_ + pumping_cost(plant_, v_) + plant_.fill_cost());  // (40)
    return {std::move(model_).build(), std::move(v_)};
  }

 private:
  LinearSum L(int k) const { return v_.C[k] - v_.S[k]; }
  LinearSum end_before(int k) const { return k == 0 ? Var{} : v_.C[k - 1]; }
  LinearSum used(int k) const {
    return sum(indices_of(plant_.products), [&](int p) { return v_.y(k, p); });
  }
  // y of the slug ahead of run k's, which for the first run is an old one.
  LinearSum y_ahead(int k, int p) const {
    return k > 0 ? LinearSum(v_.y(k - 1, p)) : LinearSum(p == plant_.fill.back().product ? 1 : 0);
  }
  // F and W when run k starts; (39) for the first run.
  LinearSum F_before(int i, int k) const {
    return k > 0 ? LinearSum(F_(i, k - 1)) : LinearSum(i < plant_.old_slugs() ? plant_.fill[i].front : 0);
  }
  LinearSum W_before(int i, int k) const {
    return k > 0 ? LinearSum(W_(i, k - 1)) : LinearSum(plant_.fill[i].volume);
  }
  // What is left of a slug's interface after run k.
  LinearSum R(int i, int k) const {
    return WIF_[i] - sum(Indices(k + 1), [&](int earlier) { return T_(i, earlier); });
  }
  LinearSum injected(int p, int runs) const {
    return sum(Indices(runs), [&](int k) { return A_(k, p); });
  }

  Var threshold(std::string_view symbol, std::string_view boundary, Threshold threshold) {
    threshold.var = model_.binary({symbol, threshold.run + 1, boundary}, {roles_.timing, -1, threshold.run});
    v_.thresholds.push_back(threshold);
    return threshold.var;
  }

  void add_run(int k) {
    model_.block("runs");
    v_.S[k] = model_.continuous({"S", k + 1}, 0, plant_.horizon);  // (2)
    v_.C[k] = model_.continuous({"C", k + 1}, 0, plant_.horizon);
    v_.Q[k] = model_.continuous({"Q", k + 1});
    for (const int p : indices_of(plant_.products)) {
      const std::string& name = plant_.products[p];
      v_.y(k, p) = model_.binary({"y", k + 1, name}, {roles_.product, -1, k, p});
      A_(k, p) = model_.continuous({"A", k + 1, name});
      model_.add({"eq30_injected_product", k + 1, name}, A_(k, p) <= plant_.largest_slug() * v_.y(k, p));
    }
    model_.add({"eq21_one_product", k + 1}, used(k) <= 1);
    model_.add({"eq31_injected_volume", k + 1},
               sum(indices_of(plant_.products), [&](int p) { return A_(k, p); }) == v_.Q[k]);
    model_.add({"eq3_min_rate", k + 1}, v_.Q[k] >= plant_.rate.min * L(k));
    model_.add({"eq3_max_rate", k + 1}, v_.Q[k] <= plant_.rate.max * L(k));
    model_.add({"eq4_min_length", k + 1}, L(k) >= plant_.run_length.min * used(k));
    model_.add({"eq4_max_length", k + 1}, L(k) <= plant_.run_length.max * used(k));
    if (k > 0) model_.add({"eq5_empty_last", k + 1}, used(k) <= used(k - 1));
  }

  // (1), (8) and (9) also hold between the last old slug and the first new one.
  void add_sequence(int k) {
    model_.block("sequence");
    model_.add({"eq1_order", k + 1}, v_.S[k] >= end_before(k));
    for (const int a : indices_of(plant_.products)) {
      if (k == 0 && a != plant_.fill.back().product) continue;
      for (const int b : indices_of(plant_.products)) {
        const Interface& interface = plant_.interfaces(a, b);
        const auto label = [&](std::string_view name) {
          return Label(name, k + 1, plant_.products[a], plant_.products[b]);
        };
        const LinearSum both = y_ahead(k, a) + v_.y(k, b) - 1;
        if (interface.forbidden) {
          model_.add(label("eq9_forbidden"), both <= 0);
          continue;
        }
        if (interface.changeover > 0) {
          model_.add(label("eq1_changeover"), v_.S[k] >= end_before(k) + interface.changeover * both);
        }
        if (interface.volume == 0 && interface.cost == 0) continue;
        // WIF as a share of IF. It is bounded above too, or good product could be dumped as interface.
        const Var share = model_.continuous(label("WIF_share"), 0, 1);
        model_.add(label("eq8_interface"), share >= both);
        model_.add(label("eq8_ahead"), share <= y_ahead(k, a));
        model_.add(label("eq8_behind"), share <= v_.y(k, b));
        WIF_[plant_.slug_of(k)] += interface.volume * share;
        cost_ += interface.cost * share;
      }
    }
  }

  void add_peaks(int k) {
    model_.block("peak periods");
    const double MT = plant_.horizon;
    const Var S = v_.S[k];
    const Var C = v_.C[k];
    for (const int n : indices_of(plant_.peaks)) {
      const Peak& peak = plant_.peaks[n];
      const std::string name = "peak" + std::to_string(n + 1);
      const Var u = threshold("u", name, {{}, k, false, peak.start});
      const Var v = threshold("v", name, {{}, k, true, peak.end, false});
      const Var H = model_.continuous({"H", k + 1, name});
      model_.add({"eq6a_starts_before", k + 1, name}, S <= peak.start + MT * u);
      model_.add({"eq6b_ends_after", k + 1, name}, C >= peak.end * (1 - v));
      model_.add({"eq6c_starts_after", k + 1, name}, S >= peak.start * u);
      model_.add({"eq6d_ends_before", k + 1, name}, C <= peak.end + MT * (1 - v));
      model_.add({"eq7a_inside", k + 1, name}, H >= L(k) + MT * (u + v - 2));
      model_.add({"eq7b_ends_inside", k + 1, name}, H >= C - peak.start - MT * (1 - v) - MT * u);
      model_.add({"eq7c_starts_inside", k + 1, name}, H >= peak.end - S - MT * (1 - u) - MT * v);
      model_.add({"eq7d_across", k + 1, name}, H >= peak.end - peak.start - MT * u - MT * v);
      cost_ += peak.cost_per_hour * H;
    }
  }

  // As printed, (14) and (16) never let an interface leave the line. T is the interface drawn off at the
  // last depot, and R, what remains of it, takes the place of WIF.
  void add_line(int k) {
    const int newest = plant_.slug_of(k);
    LinearSum withdrawn;
    for (int i = newest; i >= 0; --i) {
      const std::string& slug = plant_.slugs[i];
      F_(i, k) = model_.continuous({"F", slug, k + 1});
      W_(i, k) = model_.continuous({"W", slug, k + 1});
      T_(i, k) = model_.continuous({"T", slug, k + 1});
      add_deliveries(i, k);
      const LinearSum out = T_(i, k) + sum(indices_of(plant_.depots), [&](int j) { return D_(i, j, k); });
      withdrawn += out;
      model_.block("slug positions");
      model_.add({"eq10_coordinate", slug, k + 1}, F_(i + 1, k) + W_(i, k) == F_(i, k));
      model_.add({"eq16_interface_stays", slug, k + 1}, W_(i, k) >= R(i, k));
      model_.add({"interface_left", slug, k + 1}, R(i, k) >= 0);
      if (i == newest) {
        model_.add({"eq11_new_slug", k + 1}, v_.Q[k] == W_(i, k) + out);
        continue;
      }
      model_.add({"eq12_slug_volume", slug, k + 1}, W_(i, k) == W_before(i, k) - out);
      model_.add({"eq18_front_advances", slug, k + 1}, F_(i, k) >= F_before(i, k));
      model_.add({"eq19_tail_advances", slug, k + 1}, F_(i, k) - W_(i, k) >= F_before(i, k) - W_before(i, k));
    }
    model_.add({"eq17_line_balance", k + 1}, withdrawn == v_.Q[k]);
  }

  void add_deliveries(int i, int k) {
    model_.block("deliveries");
    LinearSum upstream;
    for (const int j : indices_of(plant_.depots)) {
      const auto label = [&](std::string_view name) {
        return Label(name, plant_.slugs[i], plant_.depots[j], k + 1);
      };
      const double sigma = plant_.positions[j];
      const Var x = v_.x(i, j, k) = model_.binary(label("x"), {roles_.reach, j, k, i});
      const Var D = D_(i, j, k) = model_.continuous(label("D"));
      model_.declare_link(x, D);
      upstream += D;
      model_.add(label("eq35_delivered_product"), deliver_products(i, j, k) == D);  // (36) for an old slug
      model_.add(label("eq13_in_reach"), D <= plant_.largest_slug() * x);
      model_.add(label("eq14_front_arrived"), F_(i, k) - R(i, k) >= sigma * x);
      if (i < plant_.slug_of(k)) {
        model_.add(label("eq15_tail_upstream"),
                   F_before(i + 1, k) + upstream <= sigma + (plant_.line_volume() - sigma) * (1 - x));
      }
      if (j < plant_.last_depot()) continue;
      model_.add(label("interface_drawn"), T_(i, k) <= plant_.largest_interface() * x);
      model_.declare_link(x, T_(i, k));
    }
  }

  // The columns DV of a slug at a depot, and their sum.
  LinearSum deliver_products(int i, int j, int k) {
    const bool old = i < plant_.old_slugs();
    LinearSum total;
    for (const int t : indices_of(plant_.tanks)) {
      const int p = plant_.tanks[t].product;
      if (plant_.tanks[t].depot != j || (old && p != plant_.fill[i].product)) continue;
      const Var DV = v_.DV(i, t, k) = model_.continuous({"DV", plant_.slugs[i], plant_.tank_name(t), k + 1});
      total += DV;
      if (old) continue;
      model_.add({"eq34_slug_product", plant_.slugs[i], plant_.tank_name(t), k + 1},
                 DV <= plant_.largest_slug() * v_.y(plant_.first_run(i), p));
    }
    return total;
  }

  // The unlabelled z of (26) and (27) is zu, and that of (28) and (29) is zl.
  void add_refinery(int k) {
    model_.block("refinery stocks");
    const double H = plant_.horizon;
    const Var S = v_.S[k];
    const Var C = v_.C[k];
    std::vector<LinearSum> made_by_end(plant_.products.size());
    std::vector<LinearSum> made_by_start(plant_.products.size());
    for (const int r : indices_of(plant_.production)) {
      const Production& run = plant_.production[r];
      const std::string& name = plant_.production_names[r];
      const Var zu = threshold("zu", name, {{}, k, true, run.start});
      const Var zl = threshold("zl", name, {{}, k, false, run.end});
      const Var qu = model_.continuous({"qu", k + 1, name});
      const Var ql = model_.continuous({"ql", k + 1, name});
      model_.add({"eq24_ends_after", k + 1, name}, C >= run.start * zu);
      model_.add({"eq24_ends_before", k + 1, name}, C <= run.start + H * zu);
      model_.add({"eq25_starts_after", k + 1, name}, S >= run.end * zl);
      model_.add({"eq25_starts_before", k + 1, name}, S <= run.end + H * zl);
      model_.add({"eq26_loaded_at_most", k + 1, name}, qu <= run.volume * zu);
      model_.add({"eq27_loaded_by_end", k + 1, name}, qu <= run.rate() * (C - run.start * zu));
      model_.add({"eq28_all_loaded", k + 1, name}, ql >= run.volume * zl);
      model_.add({"eq29_loaded_by_start", k + 1, name}, ql >= run.rate() * (S - run.start - H * zl));
      made_by_end[run.product] += qu;
      made_by_start[run.product] += ql;
    }
    for (const int p : indices_of(plant_.products)) {
      const Storage& tank = plant_.refinery[p];
      const LinearSum IRF = tank.initial + made_by_end[p] - injected(p, k + 1);
      const LinearSum IRS = tank.initial + made_by_start[p] - injected(p, k);
      model_.add({"eq32_refinery_min", k + 1, plant_.products[p]}, IRF >= tank.level.min);
      model_.add({"eq33_refinery_max", k + 1, plant_.products[p]}, between(0, IRS, tank.level.max));
      // The printed (40) averages the stocks but leaves out the hours for which they are held.
      cost_ += plant_.sample_weight() * tank.holding_cost * IRS;
    }
  }

  // (33) misses an overflow after the last run has started.
  void add_final_refinery_stock() {
    for (const int p : indices_of(plant_.products)) {
      const Storage& tank = plant_.refinery[p];
      model_.add(
          {"refinery_max_at_horizon", plant_.products[p]},
          tank.initial + plant_.produced(p, plant_.horizon) - injected(p, plant_.runs) <= tank.level.max);
    }
  }

  void add_depot(int t) {
    model_.block("depot stocks");
    const Tank& tank = plant_.tanks[t];
    const std::string name = plant_.tank_name(t);
    LinearSum before = tank.initial;
    for (const int k : Indices(plant_.runs)) {
      const Var ID = model_.continuous({"ID", name, k + 1}, tank.level.min, tank.level.max);  // (38)
      v_.qm(t, k) = model_.continuous({"qm", name, k + 1});
      model_.add({"eq37_depot_balance", name, k + 1},
                 ID == before + receipts(plant_, v_, t, k) - v_.qm(t, k));
      if (plant_.market_rate < infinity) {
        model_.add({"eq22_market_rate", name, k + 1},
                   v_.qm(t, k) <= plant_.market_rate * (v_.C[k] - end_before(k)));
      }
      if (plant_.strict_tanks) add_strict_tank(model_, plant_, v_, t, k, before, RowUse::always);
      cost_ += plant_.sample_weight() * tank.holding_cost * ID;
      before = ID;
    }
    model_.add({"eq23_demand", name},
               sum(Indices(plant_.runs), [&](int k) { return v_.qm(t, k); }) == tank.demand);
  }

  const Plant& plant_;
  ModelBuilder model_;
  Roles roles_;
  Variables v_;
  Grid<2> A_;                   // (k, p): injected
  std::vector<LinearSum> WIF_;  // by slug: the interface at its front
  Grid<2> F_;                   // (i, k): the slug's front when the run ends
  Grid<2> W_;                   // (i, k): its volume then
  Grid<2> T_;                   // (i, k): its interface drawn off in the run
  Grid<3> D_;                   // (i, j, k): delivered
  LinearSum cost_;
};

}  // namespace

PipelineModel paper_model(const Plant& plant) { return Paper(plant).build(); }

}  // namespace bough::pipeline
