#include "planted.hpp"

#include <doctest/doctest.h>

#include <array>
#include <ellone/operators.hpp>
#include <ostream>

#include "oracle.hpp"

namespace ellone::testing {
namespace {

constexpr std::array<Index, 3> support{9, 22, 37};
constexpr std::array<double, 3> values{1.5, -1, 2};

double sign(double value) { return value > 0 ? 1 : -1; }

/// By Gauss-Seidel, the y = offset + Az, with z on the support, whose Re Aᴴy is a subgradient of ‖x‖₁.
Numbers dual_vector(const PlainMatrix& A, double offset) {
  Numbers y(A.rows);
  y[1] = offset / A.column_norm(support[0]);
  std::array<double, 3> z{};
  for (int sweep = 0; sweep < 100; ++sweep) {
    for (std::size_t k = 0; k < support.size(); ++k) {
      double g = 0;
      for (Index i = 0; i < A.rows; ++i) g += std::real(std::conj(A(i, support[k])) * y[i]);
      const double step = (sign(values[k]) - g) / std::pow(A.column_norm(support[k]), 2);
      z[k] += step;
      for (Index i = 0; i < A.rows; ++i) y[i] += step * A(i, support[k]);
    }
  }
  // These make x the only solution, of dantzig too.
  Numbers g = A.adjoint_times(y);
  for (std::size_t k = 0; k < support.size(); ++k) {
    REQUIRE(z[k] * values[k] > 0);
    g[support[k]] = 0;
  }
  for (const Complex entry : g) REQUIRE(std::abs(entry.real()) < 0.99);
  return y;
}

Planted plant_message(const Operator& tall) {
  Planted planted{written_out(tall), {}, Numbers(tall->cols())};
  for (Index j = 0; j < tall->cols(); ++j) planted.x[j] = std::sin(static_cast<double>(j + 1));
  Numbers b = planted.A.times(planted.x);
  const double size = length(b);
  for (std::size_t k = 0; k < support.size(); ++k) b[support[k]] += values[k] * size / 8;
  planted.problem = decode(tall, to_vector(b));
  return planted;
}

Planted plant_spikes(Formulation formulation, const Operator& A) {
  Planted planted{written_out(A), {}, Numbers(A->cols())};
  for (std::size_t k = 0; k < support.size(); ++k) planted.x[support[k]] = values[k];
  // sqrt-lasso has a whole line of solutions if r lies in the span of the support's columns.
  const Numbers y = dual_vector(planted.A, formulation == Formulation::sqrt_lasso ? 1 : 0);
  Numbers b = planted.A.times(planted.x);
  const double lambda = formulation == Formulation::bp ? 0 : 0.3 * length(b) / length(y);
  for (Index i = 0; i < A->rows(); ++i) b[i] += lambda * y[i];

  planted.problem = {formulation, A, to_vector(b), lambda};
  if (formulation == Formulation::qcbp) planted.problem.parameter = lambda * length(y);
  if (formulation == Formulation::lasso) planted.problem.parameter = 4.5;
  if (formulation == Formulation::sqrt_lasso) planted.problem.parameter = 1 / length(y);
  return planted;
}

}  // namespace

void Planted::check(const Result& result, double tolerance) const {
  REQUIRE(name(result.status) == "optimal");
  // The oracle sums in another order.
  CHECK(true_error(A, problem, result, tolerance) <= 1.01 * tolerance);
  // At worst the objective grows quadratically away from the solution.
  CHECK(distance(to_numbers(result.x), x) <= 3 * std::sqrt(tolerance) * length(x));
}

Planted plant(Formulation formulation, const Operator& wide) {
  Planted planted =
      formulation == Formulation::decode ? plant_message(adjoint(wide)) : plant_spikes(formulation, wide);
  planted.problem.real = true;
  return planted;
}

PlainMatrix written_out(const Operator& A) {
  PlainMatrix entries(A->rows(), A->cols());
  for (Index j = 0; j < A->cols(); ++j) {
    Vector unit(A->cols());
    unit[j] = 1;
    const Numbers column = to_numbers(A->apply(unit));
    for (Index i = 0; i < A->rows(); ++i) entries(i, j) = column[i];
  }
  return entries;
}

Options using_method(Method method, double tolerance) {
  Options options;
  options.method = method;
  options.tolerance = tolerance;
  return options;
}

}  // namespace ellone::testing
