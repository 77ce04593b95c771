// Improves a schedule grade by grade, by a search of the model.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "bough/formulations/lube/family.hpp"
#include "bough/formulations/lube/variables.hpp"

namespace bough::lube {
namespace {

constexpr Work neighbourhood_work = work_per_second / 5;
constexpr double least_gain = 1e-5;  // relative; a neighbourhood is searched only for better schedules

// Numbers each mode by its grade: the modes that intermediates join, from a raw material to a product.
std::vector<int> grades_of(const Plant& plant) {
  std::vector<int> grades(plant.modes.size());
  std::iota(grades.begin(), grades.end(), 0);
  for (const Material& material : plant.materials) {
    if (material.makers.empty()) continue;
    for (const std::vector<int>* modes : {&material.makers, &material.consumers}) {
      for (const int k : *modes) {
        std::ranges::replace(grades, int{grades[k]}, int{grades[material.makers.front()]});
      }
    }
  }
  return grades;
}

Again free_grades(const Plant& plant, const Variables& v, HeuristicContext& context) {
  const std::vector<int> grades = grades_of(plant);
  std::vector<int> freed = grades;
  std::ranges::sort(freed);
  freed.erase(std::unique(freed.begin(), freed.end()), freed.end());
  // Two grades can trade places. With only a few grades, the tree is as quick as a neighbourhood.
  constexpr int fewest = 2;
  if (count_of(freed) < fewest + 3) return Again::never;
  context.random().shuffle(freed);
  freed.resize(std::clamp(static_cast<int>(std::lround(context.reach() * count_of(freed))), fewest,
                          count_of(freed) - 2));

  const Solution& incumbent = *context.incumbent();
  std::vector<Fixing> fixings;
  for (const int k : indices_of(plant.modes)) {
    if (std::ranges::count(freed, grades[k]) > 0) continue;
    for (const int n : v.events()) {
      if (v.uv(k, n)) fixings.push_back({v.uv(k, n), v.uv(k, n).on(incumbent.values) ? 1.0 : 0.0});
    }
  }
  const double better = incumbent.objective + least_gain * std::abs(incumbent.objective);
  context.complete(fixings, {.work = neighbourhood_work, .cutoff = better});
  return Again::yes;
}

}  // namespace

std::vector<Family::Heuristic> heuristic_names() {
  return {{"lube-trains", "send each grade through the units, and anneal the order and the tanks"},
          {"lube-grades", "plan a few grades anew, and keep the runs of the others"}};
}

std::vector<HeuristicInfo> make_heuristics(const Plant& plant, const Variables& v) {
  const auto grades = [&](HeuristicContext& context) { return free_grades(plant, v, context); };
  return {heuristic_names()[1].with(Needs::incumbent, grades)};
}

}  // namespace bough::lube
