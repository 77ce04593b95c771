#include "bough/solver/branching/pseudocosts.hpp"

#include <algorithm>
#include <utility>

namespace bough {
namespace {

constexpr double credit_growth = 1.02;  // from one nogood to the next
// A bound that has all the credit of the recent nogoods counts as this many times the usual failures.
constexpr double conflict_weight = 400;

}  // namespace

Pseudocosts::Pseudocosts(const Model& model)
    : columns_(model.column_count()), records_(model.columns.size() + model.structure.choices.size()) {}

void Pseudocosts::add(const Observation& observation) {
  for (Record* record : {&records_[observation.key][observation.side], &all_}) {
    ++record->children;
    record->inferences += observation.inferences;
    record->failures += observation.pruned ? 1 : 0;
    if (observation.unit_gain < 0) continue;
    ++record->gains;
    record->gain += observation.unit_gain;
  }
}

void Pseudocosts::add_conflict(std::span<const BoundChange> nogood) {
  conflict_credit_ *= credit_growth;
  for (const BoundChange& bound : nogood) {
    records_[bound.column][bound.upper ? Decision::down : Decision::up].conflicts += conflict_credit_;
    all_.conflicts += conflict_credit_;
  }
  if (conflict_credit_ < 1e100) return;
  for (std::array<Record, 2>& sides : records_) {
    for (Record& record : sides) record.conflicts /= conflict_credit_;
  }
  all_.conflicts /= std::exchange(conflict_credit_, 1);
}

double Pseudocosts::unit_gain(int key, int side) const {
  const Record& own = records_[key][side];
  const double usual = all_.gains > 0 ? all_.gain / all_.gains : 1;
  return (own.gain + usual) / (own.gains + 1);
}

Outlook Pseudocosts::outlook(const Decision& decision) const {
  const int own = key(decision.kind, decision.subject);
  Outlook outlook;
  outlook.observations = std::min(records_[own][0].children, records_[own][1].children);
  for (const int side : {Decision::down, Decision::up}) {
    const Record& record = records_[own][side];
    outlook.gain[side] = unit_gain(own, side) * decision.children[side].distance;
    // One made-up child of average behaviour keeps a short history from looking extreme.
    const double children = all_.children / (record.children + 1.0);
    const double share = 1.0 / (record.children + 1);
    outlook.inferences[side] =
        all_.inferences > 0 ? share + children * record.inferences / all_.inferences : 1;
    outlook.failures[side] = all_.failures > 0 ? share + children * record.failures / all_.failures : 1;
    if (all_.conflicts > 0) outlook.failures[side] += conflict_weight * record.conflicts / all_.conflicts;
  }
  return outlook;
}

}  // namespace bough
