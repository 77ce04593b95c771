#include "bough/solver/lp/hot_start.hpp"

#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpLinearObjective.hpp>
#include <ClpSimplexDual.hpp>
#include <algorithm>
#include <array>
#include <cmath>

#include "bough/solver/lp/clp_parts.hpp"
#include "bough/solver/lp/coin_trap.hpp"
#include "bough/solver/support/random.hpp"

namespace bough {
namespace {

// Each variable gets two bounds, so that flipping it mends any reduced cost of the wrong sign. Where the LP
// has none, it is a little beyond what the row can reach, or else this far away.
constexpr double artificial_reach = 1e6;
constexpr double largest_real_bound = 1e15;
// The costs are perturbed by about this much, since the method stalls on schedules' degenerate LPs without.
// That mostly only breaks ties. Where it does more, the solve goes on with a tenth of it.
constexpr double first_perturbation = 1e-6;
constexpr int perturbation_rounds = 4;
constexpr double reduced_cost_noise = 1e-9;
constexpr double allowed_duality_gap = 2e-8;  // relative to the objective
constexpr int most_returns_without_pivot = 3;
constexpr int pivots_between_stop_checks = 32;
constexpr int hot_steps_per_work = 1000;
constexpr int steps_per_pivot = 400;

enum Artificial : char { no_side = 0, lower_side = 1, upper_side = 2 };

}  // namespace

// Variables are the columns and then the rows' activities, as in CLP's work arrays.
class HotStart::Pivots : public ClpSimplexDual {
 public:
  explicit Pivots(Meter& meter) : meter_(meter) {
    constexpr int no_free_variables = 8;
    setLogLevel(0);
    moreSpecialOptions_ |= no_free_variables;
    dualBound_ = 4 * largest_real_bound;  // so that CLP makes no artificial bounds of its own
    dualTolerance_ = tolerance::simplex / 10;
    algorithm_ = -1;
    delete std::exchange(matrix_, new BorrowedMatrix(parts));
    delete std::exchange(factorization_, new ClpFactorization(BorrowedFactors(parts)));
    factorization_->factorize(this, 0, false);  // without rows, this only tells it its model
    delete std::exchange(objective_, new ClpLinearObjective(nullptr, 0));
    SteepestEdge pricing(parts);
    setDualRowPivotAlgorithm(pricing);
    const Watch watch(*this);
    passInEventHandler(&watch);
    for (CoinIndexedVector** array : work_vectors()) *array = new CoinIndexedVector;
  }

  // CLP would delete the arrays that it was lent.
  ~Pivots() {
    lower_ = upper_ = cost_ = dj_ = solution_ = nullptr;
    status_ = nullptr;
    pivotVariable_ = nullptr;
  }

  void load(const LpData& lp, std::span<const Position> basis) {
    lp_ = &lp;
    numberColumns_ = lp.column_count();
    numberRows_ = lp.row_count();
    parts.rows = &lp.rows;
    parts.columns.transpose(lp.rows, numberColumns_);
    static_cast<BorrowedMatrix*>(matrix_)->widen(numberColumns_);
    lend_arrays();
    for (const int j : Indices(numberColumns_)) reread_bounds(j);
    for (const int i : Indices(numberRows_)) set_row_bounds(i);
    for (const int k : Indices(variables())) {
      const Position start =
          basis.empty() ? (k < numberColumns_ ? Position::at_lower : Position::basic) : basis[k];
      status_[k] =
          start == Position::at_lower ? atLowerBound : (start == Position::at_upper ? atUpperBound : basic);
    }
    parts.factors_hold = has_true_duals_ = false;
    parts.steps += 6 * (variables() + lp.rows.entries());
  }

  void reread_bounds(int j) { set_bounds(j, lp_->lower[j], lp_->upper[j], -infinity, infinity); }

