// A shipping schedule, and all that is done with one apart from the model.
#pragma once

#include <vector>

#include "bough/formulations/common/replay.hpp"
#include "bough/formulations/family.hpp"
#include "bough/formulations/shipping/plant.hpp"

namespace bough::shipping {

struct Transfer {
  int tank;
  double amount;
};

struct Run {
  int product;
  double start;
  double end;
  std::vector<Transfer> fills;  // into product tanks
  std::vector<Transfer> draws;  // from component tanks; only limited components need them

  double amount() const;
};

struct Parcel {
  int order;
  int tank;
  double start;
  double end;
  double amount;
};

struct Schedule {
  std::vector<Run> runs;
  std::vector<Parcel> parcels;
};

Json to_json(const Plant& plant, const Schedule& schedule);
// Empty if the document has a fault.
Schedule read_schedule(const Plant& plant, const Field& field);

// Each product tank with all that flows in and out of it.
std::vector<SharedTank> replay_tanks(const Plant& plant, const Schedule& schedule);
Verdict check(const Plant& plant, const Schedule& schedule);
Picture picture(const Plant& plant, const Units& units, const Schedule& schedule);

}  // namespace bough::shipping
