#include "planted.hpp"

#include <cmath>
#include <limits>

#include "random.hpp"

namespace ellone::testing {

using detail::random_normal;
using detail::random_uniform;

Options ipm_options() {
  Options options;
  options.method = Method::ipm;
  return options;
}

Planted::Planted(const Recipe& recipe)
    : A(recipe.rows, recipe.cols),
      x(recipe.cols),
      y(recipe.rows),
      weights(recipe.weighted ? recipe.cols : 0),
      nonnegative(recipe.nonnegative) {
  constexpr double inf = std::numeric_limits<double>::infinity();
  for (Index i = 0; i < A.rows; ++i) y[i] = 0.5 * random_normal(1, i, 0);
  const double yy = std::pow(length(y), 2);
  for (Index j = 0; j < A.cols; ++j) {
    double w = 1;
    if (recipe.weighted) w = weights[j] = j == 0 ? 0 : j == 1 ? inf : 0.5 + random_uniform(2, j, 0);
    const double sign = nonnegative ? 1 : detail::random_sign(3, j, 0);
    // Off the support, a forbidden entry and a negative gᵢ under the sign constraint may exceed any bound.
    double g = w == inf ? 2 : w * (0.8 - (nonnegative ? 2.5 : 1.6) * random_uniform(4, j, 0));
    if (j % recipe.spacing == 0) {
      x[j] = sign * (1 + random_uniform(5, j, 0));
      g = sign * w;
    }
    for (Index i = 0; i < A.rows; ++i) {
      A(i, j) = random_normal(6, i, j) / std::sqrt(A.rows);
      g -= std::real(A(i, j) * y[i]);
    }
    for (Index i = 0; i < A.rows; ++i) A(i, j) += g / yy * y[i];
  }
}

Problem Planted::as(Formulation formulation) const {
  Numbers b = A.times(x);
  for (Index i = 0; i < A.rows && formulation != Formulation::bp; ++i) b[i] += lambda * y[i];
  Problem problem{.formulation = formulation, .A = A.as_callbacks(), .b = to_vector(b)};
  problem.weights = weights;
  problem.nonnegative = nonnegative;
  if (formulation == Formulation::bpdn) problem.parameter = lambda;
  if (formulation == Formulation::qcbp) problem.parameter = lambda * length(y);
  if (formulation == Formulation::sqrt_lasso) problem.parameter = 1 / length(y);
  for (Index j = 0; j < A.cols && formulation == Formulation::lasso; ++j) {
    if (x[j] != 0.0) problem.parameter += (weights.empty() ? 1 : weights[j]) * std::abs(x[j]);
  }
  return problem;
}

}  // namespace ellone::testing
