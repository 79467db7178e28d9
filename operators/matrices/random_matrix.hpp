#pragma once

#include <ellone/operators.hpp>

namespace ellone::detail {

struct RandomMatrix {
  Index rows;
  std::uint64_t seed;
  Normalize normalize;
  /// ±1 instead of N(0, 1).
  bool signs;
};

/// This process's columns, as an ordinary matrix. Making the rows orthonormal is collective.
Operator random_columns(const RandomMatrix& matrix, const Space& columns);

}  // namespace ellone::detail
