#pragma once

#include <cstdint>
#include <ellone/solve.hpp>
#include <string>

#include "plain_matrix.hpp"

namespace ellone::testing {

/// A small problem of any formulation that has an A, and of any shape, rank, scaling and field.
struct RandomProblem {
  explicit RandomProblem(std::uint64_t seed);

  /// The same problem with A and b in other units.
  RandomProblem rescaled(double a_factor, double b_factor) const;
  /// Sets the problem's operator, as an explicit matrix or as callbacks, and solves it.
  Result solve();

  PlainMatrix A{0, 0};
  Problem problem;
  Options options;
  bool as_matrix = false;
  std::string description;
};

}  // namespace ellone::testing
