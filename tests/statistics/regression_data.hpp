#pragma once

#include <ellone/statistics.hpp>

#include "plain_matrix.hpp"

namespace ellone::testing {

/// Columns of unequal means and scales, half of their entries zero, and b from three of them with a constant
/// and noise.
struct RegressionData {
  RegressionData(Index rows, Index cols, bool complex = false);

  /// As a dense matrix, a sparse one, and callbacks.
  std::vector<Operator> forms() const;
  /// b − Ax − intercept.
  Numbers residual(const Fit& fit) const;
  /// With the divisor m.
  double deviation(Index j) const;
  /// How far a fit with an intercept is from the conditions for a minimum of λΣ wⱼ|xⱼ| + ½‖r‖², relative to
  /// λ. The wⱼ are ones, or the columns' standard deviations.
  double optimality_error(const Fit& fit, bool standardized) const;

  PlainMatrix A;
  Numbers b;
};

/// Tight enough that x, which converges as the gap's square root at worst, is good to about 1e-5.
template <class Options = FitOptions>
Options precise_with_intercept() {
  Options options;
  options.tolerance = 1e-11;
  options.intercept = true;
  return options;
}

}  // namespace ellone::testing
