#include "oracle.hpp"

#include <algorithm>
#include <cmath>

namespace ellone::testing {
namespace {

constexpr double inf = std::numeric_limits<double>::infinity();

/// A result's vectors and their products.
struct Evidence {
  Evidence(const PlainMatrix& matrix, const Problem& posed, const Result& result)
      : A(matrix),
        problem(posed),
        b(to_numbers(posed.b)),
        x(to_numbers(result.x)),
        dual(to_numbers(result.dual)) {
    real = !result.x.is_complex();
    dantzig = problem.formulation == Formulation::dantzig;
    y = dantzig ? A.times(dual) : dual;
    g = correlate(y);
    r = A.times(x);
    for (Index i = 0; i < A.rows; ++i) {
      r[i] = b[i] - r[i];
      by += std::real(std::conj(b[i]) * y[i]);
    }
  }

  Numbers correlate(const Numbers& v) const {
    Numbers image = A.adjoint_times(v);
    for (Complex& entry : image) entry = real ? entry.real() : entry;
    return image;
  }
  double weight(Index j) const { return problem.weights.empty() ? 1 : problem.weights[j]; }
  double scale(Index j) const { return problem.column_norms ? A.column_norm(j) : 1; }
  double pull(Index j) const { return problem.nonnegative ? std::max(g[j].real(), 0.0) : std::abs(g[j]); }
  bool vanishes(Index j) const { return pull(j) <= 1e-10 * A.column_norm(j) * length(y); }

  /// ‖D⁻¹Aᴴv‖∞.
  double correlation(const Numbers& v) const {
    const Numbers image = correlate(v);
    double peak = 0;
    for (Index j = 0; j < A.cols; ++j)
      peak = std::max(peak, scale(j) > 0 ? std::abs(image[j]) / scale(j) : 0);
    return peak;
  }
  /// ‖y‖, or ‖Dz‖₁.
  double dual_norm() const {
    if (!dantzig) return length(y);
    double sum = 0;
    for (Index j = 0; j < A.cols; ++j) sum += scale(j) * std::abs(dual[j]);
    return sum;
  }

  const PlainMatrix& A;
  const Problem& problem;
  Numbers b, x, dual, y, g, r;
  double by = 0;
  bool real, dantzig;
};

double relative_excess(double value, double bound, double natural) {
  if (value == 0) return 0;
  return bound <= 1e-9 * natural ? value / natural : value / bound - 1;
}

}  // namespace

double true_error(const PlainMatrix& A, const Problem& problem, const Result& result, double tolerance) {
  using enum Formulation;
  const Evidence e(A, problem, result);
  const Formulation form = problem.formulation;
  const double level = result.parameter, misfit = length(e.r), size = e.dual_norm();
  const bool unpenalised = form == decode || ((form == bpdn || form == sqrt_lasso) && level == 0);
  double l1 = 0, peak = 0, leak = 0;
  bool dual_valid = true;
  for (Index j = 0; j < A.cols; ++j) {
    const double w = e.weight(j);
    if ((w == inf && e.x[j] != 0.0) || (problem.nonnegative && e.x[j].real() < 0)) return inf;
    if (w == inf) continue;
    if (w == 0 || unpenalised) {
      dual_valid = dual_valid && e.vanishes(j);
      leak += std::abs(e.x[j] * e.g[j]);
    } else {
      l1 += w * std::abs(e.x[j]);
      peak = std::max(peak, e.pull(j) / w);
    }
  }

  // The returned dual has to be feasible as it stands; `overshoot` is by how much it is not.
  double primal = l1, dual = e.by - level * size, violation = 0, overshoot = peak;
  if (form == bp || form == qcbp) violation = relative_excess(misfit, level, length(e.b));
  if (form == dantzig) violation = relative_excess(e.correlation(e.r), level, e.correlation(e.b));
  if (form == bpdn || form == sqrt_lasso) overshoot = unpenalised ? 0 : peak / level;
  if (form == sqrt_lasso) overshoot = std::max(overshoot, size);
  if (form == decode) {
    for (Index i = 0; i < A.rows; ++i) {
      primal += std::abs(e.r[i].real()) + std::abs(e.r[i].imag());
      overshoot = std::max({overshoot, std::abs(e.y[i].real()), std::abs(e.y[i].imag())});
    }
  }
  const double shrink = 1 / std::max(overshoot, 1.0);
  dual *= shrink;
  if (form == bpdn) {
    primal = level * l1 + misfit * misfit / 2;
    dual = shrink * e.by - std::pow(shrink * size, 2) / 2;
  } else if (form == lasso) {
    primal = misfit * misfit / 2;
    dual = e.by - size * size / 2 - level * peak;
    violation = l1 > 0 ? l1 / level - 1 : 0;
  } else if (form == sqrt_lasso) {
    primal = level * l1 + misfit;
    dual = shrink * e.by;
  }
  if (!std::isfinite(primal + dual + leak)) return inf;
  const bool exact_fit = (form == lasso || l1 == 0) && misfit <= tolerance * length(e.b);
  if (primal == 0 || exact_fit) return std::max(violation, 0.0);
  return dual_valid ? std::max((std::abs(primal - dual) + leak) / primal, violation) : inf;
}

bool proves_infeasibility(const PlainMatrix& A, const Problem& problem, const Result& result,
                          double tolerance) {
  const Evidence e(A, problem, result);
  for (Index j = 0; j < A.cols; ++j) {
    if (e.weight(j) < inf && !e.vanishes(j)) return false;
  }
  return e.by - result.parameter * e.dual_norm() > tolerance * length(e.b) * length(e.y);
}

}  // namespace ellone::testing
