#include "random_problem.hpp"

#include <array>
#include <cmath>
#include <ellone/operators.hpp>

#include "random.hpp"

namespace ellone::testing {
namespace {

class Draws {
 public:
  explicit Draws(std::uint64_t seed) : seed_(seed) {}

  double uniform() { return detail::random_uniform(seed_, count_++, 0); }
  double normal() { return detail::random_normal(seed_, count_++, 0); }
  Complex number(bool complex) { return {normal(), complex ? normal() : 0}; }
  bool chance(double p) { return uniform() < p; }
  Index below(Index n) { return static_cast<Index>(uniform() * static_cast<double>(n)); }
  double decades(double low, double high) { return std::pow(10.0, low + (high - low) * uniform()); }

 private:
  std::uint64_t seed_, count_ = 0;
};

PlainMatrix draw_entries(Draws& draw, bool complex, std::string& description) {
  const Index longest = draw.chance(0.1) ? 30 : 9, m = 1 + draw.below(longest), n = 1 + draw.below(longest);
  PlainMatrix A(m, n);
  const Index kind = draw.below(5);
  description += std::to_string(m) + "x" + std::to_string(n) +
                 std::array{" gaussian", " gaussian", " integer", " sparse", " low-rank"}[kind];
  if (kind == 4) {
    for (Index k = draw.below(std::min(m, n)); k >= 0; --k) {
      Numbers row(n);
      for (Complex& entry : row) entry = draw.number(complex);
      for (Index i = 0; i < m; ++i) {
        const Complex factor = draw.number(complex);
        for (Index j = 0; j < n; ++j) A(i, j) += factor * row[j];
      }
    }
    return A;
  }
  for (Complex& entry : A.entries) {
    entry = draw.number(complex);
    if (kind == 2) entry = {std::round(entry.real()), std::round(entry.imag())};
    if (kind == 3 && draw.chance(0.7)) entry = 0;
  }
  return A;
}

PlainMatrix draw_matrix(Draws& draw, bool complex, std::string& description) {
  PlainMatrix A = draw_entries(draw, complex, description);
  if (draw.chance(0.25)) {
    const double apart = draw.chance(0.5) ? 0 : draw.decades(-4, -2);
    description += apart == 0 ? " repeated" : " nearly-repeated";
    const Index from = draw.below(A.cols), to = draw.below(A.cols);
    for (Index i = 0; i < A.rows; ++i) A(i, to) = A(i, from) * (1 + apart * draw.normal());
  }
  if (draw.chance(0.15)) {
    description += " dependent-rows";
    const Index from = draw.below(A.rows), to = draw.below(A.rows);
    for (Index j = 0; j < A.cols; ++j) A(to, j) = 2.0 * A(from, j);
  }
  if (draw.chance(0.25)) {
    description += " uneven";
    for (Index j = 0; j < A.cols; ++j) {
      const double factor = draw.decades(-3, 3);
      for (Index i = 0; i < A.rows; ++i) A(i, j) *= factor;
    }
  }
  return A;
}

/// The parameter at which x = 0 is about to be optimal, or for lasso a typical ‖x‖₁.
double natural_level(const PlainMatrix& A, const Problem& problem, const Numbers& b, const Numbers& planted) {
  double peak = 0, l1 = 0;
  const Numbers correlations = A.adjoint_times(b);
  for (Index j = 0; j < A.cols; ++j) {
    const double scale = problem.column_norms && A.column_norm(j) > 0 ? A.column_norm(j) : 1;
    peak = std::max(peak, std::abs(correlations[j]) / scale);
    l1 += std::abs(planted[j]);
  }
  switch (problem.formulation) {
    case Formulation::qcbp:
      return length(b);
    case Formulation::lasso:
      return 10 * l1;
    case Formulation::sqrt_lasso:
      return peak > 0 ? peak / length(b) : 0;
    case Formulation::bpdn:
    case Formulation::dantzig:
      return peak;
    default:
      return 0;
  }
}

}  // namespace

RandomProblem::RandomProblem(std::uint64_t seed) {
  Draws draw(seed);
  problem.formulation = static_cast<Formulation>(draw.below(7));
  description = "seed " + std::to_string(seed) + " " + std::string(info(problem.formulation).name) + " ";
  const auto maybe = [&](double p, const char* label) {
    const bool drawn = draw.chance(p);
    description += drawn ? label : "";
    return drawn;
  };
  const bool decode = problem.formulation == Formulation::decode,
             dantzig = problem.formulation == Formulation::dantzig;
  const bool complex_a = maybe(0.25, "complex-A "), complex_b = complex_a || maybe(0.1, "complex-b ");
  A = draw_matrix(draw, complex_a, description);
  problem.real = decode || dantzig || maybe(0.3, " real");
  problem.nonnegative = !decode && maybe(0.2, " nonnegative");
  problem.column_norms = dantzig && maybe(0.4, " column-norms");
  if (!decode && maybe(0.35, " weighted")) {
    problem.weights = Vector(A.cols);
    for (double& w : problem.weights.values())
      w = draw.chance(0.15) ? 0 : draw.chance(0.15) ? INFINITY : draw.decades(-1, 1);
  }

  const bool complex_x = complex_b && !problem.real && !problem.nonnegative;
  Numbers planted(A.cols);
  for (Complex& entry : planted) entry = draw.chance(0.4) ? draw.number(complex_x) : 0;
  Numbers b = A.times(planted);
  const double size = length(b) > 0 ? length(b) : 1,
               noise = maybe(0.5, " noisy") ? draw.decades(-3, 0) * size : 0;
  for (Complex& entry : b) entry += noise * draw.number(complex_b);
  problem.b = to_vector(b);
  const double ratio = maybe(0.1, " level-zero") ? 0 : draw.decades(-4, 0.2);
  problem.parameter = ratio * natural_level(A, problem, b, planted);

  if (maybe(0.15, " warm")) {
    options.x0 = Vector(A.cols);
    for (double& entry : options.x0.values()) entry = draw.normal();
  }
  as_matrix = maybe(0.5, " matrix");
}

RandomProblem RandomProblem::rescaled(double a_factor, double b_factor) const {
  RandomProblem other = *this;
  for (Complex& entry : other.A.entries) entry *= a_factor;
  for (double& entry : other.problem.b.values()) entry *= b_factor;
  for (double& entry : other.options.x0.values()) entry *= b_factor / a_factor;
  const Formulation form = problem.formulation;
  if (form != Formulation::sqrt_lasso) other.problem.parameter *= b_factor;
  if (form == Formulation::lasso) other.problem.parameter /= a_factor;
  if (form != Formulation::lasso && form != Formulation::qcbp && !problem.column_norms)
    other.problem.parameter *= a_factor;
  return other;
}

Result RandomProblem::solve() {
  problem.A = as_matrix ? dense(A.rows, A.cols, to_vector(A.entries)) : A.as_callbacks();
  return ellone::solve(problem, options);
}

}  // namespace ellone::testing
