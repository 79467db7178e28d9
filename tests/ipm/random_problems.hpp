#pragma once

#include <cstdint>
#include <ellone/problem.hpp>
#include <string>

#include "plain_matrix.hpp"

namespace ellone::testing {

struct RandomProblem {
  PlainMatrix A;
  Problem problem;
  std::string description;
};

/// A problem of at most `size` rows and columns. The seed picks the formulation, the shape, the weights,
/// the sign constraint, and one of: unequal columns, repeated columns, dependent rows, sparse entries.
/// A and b are then multiplied by the two units, and the parameter to match.
RandomProblem random_problem(std::uint64_t seed, Index size, double a_unit = 1, double b_unit = 1);

}  // namespace ellone::testing
