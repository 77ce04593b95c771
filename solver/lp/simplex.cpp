#include "bough/solver/lp/simplex.hpp"

#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>

#include "bough/solver/lp/coin_trap.hpp"
#include "bough/solver/lp/guarded_factorization.hpp"
#include "bough/solver/lp/steepest_edge.hpp"

namespace bough {
namespace {

// Bits of ClpModel::specialOptions.
constexpr unsigned keep_ray = 32U | 2097152U;
constexpr unsigned skip_sanity_checks = 128;  // safe because crossed bounds never reach the LP
constexpr unsigned skip_first_solution = 512;
constexpr unsigned in_branch_and_bound = 1024U | 0x2000000U;
constexpr unsigned few_refactorizations = 2048;
constexpr unsigned skip_optimality_checks = 4096;  // ours replace them
constexpr unsigned no_messages = 32768;
constexpr unsigned careful_options = keep_ray | no_messages;
constexpr unsigned fast_options = careful_options | skip_sanity_checks | skip_first_solution |
                                  in_branch_and_bound | few_refactorizations | skip_optimality_checks;

// Bits of the second argument of ClpSimplex::dual.
constexpr int keep_arrays = 1;
constexpr int reuse_factorization = 2;
constexpr int skip_setup = 4;

constexpr int basis_same = 512;     // a bit of whatsChanged that loading a basis does not clear by itself
constexpr int always_perturb = 50;  // without it the dual stalls on schedules' degenerate LPs
constexpr int never_perturb = 102;
constexpr double fine_tolerance = 1e-12;
constexpr int pivots_between_factorizations = 200;
constexpr int pivots_between_checks = 32;

constexpr int suspect_solves_without_pivot = 20;
constexpr int most_solves_without_pivot = 200;

// CLP aborts on numbers far beyond these. It gets the nearest LP that it can take, which is enough, since its
// claims are checked against the true one.
constexpr double clp_most = 1e15;
constexpr double clp_most_entry = 1e10;
constexpr double clp_least_entry = 1e-10;

double clp_lower(double bound) { return bound < -clp_most ? -infinity : std::min(bound, clp_most); }
double clp_upper(double bound) { return -clp_lower(-bound); }
double finite(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }

std::vector<double> each_of(std::vector<double> values, double (*change)(double)) {
  for (double& value : values) value = change(value);
  return values;
}

ClpSimplex::Status status_of(Position position, double lower, double upper) {
  if (position == Position::basic || position == Position::absent) return ClpSimplex::basic;
  if (lower == upper) return ClpSimplex::isFixed;
  if (lower == -infinity) return upper == infinity ? ClpSimplex::isFree : ClpSimplex::atUpperBound;
  return position == Position::at_upper && upper < infinity ? ClpSimplex::atUpperBound
                                                            : ClpSimplex::atLowerBound;
}

}  // namespace

// Derives from ClpSimplex to reach the work arrays, which are in our units because CLP's scaling is off.
class Simplex::Engine : public ClpSimplex {
 public:
  explicit Engine(Meter& meter) : meter_(meter) {
    setLogLevel(0);
    scaling(0);
    factors_.on_transposed_solve = [this] { watch_for_loop(); };
    delete std::exchange(factorization_, new ClpFactorization(GuardedFactorization(factors_)));
    SteepestEdge pricing(weights);
    setDualRowPivotAlgorithm(pricing);
    const Watch watch(*this);
    passInEventHandler(&watch);
  }

