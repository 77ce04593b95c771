// The models of a plant, each with the way between its columns and schedules. They refer to the plant.
#pragma once

#include "bough/formulations/stn/discrete.hpp"
#include "bough/formulations/stn/variables.hpp"

namespace bough::stn {

class PlantFormulation : public Formulation {
 public:
  explicit PlantFormulation(const Plant& plant) : plant_(plant) {}

  virtual Schedule read(std::span<const double> values) const = 0;
  Json schedule(std::span<const double> values) const final { return to_json(plant_, read(values)); }
  // General cuts make the nodes dearer and hardly move the bound of these models.
  Tuning tuning() const override { return {.cut_rounds = 0}; }

 protected:
  const Plant& plant_;
};

class PointFormulation final : public PlantFormulation {
 public:
  PointFormulation(const Plant& plant, Form form, int points);

  const Model& model() const override { return built_.model; }
  const Variables& variables() const { return built_.variables; }
  Schedule read(std::span<const double> values) const override;
  std::vector<Fixing> decisions(const Field& schedule) const override;
  std::vector<HeuristicInfo> heuristics() const override;

 private:
  BuiltModel built_;
};

class GridFormulation final : public PlantFormulation {
 public:
  GridFormulation(const Plant& plant, const TimeGrid& grid);

  const Model& model() const override { return built_.model; }
  const GridVariables& variables() const { return built_.variables; }
  Schedule read(std::span<const double> values) const override;
  std::vector<Fixing> decisions(const Field& schedule) const override;
  std::vector<HeuristicInfo> heuristics() const override;
  std::optional<double> time_step() const override { return built_.variables.grid.step; }
  bool exact() const override;
  Tuning tuning() const override;

 private:
  GridModel built_;
};

// The dispatcher and the local search, on a copy of the plant whose times lie on the grid. They refer to both
// arguments.
std::vector<HeuristicInfo> grid_heuristics(const Plant& plant, const GridVariables& v);

}  // namespace bough::stn
