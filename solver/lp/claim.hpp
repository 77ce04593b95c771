// What a simplex method says of an LP. Relaxation confirms it before anything is pruned.
#pragma once

namespace bough {

enum class Claim { optimal, infeasible, beyond_cutoff, unbounded, pivot_limit, stopped, failed };

enum class Method {
  fast_dual,     // a hot start, which keeps the factors
  fresh_dual,    // a hot start with fresh factors
  careful_dual,  // this and the rest have CLP's own set-up and checks
  careful_primal,
  fine_primal,  // from an optimum, with a far smaller tolerance on the reduced costs
};

}  // namespace bough