  Claim solve(bool fresh_factors, double cutoff, int pivot_limit) {
    cutoff_ = cutoff;
    pivots_left_ = pivot_limit;
    ray.clear();
    if (fresh_factors || !parts.factors_hold) factorize();
    if (!has_true_duals_) compute_true_duals();
    Claim claim = Claim::failed;
    double size = first_perturbation;
    for (int round = 0; round < perturbation_rounds; ++round, size /= 10) {
      perturb_costs(size);
      claim = iterate();
      if (claim == Claim::infeasible) {
        compute_ray();
        break;
      }
      if (!parts.factors_hold) factorize();
      compute_true_duals();
      if (claim != Claim::optimal) break;
      // The next round moves a variable off an artificial bound that its reduced cost does not ask for.
      if (rests_on_artificial_bound()) {
        claim = Claim::failed;
      } else if (duality_gap() <= allowed_duality_gap * std::max(1.0, std::abs(objectiveValue_))) {
        break;
      }
    }
    parts.allowed_wear = 1;
    charge();
    return claim;
  }

  // Probes may wear the factors further, since fresh ones could not be taken back.
  void checkpoint() {
    constexpr double wear_before_probes = 0.3;
    if (!parts.factors_hold || parts.factors.wear() > wear_before_probes) factorize();
    if (!has_true_duals_) compute_true_duals();
    saved_.statuses = statuses_;
    saved_.basic = basic_;
    saved_.reduced_costs = reduced_costs_;
    saved_.weights = parts.weights;
    saved_.updates = parts.factors.updates();
    parts.allowed_wear = wear_of_probes;
  }

  void restore() {
    std::ranges::copy(saved_.statuses, status_);
    parts.weights = saved_.weights;
    if (saved_.updates < 0) {
      factorize();
      saved_.basic = basic_;
      saved_.statuses = statuses_;
      saved_.updates = 0;
    }
    parts.factors.keep_first_updates(saved_.updates);
    parts.factors_hold = has_true_duals_ = true;
    parts.allowed_wear = wear_of_probes;
    std::ranges::copy(saved_.basic, pivotVariable_);
    std::ranges::copy(saved_.reduced_costs, dj_);
    reset_costs();
    parts.steps += variables();
  }

  // A fixed variable is placed where its reduced cost would hold it, in case it is freed again.
  Position position(int k) const {
    if (getStatus(k) == basic) return Position::basic;
    const bool up = getStatus(k) == isFixed ? dj_[k] < 0 : getStatus(k) == atUpperBound;
    return up ? Position::at_upper : Position::at_lower;
  }

  void need_factors() {
    if (!parts.factors_hold) factorize();
  }

  // Valid until the next use of the factors.
  Packed inverse_row(int place) {
    Packed row{indices_.data(), entries_.data(), 1};
    row.indices[0] = place;
    row.values[0] = 1;
    parts.factors.solve_transposed(row);
    return row;
  }

  PartsState parts;
  std::vector<double> ray;

 private:
  // CLP tests its own objective limit only when it refactorizes, and its time limit counts all threads' time.
  class Watch : public ClpEventHandler {
   public:
    explicit Watch(Pivots& pivots) : pivots_(&pivots) {}
    int event(Event which) override { return which == endOfIteration && pivots_->should_halt() ? 0 : -1; }
    ClpEventHandler* clone() const override { return new Watch(*this); }

   private:
    Pivots* pivots_;
  };

  struct Checkpoint {
    std::vector<unsigned char> statuses;
    std::vector<int> basic;
    std::vector<double> reduced_costs;
    std::vector<double> weights;
    int updates = -1;  // of the factors; -1 once those are gone
  };

  static constexpr double wear_of_probes = 4;

  int variables() const { return numberColumns_ + numberRows_; }
  std::array<CoinIndexedVector**, 6> work_vectors() {
    return {&rowArray_[0], &rowArray_[1], &rowArray_[2], &rowArray_[3], &columnArray_[0], &columnArray_[1]};
  }

