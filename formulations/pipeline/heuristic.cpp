// Builds a product sequence that takes in every product that must be injected, and leaves the times and
// deliveries to a short search. With the products fixed, the LP is nearly exact.
#include <algorithm>

#include "bough/formulations/pipeline/family.hpp"
#include "bough/formulations/pipeline/plant_limits.hpp"
#include "bough/formulations/pipeline/variables.hpp"

namespace bough::pipeline {
namespace {

constexpr int most_calls = 4;
constexpr int draws_per_call = 20;  // a draw fails if its buffers take too many slugs
constexpr Work completion_work = work_per_second / 10;

class SequenceBuilder {
 public:
  SequenceBuilder(const Plant& plant, const Variables& v, HeuristicContext& context)
      : plant_(plant), v_(v), context_(context), limits_(plant) {}

  // Empty if the required products do not fit into the slugs. `noise` is added to the LP's preferences.
  std::vector<int> draw(double noise) {
    std::vector<int> sequence = tour(noise);
    if (count_of(sequence) > plant_.runs) return {};
    while (count_of(sequence) < wanted_runs()) {
      if (!insert_best(sequence, noise)) break;
    }
    return sequence;
  }

 private:
  double preference(int k, int product) const { return v_.y(k, product).in(context_.relaxation()); }

  int wanted_runs() const {
    int runs = limits_.least_runs;
    for (const int k : Indices(runs, plant_.runs)) {
      double used = 0;
      for (const int p : indices_of(plant_.products)) used += preference(k, p);
      if (used > 0.5) runs = k + 1;
    }
    return runs;
  }

  // The required products, those for the farthest depots and those that the LP injects early first, joined
  // by buffers where the pair is forbidden.
  std::vector<int> tour(double noise) {
    std::vector<std::pair<double, int>> order;
    for (const int p : limits_.required) {
      int farthest = -1;
      for (const int j : indices_of(plant_.depots)) {
        if (std::ranges::count(limits_.new_products[j], p) > 0) farthest = j;
      }
      double weight = tolerance::integrality;
      double moment = 0;
      for (const int k : Indices(plant_.runs)) {
        weight += preference(k, p);
        moment += k * preference(k, p);
      }
      order.emplace_back(moment / weight - farthest + noise * plant_.runs * context_.random().uniform(), p);
    }
    std::ranges::sort(order);
    std::vector<int> sequence;
    for (const auto& [rank, product] : order) {
      if (std::ranges::count(sequence, product) > 0) continue;
      const int last = sequence.empty() ? plant_.fill.back().product : sequence.back();
      const std::vector<int> path = limits_.graph.allows(last, product)
                                        ? std::vector{product}
                                        : limits_.graph.cheapest_path(last, product);
      sequence.insert(sequence.end(), path.begin(), path.end());
    }
    return sequence;
  }

  // Adds the slug, anywhere, that brings the sequence closest to the LP's.
  bool insert_best(std::vector<int>& sequence, double noise) {
    std::vector<int> best;
    double best_match = -infinity;
    for (const int place : Indices(count_of(sequence) + 1)) {
      for (const int p : indices_of(plant_.products)) {
        if (!limits_.graph.allows(place == 0 ? plant_.fill.back().product : sequence[place - 1], p)) continue;
        if (place < count_of(sequence) && !limits_.graph.allows(p, sequence[place])) continue;
        if ((std::ranges::count(sequence, p) + 1) * plant_.smallest_slug() > plant_.supply(p)) continue;
        std::vector<int> longer = sequence;
        longer.insert(longer.begin() + place, p);
        double match = noise * context_.random().uniform();
        for (const int k : indices_of(longer)) match += preference(k, longer[k]);
        if (match <= best_match) continue;
        best_match = match;
        best = std::move(longer);
      }
    }
    if (best.empty()) return false;
    sequence = std::move(best);
    return true;
  }

  const Plant& plant_;
  const Variables& v_;
  HeuristicContext& context_;
  Limits limits_;
};

Again run(const Plant& plant, const Variables& v, HeuristicContext& context) {
  SequenceBuilder builder(plant, v, context);
  for (const int draw : Indices(draws_per_call)) {
    const std::vector<int> sequence = builder.draw(context.call() + draw == 0 ? 0 : 1);
    if (sequence.empty()) continue;
    const std::vector<Fixing> fixings = sequence_decisions(plant, v, sequence);
    if (fixings.empty()) continue;
    SubSearch limits;
    limits.work = completion_work;
    context.complete(fixings, limits);
    break;
  }
  return context.call() + 1 < most_calls ? Again::yes : Again::never;
}

}  // namespace

std::vector<Family::Heuristic> heuristic_names() {
  return {
      {"slug-sequence", "pipeline: orders the required products along allowed sequences, then times them"},
      {"slug-annealing",
       "pipeline: anneals the slugs and what they give each depot, over a plug-flow simulation"}};
}

std::vector<HeuristicInfo> make_heuristics(const Plant& plant, const Variables& v) {
  return {heuristic_names()[0].with(Needs::relaxation,
                                    [&](HeuristicContext& context) { return run(plant, v, context); })};
}

}  // namespace bough::pipeline