  void load(const LpData& lp, std::span<const Position> basis) {
    const int columns = lp.column_count();
    starts_.assign(columns + 2, 0);
    for (const int i : Indices(lp.row_count())) {
      for (const Term& term : lp.rows[i]) ++starts_[term.column + 2];
    }
    for (const int j : Indices(columns)) starts_[j + 2] += starts_[j + 1];
    indices_.resize(lp.rows.entries());
    elements_.resize(lp.rows.entries());
    for (const int i : Indices(lp.row_count())) {
      for (const Term& term : lp.rows[i]) {
        const int place = starts_[term.column + 1]++;
        indices_[place] = i;
        const double size = std::clamp(std::abs(term.coefficient), clp_least_entry, clp_most_entry);
        elements_[place] = std::copysign(size, term.coefficient);
      }
    }
    if (solution_ != nullptr) gutsOfDelete(1);
    const std::vector<double> lower = each_of(lp.lower, clp_lower);
    const std::vector<double> upper = each_of(lp.upper, clp_upper);
    const std::vector<double> row_lower = each_of(lp.row_lower, clp_lower);
    const std::vector<double> row_upper = each_of(lp.row_upper, clp_upper);
    loadProblem(columns, lp.row_count(), starts_.data(), indices_.data(), elements_.data(), lower.data(),
                upper.data(), lp.cost.data(), row_lower.data(), row_upper.data());
    whatsChanged_ = 0;
    problemStatus_ = -1;
    weights.assign(columns + lp.row_count(), 1);
    factorization()->maximumPivots(pivots_between_factorizations);
    for (const int k : indices_of(basis)) {
      const int i = k - columns;
      setStatus(k, i < 0 ? status_of(basis[k], lower[k], upper[k])
                         : status_of(basis[k], row_lower[i], row_upper[i]));
    }
    const double size = lp.row_count() + columns + lp.rows.entries() / 8.0;
    pivot_work_ = 1.5 + 0.006 * size;
    solve_work_ = 10 + 0.06 * size;
    meter_.add(static_cast<Work>(solve_work_));
  }

  void set_bounds(int column, double lower, double upper) {
    const Position was = position(column);
    setColumnBounds(column, finite(lower), finite(upper));
    if (was == Position::basic) return;
    const Status status = status_of(was, lower, upper);
    setStatus(column, status);
    columnActivity_[column] = status == isFree ? 0 : (status == atUpperBound ? upper : lower);
    if (solution_ != nullptr) solution_[column] = columnActivity_[column];
  }

  Claim solve(Method method, double cutoff, int pivot_limit) {
    const bool fast = method == Method::fast_dual;
    cutoff_ = cutoff;
    pivots_ = 0;
    halt_ = Claim::failed;
    setSpecialOptions(fast ? fast_options : careful_options);
    const bool fine = method == Method::fine_primal;
    setPerturbation(fine ? never_perturb : always_perturb);
    setDualTolerance(fine ? fine_tolerance : tolerance::simplex);
    setMaximumIterations(pivot_limit);
    if (!fast) whatsChanged_ = 0;
    if (factors_.stale) whatsChanged_ &= ~basis_same;
    solves_without_pivot_ = 0;
    broken = !survives_coin([&] {
      if (fine || method == Method::careful_primal) {
        primal(0, keep_arrays);
      } else {
        dual(0, fast ? keep_arrays | reuse_factorization | skip_setup : keep_arrays);
      }
    });
    if (std::exchange(solves_without_pivot_, outside_solve) >= most_solves_without_pivot || broken) {
      whatsChanged_ = 0;
      problemStatus_ = gave_up;
    }
    const int uncounted = pivots_ % pivots_between_checks;
    meter_.add(static_cast<Work>(solve_work_ + uncounted * pivot_work_), uncounted);

    // A solve that is cut short leaves its duals stale, but the slacks' reduced costs are the duals too.
    if (problemStatus_ != 0 && dj_ != nullptr) std::copy_n(dj_ + numberColumns_, numberRows_, dual_);
    switch (problemStatus_) {
      case 0:
        return Claim::optimal;
      case 1:
        return Claim::infeasible;
      case 2:
        return Claim::unbounded;
      case 3:
        return Claim::pivot_limit;
      default:
        return halt_;
    }
  }

  void checkpoint() {
    saved_.resize(numberColumns_ + numberRows_);
    for (const int k : indices_of(saved_)) saved_[k] = position(k);
    saved_weights_ = weights;
  }

  void restore() {
    for (const int k : indices_of(saved_)) {
      const int i = k - numberColumns_;
      const double lower = i < 0 ? columnLower_[k] : rowLower_[i];
      const double upper = i < 0 ? columnUpper_[k] : rowUpper_[i];
      status_[k] = status_of(saved_[k], lower < -1e27 ? -infinity : lower, upper > 1e27 ? infinity : upper);
    }
    weights = saved_weights_;
    whatsChanged_ &= ~basis_same;
  }

  // A fixed column is placed where its reduced cost would hold it, in case it is freed again.
  Position position(int index) const {
    switch (getStatus(index)) {
      case basic:
        return Position::basic;
      case atUpperBound:
        return Position::at_upper;
      case isFixed:
        return dj_ != nullptr && dj_[index] < 0 ? Position::at_upper : Position::at_lower;
      default:
        return Position::at_lower;
    }
  }

