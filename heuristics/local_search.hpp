// The local search that the families share: simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) with a
// penalty on violations. It owns the acceptance, the choice of moves, the restarts, the budget and the
// statistics. A family gives a SearchSpace; docs/adding-a-family.md has an example.
#pragma once

#include <concepts>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "bough/solver/support/meter.hpp"
#include "bough/solver/support/random.hpp"

namespace bough {

struct Score {
  double cost = 0;       // minimised
  double violation = 0;  // exactly 0 if the solution is feasible

  bool feasible() const { return violation == 0; }
  double value(double penalty) const { return cost + penalty * violation; }
  bool beats(const Score& other) const {
    return violation != other.violation ? violation < other.violation : cost < other.cost;
  }
};

template <class Solution>
struct Scored {
  Solution solution;
  Score score;
};

// A neighbour is accepted if its value at this penalty is below the cutoff. The cutoff is drawn before the
// move, so that a dear evaluation can give up as soon as it knows that the neighbour will fail.
struct Acceptance {
  double penalty = 0;
  double cutoff = infinity;
};

// `move` edits a copy of the current solution; it returns false if that kind of move finds nothing to do, and
// the copy is then dropped. `evaluate` may complete the solution, and may return nothing if it would not be
// accepted. If its costs are only estimates, the space also has `Score exact_score(Solution&)`. If it weighs
// its faults, it has that and `reweigh(Solution&)`, which gets the current solution first.
template <class Space>
concept SearchSpace = requires(Space space, typename Space::Solution& solution, int kind,
                               Acceptance acceptance) {
  { space.move(kind, solution) } -> std::same_as<bool>;
  { space.evaluate(solution, acceptance) } -> std::convertible_to<std::optional<Score>>;
};

// The cost of a unit of violation.
struct Penalty {
  double first = 0;
  // It rises to this by the same factor in each step or, from 0, by the same amount.
  double last = first;
  // If these are set, it instead rises while the walk is infeasible and sinks while it is not, within them.
  double least = 0;
  double most = 0;
};

// One walk, which ends with its steps or its work.
struct Annealing {
  static constexpr std::int64_t unlimited = std::numeric_limits<std::int64_t>::max();

  double temperature;     // at the start, in units of cost
  double cooling = 0.01;  // the last temperature, as a share of that
  Penalty penalty;
  std::int64_t steps = unlimited;
  Work work = unlimited_work;
  double work_per_step = 1;   // charged beside what the space itself adds to the meter
  double skipped = 0;         // the share of the walk, at its hot end, that a good start does without
  double target = -infinity;  // it ends early at a feasible cost this low
  double noise = 0;           // a smaller change of value does not count for its move
  int stages = 1;             // exact_score() is called on the current and the best solution after each

  // Into how many stages of about so many steps its work falls.
  int stages_of(int length) const {
    return 1 + static_cast<int>(static_cast<double>(work) / work_per_step / length);
  }
};

// A chain is a walk from a fresh solution, and further ones from the best of the chain.
struct Restarts {
  Work work;
  int walks_per_chain;
  double target = -infinity;
};

// `fresh` constructs a solution, if it can. `annealing` plans the walk from a solution, which is fresh or the
// best of its chain. `polish` hands a feasible solution to the search, adds that work to the meter, and
// returns what the LP has made of it.
template <class Space>
concept RestartSpace = SearchSpace<Space> &&
    requires(Space space, const typename Space::Solution& solution, bool fresh) {
  { space.fresh() } -> std::same_as<std::optional<typename Space::Solution>>;
  { space.annealing(solution, fresh) } -> std::same_as<Annealing>;
  { space.polish(solution) } -> std::same_as<std::optional<Scored<typename Space::Solution>>>;
};

struct MoveStatistics {
  std::int64_t tried = 0;
  std::int64_t accepted = 0;
  std::int64_t changed = 0;  // accepted, and the value changed by more than the noise
  Work work = 0;
};

enum class MoveChoice { evenly, by_success };

// One thread owns it. It refers to its arguments, and keeps its statistics from walk to walk.
class LocalSearch {
 public:
  LocalSearch(int move_kinds, MoveChoice choice, Random& random, Meter& meter);

  // The best solution that it meets, the start included: the least violated, and of those the cheapest.
  template <SearchSpace Space>
  Scored<typename Space::Solution> anneal(Space& space, Scored<typename Space::Solution> current,
                                          const Annealing& plan) {
    Scored<typename Space::Solution> best = current;
    typename Space::Solution trial;
    Walk walk(*this, plan);
    while (true) {
      if constexpr (requires { space.exact_score(trial); }) {
        if (walk.ends_a_stage(best.score)) {
          if constexpr (requires { space.reweigh(trial); }) space.reweigh(current.solution);
          current.score = space.exact_score(current.solution);
          best.score = space.exact_score(best.solution);
        }
      }
      if (!walk.goes_on(best.score)) return best;
      const Acceptance acceptance = walk.begin_step(current.score);
      const int kind = draw_move();
      trial = current.solution;
      std::optional<Score> score;
      if (space.move(kind, trial)) score = space.evaluate(trial, acceptance);
      if (score && !best.score.beats(*score)) best = {trial, *score};
      if (walk.accepts(kind, current.score, score)) {
        std::swap(current.solution, trial);
        current.score = *score;
      }
    }
  }

  // The first chain goes on from `best`, if that is given. False if the space has no fresh solution.
  template <RestartSpace Space>
  bool restart(Space& space, std::optional<Scored<typename Space::Solution>> best, const Restarts& plan) {
    const Work until = meter_.work() + plan.work;
    for (int walks = 1; !meter_.stopped(); ++walks) {
      std::optional<typename Space::Solution> start = best ? best->solution : space.fresh();
      if (!start) return false;
      const Annealing annealing = space.annealing(*start, !best);
      const Score score =
          std::optional<Score>(space.evaluate(*start, {})).value_or(Score{infinity, infinity});
      meter_.add(1);  // a walk from a start that meets its target takes no step
      const auto found = anneal(space, {std::move(*start), score}, annealing);
      auto polished = found.score.feasible() ? space.polish(found.solution) : std::nullopt;
      if (polished && (!best || polished->score.cost <= best->score.cost + annealing.noise)) {
        best = std::move(polished);
      }
      if (meter_.work() >= until || (best && best->score.cost <= plan.target)) break;
      if (walks % plan.walks_per_chain == 0) best.reset();
    }
    return true;
  }

  // A space may call it too, to add further moves to a step.
  int draw_move();
  const std::vector<MoveStatistics>& statistics() const { return statistics_; }

 private:
  // The temperature, the penalty and the budget of one walk.
  class Walk {
   public:
    Walk(LocalSearch& search, const Annealing& plan);

    bool goes_on(const Score& best) const;
    Acceptance begin_step(const Score& current);
    // Ends the step. `trial` is empty if the move or the evaluation has failed.
    bool accepts(int kind, const Score& current, const std::optional<Score>& trial);
    // A stage also ends when the target seems to be reached.
    bool ends_a_stage(const Score& best);

   private:
    double progress() const;
    bool reaches_target(const Score& best) const { return best.feasible() && best.cost <= plan_.target; }

    LocalSearch& search_;
    const Annealing& plan_;
    const Work began_;
    std::int64_t steps_ = 0;
    int stage_;
    Acceptance acceptance_;
    Work work_before_step_ = 0;
    double uncharged_ = 0;  // less than a unit of work
  };

  const MoveChoice choice_;
  Random& random_;
  Meter& meter_;
  std::vector<MoveStatistics> statistics_;
};

}  // namespace bough
