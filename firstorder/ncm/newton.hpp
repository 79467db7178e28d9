/// ncm by Newton's method on its dual, whose gradient is 1 − diag (C + Diag y)₊. Qi and Sun, "A Quadratically
/// Convergent Newton Method for Computing the Nearest Correlation Matrix".
#pragma once

#include <ellone/problem.hpp>
#include <ellone/run.hpp>

namespace ellone::detail {

Result newton_ncm(const Problem& problem, const RunOptions& options);

}  // namespace ellone::detail