  void lend_arrays() {
    const auto lend = [&](std::vector<double>& array, double*& all, double*& of_columns, double*& of_rows) {
      array.resize(variables());
      all = of_columns = array.data();
      of_rows = all + numberColumns_;
    };
    lend(lowers_, lower_, columnLowerWork_, rowLowerWork_);
    lend(uppers_, upper_, columnUpperWork_, rowUpperWork_);
    lend(costs_, cost_, objectiveWork_, rowObjectiveWork_);
    lend(reduced_costs_, dj_, reducedCostWork_, rowReducedCost_);
    lend(values_, solution_, columnActivityWork_, rowActivityWork_);
    statuses_.resize(variables());
    status_ = statuses_.data();
    basic_.resize(numberRows_);
    pivotVariable_ = basic_.data();
    for (CoinIndexedVector** array : work_vectors()) {
      (*array)->clear();
      if ((*array)->capacity() <= variables()) (*array)->reserve(variables() + variables() / 4 + 1);
    }
    artificial_.resize(variables());
    wanted_.resize(variables());
    indices_.resize(numberRows_ + 1);
    entries_.resize(numberRows_ + 1);
    while (count_of(noise_) < variables()) noise_.push_back(1 + random_.uniform());
    parts.weights.assign(variables(), 1);
    parts.dense.resize(numberColumns_);
    parts.spare.resize(numberRows_ + 1);
  }

  // The variable cannot get beyond `least` and `most`.
  void set_bounds(int k, double lower, double upper, double least, double most) {
    const bool has_lower = lower > -largest_real_bound;
    const bool has_upper = upper < largest_real_bound;
    lower = std::min(lower, largest_real_bound);
    upper = std::max(upper, -largest_real_bound);
    lower_[k] =
        has_lower ? lower : std::max(std::min(least, upper) - 1, std::min(upper, 0.0) - artificial_reach);
    upper_[k] =
        has_upper ? upper : std::min(std::max(most, lower) + 1, std::max(lower, 0.0) + artificial_reach);
    artificial_[k] =
        static_cast<char>((has_lower ? no_side : lower_side) | (has_upper ? no_side : upper_side));
  }

  void set_row_bounds(int i) {
    double least = 0;
    double most = 0;
    if (lp_->row_lower[i] != lp_->row_upper[i]) {
      for (const auto& [j, a] : lp_->rows[i]) {
        least += std::min(a * lower_[j], a * upper_[j]);
        most += std::max(a * lower_[j], a * upper_[j]);
      }
    }
    set_bounds(numberColumns_ + i, lp_->row_lower[i], lp_->row_upper[i], least, most);
  }

  // A singular basis loses some columns to rows.
  void factorize() {
    for (const int k : Indices(variables())) {
      wanted_[k] = getStatus(k) == basic ? 1 : 0;
      status_[k] = wanted_[k] != 0 ? atLowerBound : getStatus(k);
    }
    parts.factors.factorize(lp_->rows, parts.columns, wanted_, basic_);
    for (const int k : basic_) status_[k] = basic;
    parts.factors_hold = true;
    has_true_duals_ = false;
    saved_.updates = -1;
  }

  void reset_costs() {
    std::ranges::copy(lp_->cost, cost_);
    std::fill_n(rowObjectiveWork_, numberRows_, 0);
  }

  void compute_true_duals() {
    reset_costs();
    compute_duals();
    has_true_duals_ = true;
  }

  void compute_duals() {
    Packed y{indices_.data(), entries_.data()};
    for (const int place : Indices(numberRows_)) {
      y.indices[y.count] = place;
      y.values[y.count] = cost_[basic_[place]];
      y.count += y.values[y.count] != 0 ? 1 : 0;
    }
    parts.factors.solve_transposed(y);
    std::copy_n(cost_, variables(), dj_);
    for (const int e : Indices(y.count)) {
      const double dual = y.values[e];
      rowReducedCost_[y.indices[e]] += dual;
      for (const auto& [j, a] : lp_->rows[y.indices[e]]) dj_[j] -= dual * a;
    }
    for (const int k : basic_) dj_[k] = 0;
    parts.steps += variables() + lp_->rows.entries() / 2;
  }

