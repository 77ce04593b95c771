// Where the first LP of a large model starts if a solution is known.
#pragma once

#include <span>

#include "bough/solver/lp/basis.hpp"
#include "bough/solver/propagation/domain.hpp"

namespace bough {

// The optimal basis with these columns fixed at these values, and with only the lazy rows that bind there.
// Such an LP is small, and most of its basis stays when the columns are freed. The slack basis if that LP has
// no optimum: presolve may have removed the solution in favour of one as good.
Basis crash_basis(const IndexedModel& indexed, std::span<const Term> fixed, Meter& meter);

}  // namespace bough
