#include "random_problems.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "errors.hpp"
#include "random.hpp"

namespace ellone::testing {
namespace {

class Draws {
 public:
  explicit Draws(std::uint64_t seed) : seed_(seed) {}
  double uniform() { return detail::random_uniform(seed_, count_++, 0); }
  double normal() { return detail::random_normal(seed_, count_++, 0); }
  bool chance(double p) { return uniform() < p; }
  Index below(Index n) { return static_cast<Index>(uniform() * static_cast<double>(n)); }
  /// Between 10^low and 10^high, uniform in the exponent.
  double power(double low, double high) { return std::pow(10, low + (high - low) * uniform()); }

 private:
  std::uint64_t seed_, count_ = 0;
};

enum class Kind { gaussian, unequal_columns, repeated_columns, dependent_rows, sparse };
constexpr std::array kind_names{"gaussian", "unequal-columns", "repeated-columns", "dependent-rows",
                                "sparse"};

PlainMatrix draw_matrix(Draws& draw, Kind kind, Index m, Index n) {
  PlainMatrix A(m, n);
  for (Index j = 0; j < n; ++j) {
    const double length = kind == Kind::unequal_columns ? draw.power(-3, 3) : 1;
    const Index twin = kind == Kind::repeated_columns && draw.chance(0.4) ? draw.below(j) : j;
    const double difference = twin == j ? length : draw.chance(0.5) ? 0 : 1e-4;
    for (Index i = 0; i < m; ++i) {
      if (kind != Kind::sparse || draw.chance(0.2)) A(i, j) = A(i, twin) + difference * draw.normal();
    }
  }
  for (Index i = 1; i < m && kind == Kind::dependent_rows; ++i) {
    if (!draw.chance(0.4)) continue;
    const Index first = draw.below(i), second = draw.below(i);
    for (Index j = 0; j < n; ++j) A(i, j) = A(first, j) + A(second, j);
  }
  return A;
}

}  // namespace

RandomProblem random_problem(std::uint64_t seed, Index size, double a_unit, double b_unit) {
  using enum Formulation;
  Draws draw(seed);
  const Index m = 1 + draw.below(size), n = 1 + draw.below(size), kind = draw.below(kind_names.size());
  PlainMatrix A = draw_matrix(draw, static_cast<Kind>(kind), m, n);
  Problem problem{.formulation = std::array{bp, bpdn, qcbp, lasso, sqrt_lasso}[draw.below(5)]};
  problem.nonnegative = draw.chance(0.3);
  if (draw.chance(0.4)) problem.weights = Vector(n);
  for (double& w : problem.weights.values()) {
    w = draw.chance(0.1) ? 0 : draw.chance(0.1) ? std::numeric_limits<double>::infinity() : draw.power(-1, 1);
  }

  Numbers x(n);
  double x_norm = 0, peak = 0;
  for (Complex& entry : x) {
    const double value = draw.chance(0.3) || x_norm == 0 ? draw.normal() : 0;
    entry = problem.nonnegative ? std::abs(value) : value;
    x_norm += std::abs(value);
  }
  Numbers b = A.times(x);
  const double noise = draw.chance(0.5) ? 0 : draw.power(-3, 0) * length(b) / std::sqrt(m);
  for (Complex& entry : b) entry += noise * draw.normal();
  if (length(b) == 0) b[0] = 1;
  for (const Complex g : A.adjoint_times(b)) peak = std::max(peak, std::abs(g));

  const double ratio = draw.chance(0.1) ? 0 : draw.power(-4, 0);
  if (problem.formulation == bpdn) problem.parameter = ratio * peak * a_unit * b_unit;
  if (problem.formulation == qcbp) problem.parameter = ratio * length(b) * b_unit;
  if (problem.formulation == lasso) problem.parameter = 2 * std::pow(ratio, 0.25) * x_norm * b_unit / a_unit;
  if (problem.formulation == sqrt_lasso) problem.parameter = std::sqrt(ratio) * peak / length(b) * a_unit;
  for (Complex& entry : A.entries) entry *= a_unit;
  for (Complex& entry : b) entry *= b_unit;
  problem.A = A.as_callbacks();
  problem.b = to_vector(b);
  return {A, problem,
          detail::join("seed ", seed, ": ", info(problem.formulation).name, " ", kind_names[kind], " ", m,
                       "x", n, " parameter ", problem.parameter, problem.weights.empty() ? "" : " weighted",
                       problem.nonnegative ? " nonnegative" : "", noise > 0 ? " noisy" : "")};
}

}  // namespace ellone::testing