  // Puts each nonbasic variable at the bound that its reduced cost asks for, and makes that ask a little
  // more.
  void perturb_costs(double size) {
    for (const int k : Indices(variables())) {
      const Status was = getStatus(k);
      if (was == basic) continue;
      if (lower_[k] == upper_[k]) {
        status_[k] = isFixed;
        continue;
      }
      // Amid the pivots, whose tolerance lets reduced costs stray, a flip needs a better reason.
      const bool stays = size == 0 || artificial_[k] == no_side;
      bool up = stays ? was == atUpperBound : artificial_[k] == lower_side;
      if (std::abs(dj_[k]) > (size == 0 ? tolerance::simplex : reduced_cost_noise)) up = dj_[k] < 0;
      const double push = size * noise_[k] * (1 + std::abs(cost_[k]));
      const double wanted = up ? std::min(dj_[k], 0.0) - push : std::max(dj_[k], 0.0) + push;
      cost_[k] += wanted - std::exchange(dj_[k], wanted);
      status_[k] = up ? atUpperBound : atLowerBound;
    }
    has_true_duals_ = false;
    compute_primals();
    parts.steps += 4 * variables();
  }

  // The objective is the true one, and CLP adds the changes in the perturbed one.
  void compute_primals() {
    double* sums = parts.spare.data();
    for (const int k : Indices(variables())) {
      const Status status = getStatus(k);
      solution_[k] = status == basic ? 0 : (status == atUpperBound ? upper_[k] : lower_[k]);
    }
    std::copy_n(rowActivityWork_, numberRows_, sums);
    for (const int j : Indices(numberColumns_)) {
      if (solution_[j] == 0) continue;
      for (const auto& [i, a] : parts.columns[j]) sums[i] -= a * solution_[j];
    }
    Packed x{indices_.data(), entries_.data()};
    for (const int i : Indices(numberRows_)) {
      x.indices[x.count] = i;
      x.values[x.count] = sums[i];
      x.count += sums[i] != 0 ? 1 : 0;
    }
    parts.factors.solve(x);
    for (const int e : Indices(x.count)) solution_[basic_[x.indices[e]]] = x.values[e];
    parts.infeasible.reset(numberRows_);
    for (const int place : Indices(numberRows_)) {
      const int k = basic_[place];
      parts.infeasible.set(place, std::max(lower_[k] - solution_[k], solution_[k] - upper_[k]) > 0);
    }
    objectiveValue_ = 0;
    for (const int j : Indices(numberColumns_)) objectiveValue_ += lp_->cost[j] * solution_[j];
  }

  // CLP's pivots return for fresh factors, and at the end.
  Claim iterate() {
    constexpr int no_entering_variable = 1;
    for (int idle = 0; idle < most_returns_without_pivot;) {
      if (!std::isfinite(objectiveValue_)) break;
      const int left = pivots_left_;
      prepare_pivots();
      int ending = 0;
      const bool survived = survives_coin([&] {
        double* no_duals = nullptr;
        ending = whileIterating(no_duals, 0);
      });
      if (!survived) {
        for (CoinIndexedVector** array : work_vectors()) (*array)->reallyClear();
        parts.factors_hold = false;
        break;
      }
      if (parts.leaving < 0) return Claim::optimal;
      if (halt_ != Claim::failed) return halt_;
      if (ending == no_entering_variable) return Claim::infeasible;
      idle += left == pivots_left_ ? 1 : 0;
      factorize();
      compute_duals();
      perturb_costs(0);
    }
    return Claim::failed;
  }

  // With these two settings CLP returns at once where it would check an optimum or a ray, which Relaxation
  // does.
  void prepare_pivots() {
    numberDualInfeasibilities_ = 1;
    acceptablePivot_ = 1.1e-8;
    problemStatus_ = forceFactorization_ = parts.leaving = -1;
    numberIterations_ = 0;
    halt_ = Claim::failed;
    progress_.startCheck();
    parts.clp_factors->setPivots(parts.factors.updates());
  }