  std::span<const double> ray() const {
    if (problemStatus_ != 1 || ray_ == nullptr) return {};
    return {ray_, static_cast<std::size_t>(numberRows_)};
  }

  void inverse_row(int place, std::vector<Term>& multipliers) {
    CoinIndexedVector& spare = *rowArray_[0];
    CoinIndexedVector& row = *rowArray_[1];
    spare.clear();
    row.clear();
    row.insert(place, 1);
    factorization_->updateColumnTranspose(&spare, &row);
    multipliers.clear();
    for (const int k : Indices(row.getNumElements())) {
      multipliers.push_back({row.getIndices()[k], row.denseVector()[row.getIndices()[k]]});
    }
    row.clear();
  }

  std::vector<double> weights;
  bool broken = false;  // CLP was left in the middle of a solve, so only a new engine can solve again

 private:
  // CLP tests its own objective limit only when it refactorizes, and its time limit counts all threads' time.
  class Watch : public ClpEventHandler {
   public:
    explicit Watch(Engine& engine) : engine_(&engine) {}
    int event(Event which) override { return which == endOfIteration && engine_->should_halt() ? 0 : -1; }
    ClpEventHandler* clone() const override { return new Watch(*this); }

   private:
    Engine* engine_;
  };

  // The dual calls an LP that is infeasible by less than 1e-6 so only within 3 pivots of a factorization, and
  // yet makes none for up to 20. In between it would look again for ever, so it is soon made to factorize.
  // Any other loop ends at the limit.
  void watch_for_loop() {
    if (solves_without_pivot_ == outside_solve) return;
    if (++solves_without_pivot_ == suspect_solves_without_pivot) dontFactorizePivots_ = 0;
    if (solves_without_pivot_ < most_solves_without_pivot) return;
    problemStatus_ = gave_up;
    setMaximumIterations(0);
  }

  bool should_halt() {
    if (solves_without_pivot_ < most_solves_without_pivot) solves_without_pivot_ = 0;
    if (++pivots_ % pivots_between_checks == 0) {
      meter_.add(static_cast<Work>(pivots_between_checks * pivot_work_), pivots_between_checks);
      if (meter_.stopped()) halt_ = Claim::stopped;
    }
    if (algorithm_ < 0 && objectiveValue_ > cutoff_) halt_ = Claim::beyond_cutoff;
    return halt_ != Claim::failed;
  }

  static constexpr int outside_solve = -1;
  static constexpr int gave_up = 4;  // CLP's status for an error

  Meter& meter_;
  GuardedFactorization::State factors_;
  int solves_without_pivot_ = outside_solve;
  double cutoff_ = infinity;
  int pivots_ = 0;
  Claim halt_ = Claim::failed;
  double pivot_work_ = 0;
  double solve_work_ = 0;
  std::vector<CoinBigIndex> starts_;
  std::vector<int> indices_;
  std::vector<double> elements_;
  std::vector<Position> saved_;
  std::vector<double> saved_weights_;
};

Simplex::Simplex(Meter& meter) : meter_(meter), engine_(std::make_unique<Engine>(meter)) {}

Simplex::~Simplex() = default;

void Simplex::load(const LpData& lp, std::span<const Position> basis) {
  if (engine_->broken) engine_ = std::make_unique<Engine>(meter_);
  engine_->load(lp, basis);
}

void Simplex::set_bounds(int column, double lower, double upper) {
  engine_->set_bounds(column, clp_lower(lower), clp_upper(upper));
}

Claim Simplex::solve(Method method, double cutoff, int pivot_limit) {
  return engine_->broken ? Claim::failed : engine_->solve(method, cutoff, pivot_limit);
}

void Simplex::checkpoint() { engine_->checkpoint(); }

void Simplex::restore() { engine_->restore(); }

std::span<const double> Simplex::values() const {
  return {engine_->getColSolution(), static_cast<std::size_t>(engine_->numberColumns())};
}

std::span<const double> Simplex::duals() const {
  return {engine_->getRowPrice(), static_cast<std::size_t>(engine_->numberRows())};
}

std::span<const double> Simplex::ray() const { return engine_->ray(); }

std::span<double> Simplex::weights() { return engine_->weights; }

Position Simplex::position(int index) const { return engine_->position(index); }

int Simplex::basic_at(int place) const { return engine_->pivotVariable()[place]; }

void Simplex::inverse_row(int place, std::vector<Term>& multipliers) const {
  engine_->inverse_row(place, multipliers);
}

}  // namespace bough
