// The rows are those of the `paper` formulation for the runs and reservations that there are, so none has a
// big-M. Every run goes at its top rate.
#include "bough/formulations/lube/heuristic_lp.hpp"

#include <algorithm>

#include "bough/formulations/lube/variables.hpp"

namespace bough::lube {
namespace {

// What a key stands for, beside the step, the tank or the material that it belongs to.
enum Part : Key { fed, begins, ends, drawn, filled, trough, peak, rest, left_over, demanded };

constexpr double dust_share = 1e-9;  // of the largest run

}  // namespace

SequenceLp::SequenceLp(const Plant& plant, Meter& meter)
    : plant_(plant),
      program_(meter, plant.horizon / plant.event_points, plant.horizon),
      waits_(count_of(plant.modes), count_of(plant.modes)) {
  for (const int later : indices_of(plant.modes)) {
    largest_feeds_.push_back(largest_feed(plant, later));
    dust_ = std::max(dust_, dust_share * largest_feeds_.back());
    for (const int earlier : indices_of(plant.modes)) {
      waits_(later, earlier) = waits_for(plant, later, earlier) ? 1 : 0;
    }
  }
}

bool SequenceLp::solve(Sequence& sequence, Acceptance acceptance) {
  const std::vector<Stay> stays = reserve_tanks(plant_, sequence);
  std::vector<Step>& steps = sequence.steps;
  penalty_ = acceptance.penalty;
  program_.clear();
  shortfalls_.clear();
  add_steps(steps);
  add_flows(steps, stays);
  int first_flow = 0;
  for (const Stay& stay : stays) {
    add_levels(steps, stay, first_flow);
    first_flow += count_of(stay.steps);
  }
  add_demands(steps);
  if (!program_.solve(acceptance.cutoff, sequence.basis ? *sequence.basis : KeyedBasis())) return false;

  for (const int s : indices_of(steps)) {
    steps[s].amount = program_(amounts_[s]);
    steps[s].start = program_(starts_[s]);
  }
  double violation = 0;
  for (const int shortfall : shortfalls_) violation += program_(shortfall);
  sequence.cost = program_.value() - penalty_ * violation;
  sequence.violation = violation > dust_ ? violation : 0;
  sequence.basis = std::make_shared<const KeyedBasis>(program_.basis());
  return true;
}

// If that is not enough, as where a tank's minimum is in the way, the last steps go.
void SequenceLp::mend(Sequence& sequence, double penalty) {
  while (!solve(sequence, {penalty}) && !sequence.steps.empty()) {
    lenient_ = true;
    const bool solved = solve(sequence, {penalty});
    const auto is_small = [&](const Step& step) { return step.amount < least_amount(step) - dust_; };
    if (!solved || std::erase_if(sequence.steps, is_small) == 0) sequence.steps.pop_back();
    lenient_ = false;
  }
}

double SequenceLp::least_amount(const Step& step) const {
  const Mode& mode = plant_.modes[step.mode];
  double heels = 0;
  for (const int t : step.tanks) heels += plant_.tanks[t].capacity.min;
  return std::max(plant_.units[mode.unit].min_run_amount, lenient_ ? heels / mode.yield : 0);
}

// Of each unit's earlier runs, only the latest that a run waits for needs a row.
void SequenceLp::add_steps(const std::vector<Step>& steps) {
  amounts_.clear();
  starts_.clear();
  const auto end_of = [&](int s) {
    return Time{starts_[s], {0, amounts_[s], 1 / plant_.modes[steps[s].mode].feed_rate.max}};
  };
  std::vector<int> last(plant_.units.size(), -1);
  std::vector<int> previous;  // by step: the one before it on its unit
  for (const int s : indices_of(steps)) {
    const Step& step = steps[s];
    const Mode& mode = plant_.modes[step.mode];
    const double least = least_amount(step);
    amounts_.push_back(program_.add_amount(key_of(step.id, fed), lenient_ ? 0 : least,
                                           largest_feeds_[step.mode], step.amount));
    if (lenient_ && least > 0) {
      terms_ = {{amounts_[s], 1}, {add_shortfall(key_of(step.id, left_over), least), 1}};
      program_.add_row(key_of(step.id, rest), terms_, least, infinity, dust_);
    }
    starts_.push_back(program_.add_time(key_of(step.id, begins), step.start));
    program_.charge(Amount{0, amounts_[s], mode.yield}, -plant_.materials[mode.product].price);
    for (int before : last) {
      while (before >= 0 &&
             (steps[before].event == step.event || waits_(step.mode, steps[before].mode) == 0)) {
        before = previous[before];
      }
      if (before >= 0) program_.precede(key_of(steps[before].id, step.id), end_of(before), Time{starts_[s]});
    }
    previous.push_back(std::exchange(last[mode.unit], s));
  }
  for (const int s : last) {
    if (s >= 0) program_.precede(key_of(steps[s].id, ends), end_of(s), Time{-1, {plant_.horizon}});
  }
}

// A run with one tank on a side needs no column for it.
void SequenceLp::add_flows(const std::vector<Step>& steps, const std::vector<Stay>& stays) {
  flows_.clear();
  std::vector<int> tanks(2 * steps.size());
  const auto side_of = [](const Flow& flow) { return 2 * flow.step + (flow.fills ? 1 : 0); };
  for (const Stay& stay : stays) {
    for (const int s : stay.steps) {
      const Mode& mode = plant_.modes[steps[s].mode];
      const bool fills = mode.product == stay.material;
      ++tanks[side_of(flows_.emplace_back(Flow{s, stay.tank, fills, {amounts_[s], fills ? mode.yield : 1}}))];
    }
  }
  parts_.resize(std::max(tanks.size(), plant_.materials.size()));
  for (std::vector<Term>& terms : parts_) terms.clear();
  for (Flow& flow : flows_) {
    if (tanks[side_of(flow)] == 1) continue;
    std::vector<Term>& terms = parts_[side_of(flow)];
    if (terms.empty()) terms.push_back({flow.amount.column, -flow.amount.coefficient});
    const Key key = key_of(key_of(steps[flow.step].id, flow.fills ? filled : drawn), flow.tank);
    const double most = std::min(plant_.tanks[flow.tank].capacity.max, largest_feeds_[steps[flow.step].mode]);
    flow.amount = terms.emplace_back(Term{program_.add_amount(key, 0, most, 0), 1});
  }
  for (const int side : indices_of(tanks)) {
    if (tanks[side] > 1) {
      program_.add_row(key_of(steps[side / 2].id, side % 2 == 1 ? filled : drawn), parts_[side], 0, 0, dust_);
    }
  }
}

int SequenceLp::add_shortfall(Key key, double most) {
  const int shortfall = shortfalls_.emplace_back(program_.add_amount(key, 0, most, 0));
  program_.charge(Amount{0, shortfall, 1}, penalty_);
  return shortfall;
}

// (9) and (11): an event's draw comes out of the level before it, and its fill goes on top of that level.
void SequenceLp::add_levels(const std::vector<Step>& steps, const Stay& stay, int first_flow) {
  const Range capacity = plant_.tanks[stay.tank].capacity;
  const Range room{(lenient_ ? 0 : capacity.min) - stay.initial, capacity.max - stay.initial};
  const int end = first_flow + count_of(stay.steps);
  const auto signed_term = [](const Flow& flow) {
    return Term{flow.amount.column, flow.fills ? flow.amount.coefficient : -flow.amount.coefficient};
  };
  terms_.clear();
  for (int f = first_flow; f < end; ++f) {
    const Flow& flow = flows_[f];
    const Key key = key_of(steps[flow.step].id, stay.tank);
    const bool after_another = f > first_flow && steps[flows_[f - 1].step].event == steps[flow.step].event;
    // The other flow of the same event is set aside.
    if (after_another) terms_.pop_back();
    terms_.push_back(signed_term(flow));
    if (flow.fills) {
      program_.add_row(key_of(key, peak), terms_, room.min, room.max, dust_);
    } else if (f + 1 == end && stay.ends_empty) {
      if (stay.initial > 0) terms_.push_back({add_shortfall(key_of(key, left_over), stay.initial), -1});
      program_.add_row(key_of(key, rest), terms_, -stay.initial, -stay.initial, dust_);
    } else {
      program_.add_row(key_of(key, trough), terms_, room.min, infinity, dust_);
    }
    if (after_another) terms_.push_back(signed_term(flows_[f - 1]));
  }
}

void SequenceLp::add_demands(const std::vector<Step>& steps) {
  for (std::vector<Term>& terms : parts_) terms.clear();
  for (const int s : indices_of(steps)) {
    const Mode& mode = plant_.modes[steps[s].mode];
    parts_[mode.product].push_back({amounts_[s], mode.yield});
  }
  for (const int m : indices_of(plant_.materials)) {
    const double wanted = plant_.materials[m].demand - plant_.materials[m].stock;
    if (wanted <= 0) continue;
    parts_[m].push_back({add_shortfall(key_of(m, demanded), wanted), 1});
    program_.add_row(key_of(m, rest), parts_[m], wanted, infinity, dust_);
  }
}

std::optional<Schedule> SequenceLp::schedule(Sequence sequence, double penalty) {
  if (!solve(sequence, {penalty}) || !sequence.feasible()) return std::nullopt;
  Schedule schedule;
  for (const Step& step : sequence.steps) {
    const double length = step.amount / plant_.modes[step.mode].feed_rate.max;
    schedule.push_back({step.mode, step.event, step.start, step.start + length, step.amount});
  }
  for (const Flow& flow : flows_) {
    const double amount = flow.amount.coefficient * program_(flow.amount.column);
    Run& run = schedule[flow.step];
    if (amount > dust_) (flow.fills ? run.fills : run.draws).push_back({flow.tank, amount});
  }
  std::erase_if(schedule, [&](const Run& run) { return run.amount <= dust_; });
  return schedule;
}

}  // namespace bough::lube
