/// Centring and standardising A's columns.
#pragma once

#include <ellone/statistics.hpp>

#include "kernels.hpp"
#include "meter.hpp"

namespace ellone::detail {

struct AdjustedColumns {
  Operator A;
  /// The means of the caller's columns.
  Vector means;
  /// The caller's xⱼ is scalesⱼ times the adjusted problem's. Empty means ones.
  Buffer scales;
};

/// One product finds the means. An A that cannot tell its columns' norms needs min(m, n) more to be
/// standardised.
AdjustedColumns adjust_columns(const Operator& A, const FitOptions& options, Meter& meter);

/// Whether A is an explicit matrix with so few zeros that reading every column costs about one product.
bool is_dense(const LinearOperator& A);

/// 0, 1, …, n − 1.
std::vector<Index> all_columns(const LinearOperator& A);

}  // namespace ellone::detail
