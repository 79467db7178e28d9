/// Checks a solver's claims from the definitions, trusting nothing but the x and dual that it returned.
#pragma once

#include <ellone/problem.hpp>
#include <ellone/run.hpp>

#include "plain_matrix.hpp"

namespace ellone::testing {

/// The larger of the relative gap and the relative violation. `A` is the problem's operator, written out.
/// Infinite if x breaks a hard constraint, or the dual fails the test of a zero bound.
double true_error(const PlainMatrix& A, const Problem& problem, const Result& result, double tolerance);

/// Whether the result's dual proves the problem infeasible.
bool proves_infeasibility(const PlainMatrix& A, const Problem& problem, const Result& result,
                          double tolerance);

}  // namespace ellone::testing
