/// The default method: the choice between the others, made from counts observed during the solve and
/// never from timings, so that a run repeats exactly.
#pragma once

#include <ellone/solve.hpp>

#include "monitor.hpp"

namespace ellone::detail {

void solve_automatically(Monitor& monitor, const Options& options);

/// bp, bpdn, qcbp, lasso and sqrt-lasso by continuation on λ. True if nothing is left for another method.
bool follow_lambda(Monitor& monitor, const Options& options);

}  // namespace ellone::detail