  bool should_halt() {
    ++uncounted_pivots_;
    if (--pivots_left_ <= 0) halt_ = Claim::pivot_limit;
    if (objectiveValue_ > cutoff_) halt_ = Claim::beyond_cutoff;
    if (uncounted_pivots_ == pivots_between_stop_checks) {
      charge();
      if (meter_.stopped()) halt_ = Claim::stopped;
    }
    return halt_ != Claim::failed;
  }

  void compute_ray() {
    const Packed row = inverse_row(parts.leaving);
    ray.assign(numberRows_, 0);
    for (const int e : Indices(row.count)) ray[row.indices[e]] = row.values[e];
  }

  // What the objective could still gain, by the true reduced costs.
  double duality_gap() const {
    double gap = 0;
    for (const int k : Indices(variables())) {
      const double wrong = getStatus(k) == atUpperBound ? dj_[k] : -dj_[k];
      if (wrong > reduced_cost_noise) gap += wrong * (upper_[k] - lower_[k]);
    }
    return gap;
  }

  bool rests_on_artificial_bound() const {
    for (const int k : Indices(variables())) {
      if (artificial_[k] == no_side || getStatus(k) == basic) continue;
      if ((artificial_[k] & (getStatus(k) == atUpperBound ? upper_side : lower_side)) != 0) return true;
    }
    return false;
  }

  void charge() {
    parts.steps += parts.factors.take_steps() + std::int64_t{steps_per_pivot} * uncounted_pivots_;
    meter_.add(parts.steps / hot_steps_per_work, std::exchange(uncounted_pivots_, 0));
    parts.steps %= hot_steps_per_work;
  }

  Meter& meter_;
  const LpData* lp_ = nullptr;
  // CLP's work arrays.
  std::vector<double> lowers_;
  std::vector<double> uppers_;
  std::vector<double> costs_;
  std::vector<double> reduced_costs_;
  std::vector<double> values_;
  std::vector<unsigned char> statuses_;
  std::vector<int> basic_;

  std::vector<char> artificial_;
  std::vector<double> noise_;  // between 1 and 2
  Random random_{1};
  bool has_true_duals_ = false;  // the costs are the LP's, and the reduced costs go with them
  Checkpoint saved_;
  double cutoff_ = infinity;
  int pivots_left_ = 0;
  int uncounted_pivots_ = 0;
  Claim halt_ = Claim::failed;
  std::vector<char> wanted_;
  std::vector<int> indices_;
  std::vector<double> entries_;
};

HotStart::HotStart(Meter& meter) : pivots_(std::make_unique<Pivots>(meter)) {}

HotStart::~HotStart() = default;

void HotStart::load(const LpData& lp, std::span<const Position> basis) { pivots_->load(lp, basis); }

void HotStart::reread_bounds(int column) { pivots_->reread_bounds(column); }

Claim HotStart::solve(bool fresh_factors, double cutoff, int pivot_limit) {
  return pivots_->solve(fresh_factors, cutoff, pivot_limit);
}

void HotStart::checkpoint() { pivots_->checkpoint(); }

void HotStart::restore() { pivots_->restore(); }

std::span<const double> HotStart::values() const {
  return {pivots_->solutionRegion(), static_cast<std::size_t>(pivots_->numberColumns())};
}

// A row's reduced cost is its dual.
std::span<const double> HotStart::duals() const {
  return {pivots_->djRegion(0), static_cast<std::size_t>(pivots_->numberRows())};
}

std::span<const double> HotStart::ray() const { return pivots_->ray; }

std::span<double> HotStart::weights() { return pivots_->parts.weights; }

Position HotStart::position(int index) const { return pivots_->position(index); }

int HotStart::basic_at(int place) {
  pivots_->need_factors();
  return pivots_->pivotVariable()[place];
}

void HotStart::inverse_row(int place, std::vector<Term>& multipliers) {
  pivots_->need_factors();
  const Packed row = pivots_->inverse_row(place);
  multipliers.clear();
  for (const int e : Indices(row.count)) multipliers.push_back({row.indices[e], row.values[e]});
}

}  // namespace bough
