// A schedule as the local search sees it. Its times and sizes say in what order things happen, and an LP in
// continuous time then finds the best times and sizes for that order.
#pragma once

#include <memory>
#include <vector>

#include "bough/formulations/stn/schedule.hpp"
#include "bough/heuristics/local_search.hpp"
#include "bough/heuristics/sequence_program.hpp"

namespace bough::stn {

// Outside the window that is being searched, batches keep their sizes. Under a makespan those after it move
// as one.
enum class Freedom { free, fixed, shifted };

struct Operation {
  int task;
  double size;
  double start;
  double release;
  Key id;
  Freedom freedom = Freedom::free;
};

// Its cost is the objective, negated if that is a profit. Its violation adds up the shares of the demands,
// orders and deliveries that fail, and of the horizon that is overrun.
struct Sequence : Score {
  std::vector<Operation> operations;  // by rising start
  std::vector<Sale> sales;            // but for the states that are sold on arrival
  std::vector<TankUse> tank_uses;
  std::shared_ptr<const KeyedBasis> basis;

  void transfer(auto& archive) { archive(cost, violation, operations, sales, tank_uses, basis); }
};

std::vector<Operation> operations_of(const std::vector<Batch>& batches);
std::vector<Batch> batches_of(const Plant& plant, const std::vector<Operation>& operations);
// Valid if the sequence is feasible.
Schedule schedule_of(const Plant& plant, const Sequence& sequence);

// The mean duration of a full batch, or the horizon if batches take no time.
double typical_duration(const Plant& plant);
// The size of the objective's terms in this sequence, to which temperatures and penalties are set. Positive.
double turnover(const Plant& plant, const Sequence& sequence);
// More than the turnover of any sequence that could be of interest.
double greatest_turnover(const Plant& plant);

}  // namespace bough::stn
