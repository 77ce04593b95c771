#include "bough/solver/lp/careful_solve.hpp"

#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>
#include <utility>

#include "bough/solver/lp/coin_trap.hpp"
#include "bough/solver/lp/guarded_factorization.hpp"

namespace bough {
namespace {

// Bits of ClpModel::specialOptions.
constexpr unsigned keep_ray = 32U | 2097152U;
constexpr unsigned no_messages = 32768;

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

// Derives from ClpSimplex to end its loops.
class CarefulSimplex : public ClpSimplex {
 public:
  explicit CarefulSimplex(Meter& meter) : meter_(meter) {
    setLogLevel(0);
    scaling(0);
    factors_.on_transposed_solve = [this] { watch_for_loop(); };
    delete std::exchange(factorization_, new ClpFactorization(GuardedFactorization(factors_)));
    const Watch watch(*this);
    passInEventHandler(&watch);
  }

  void load(const LpData& lp, std::span<const Position> basis) {
    const int columns = lp.column_count();
    const SparseMatrix by_column = lp.rows.transposed(columns);
    std::vector<CoinBigIndex> starts{0};
    std::vector<int> indices;
    std::vector<double> elements;
    for (const int j : Indices(columns)) {
      for (const auto& [i, a] : by_column[j]) {
        indices.push_back(i);
        elements.push_back(std::copysign(std::clamp(std::abs(a), clp_least_entry, clp_most_entry), a));
      }
      starts.push_back(count_of(indices));
    }
    const std::vector<double> lower = each_of(lp.lower, clp_lower);
    const std::vector<double> upper = each_of(lp.upper, clp_upper);
    const std::vector<double> row_lower = each_of(lp.row_lower, clp_lower);
    const std::vector<double> row_upper = each_of(lp.row_upper, clp_upper);
    loadProblem(columns, lp.row_count(), starts.data(), indices.data(), elements.data(), lower.data(),
                upper.data(), lp.cost.data(), row_lower.data(), row_upper.data());
    factorization()->maximumPivots(pivots_between_factorizations);
    for (const int k : indices_of(basis)) {
      const int i = k - columns;
      setStatus(k, i < 0 ? status_of(basis[k], lower[k], upper[k])
                         : status_of(basis[k], row_lower[i], row_upper[i]));
    }
    const double size = lp.row_count() + columns + lp.rows.entries() / 8.0;
    pivot_work_ = 1.5 + 0.006 * size;
    meter_.add(static_cast<Work>(20 + 0.12 * size));
  }

  Claim solve(Method method, int pivot_limit) {
    constexpr int keep_arrays = 1;
    const bool fine = method == Method::fine_primal;
    setSpecialOptions(keep_ray | no_messages);
    setPerturbation(fine ? never_perturb : always_perturb);
    setDualTolerance(fine ? fine_tolerance : tolerance::simplex);
    setMaximumIterations(pivot_limit);
    const bool survived = survives_coin(
        [&] { method == Method::careful_dual ? dual(0, keep_arrays) : primal(0, keep_arrays); });
    if (solves_without_pivot_ >= most_solves_without_pivot || !survived) problemStatus_ = gave_up;
    const int uncounted = pivots_ % pivots_between_checks;
    meter_.add(static_cast<Work>(uncounted * pivot_work_), uncounted);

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
        return stopped_ ? Claim::stopped : Claim::failed;
    }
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

 private:
  // CLP's own time limit counts all threads' time.
  class Watch : public ClpEventHandler {
   public:
    explicit Watch(CarefulSimplex& engine) : engine_(&engine) {}
    int event(Event which) override { return which == endOfIteration && engine_->should_halt() ? 0 : -1; }
    ClpEventHandler* clone() const override { return new Watch(*this); }

   private:
    CarefulSimplex* engine_;
  };

  // The dual calls an LP that is infeasible by less than 1e-6 so only within 3 pivots of a factorization, and
  // yet makes none for up to 20. In between it would look again for ever, so it is soon made to factorize.
  // Any other loop ends at the limit.
  void watch_for_loop() {
    if (++solves_without_pivot_ == suspect_solves_without_pivot) dontFactorizePivots_ = 0;
    if (solves_without_pivot_ < most_solves_without_pivot) return;
    problemStatus_ = gave_up;
    setMaximumIterations(0);
  }

  bool should_halt() {
    if (solves_without_pivot_ < most_solves_without_pivot) solves_without_pivot_ = 0;
    if (++pivots_ % pivots_between_checks == 0) {
      meter_.add(static_cast<Work>(pivots_between_checks * pivot_work_), pivots_between_checks);
      stopped_ = meter_.stopped();
    }
    return stopped_;
  }

  static constexpr int gave_up = 4;  // CLP's status for an error

  Meter& meter_;
  GuardedFactorization::State factors_;
  int solves_without_pivot_ = 0;
  int pivots_ = 0;
  bool stopped_ = false;
  double pivot_work_ = 0;
};

}  // namespace

CarefulSolution solve_carefully(const LpData& lp, std::span<const Position> basis, Method method,
                                int pivot_limit, Meter& meter) {
  CarefulSimplex simplex(meter);
  simplex.load(lp, basis);
  CarefulSolution solution{simplex.solve(method, pivot_limit)};
  solution.values.assign(simplex.getColSolution(), simplex.getColSolution() + lp.column_count());
  solution.duals.assign(simplex.getRowPrice(), simplex.getRowPrice() + lp.row_count());
  solution.ray.assign(simplex.ray().begin(), simplex.ray().end());
  for (const int k : Indices(lp.column_count() + lp.row_count())) {
    solution.basis.push_back(simplex.position(k));
  }
  return solution;
}

}  // namespace bough
