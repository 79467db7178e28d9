#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <ellone/families.hpp>
#include <ostream>

#include "allocations.hpp"
#include "planted.hpp"

using namespace ellone;
using namespace ellone::testing;

namespace {

using Matrix = std::vector<std::vector<double>>;

Matrix as_matrix(const Vector& entries) {
  const auto n = std::lround(std::sqrt(entries.size()));
  Matrix M;
  for (Index i = 0; i < n; ++i) M.emplace_back(&entries.values()[i * n], &entries.values()[i * n] + n);
  return M;
}

/// By Jacobi's rotations.
std::vector<double> eigenvalues(Matrix M) {
  const std::size_t n = M.size();
  for (int sweep = 0; sweep < 12; ++sweep) {
    for (std::size_t p = 0; p < n; ++p) {
      for (std::size_t q = 0; q < p; ++q) {
        if (M[p][q] == 0) continue;
        const double angle = std::atan(2 * M[p][q] / (M[p][p] - M[q][q])) / 2, c = std::cos(angle),
                     s = std::sin(angle);
        const auto rotate = [=](double& u, double& v) {
          std::tie(u, v) = std::pair{c * u + s * v, c * v - s * u};
        };
        for (std::size_t k = 0; k < n; ++k) rotate(M[p][k], M[q][k]);
        for (std::size_t k = 0; k < n; ++k) rotate(M[k][p], M[k][q]);
      }
    }
  }
  std::vector<double> values(n);
  for (std::size_t i = 0; i < n; ++i) values[i] = M[i][i];
  return values;
}

/// Checks that X is a correlation matrix, and returns the relative gap by the definition.
double true_gap(const Problem& problem, const Result& result) {
  Matrix C = as_matrix(problem.b);
  const Matrix X = as_matrix(result.x);
  double primal = 0, dual = 0;
  for (std::size_t i = 0; i < C.size(); ++i) {
    CHECK(X[i][i] == 1);
    for (std::size_t j = 0; j < C.size(); ++j) {
      CHECK(X[i][j] == X[j][i]);
      primal += std::pow(X[i][j] - C[i][j], 2) / 2;
      dual += C[i][j] * C[i][j] / 2;
    }
    dual += result.dual[i];
    C[i][i] += result.dual[i];
  }
  for (const double value : eigenvalues(X)) CHECK(value > -1e-13);
  for (const double value : eigenvalues(C)) dual -= std::pow(std::max(value, 0.0), 2) / 2;
  CHECK(result.objective == doctest::Approx(primal).epsilon(1e-12));
  return (primal - dual) / primal;
}

Problem times(double factor, Problem problem) {
  for (double& entry : problem.b.values()) entry *= factor;
  return problem;
}

}  // namespace

TEST_CASE("ncm of a matrix that is not quite a correlation") {
  for (const Method method : methods_for(Formulation::ncm)) {
    INFO(name(method));
    const Result result = solve(ncm({1, 1, 0, 1, 1, 1, 0, 1, 1}), using_method(method, 1e-12));
    CHECK(name(result.status) == "optimal");
    CHECK(result.warnings.empty());
    // The expected values have five decimals.
    CHECK(distance(to_numbers(result.x), {1, 0.76069, 0.15730, 0.76069, 1, 0.76069, 0.15730, 0.76069, 1}) <
          2e-5);
  }
}

TEST_CASE("ncm's proofs hold by the definition, at low and at high rank") {
  Problem mild = times(0.4, families::uniform_correlations(16, 2));
  for (Index i = 0; i < 16; ++i) mild.b[17 * i] = 1;
  const Problem usual = families::uniform_correlations(16, 1);
  for (const Problem& problem :
       {usual, mild, times(100, usual), times(-1, usual), ncm({-3}), ncm({0, 0, 0, 0})}) {
    for (const Method method : methods_for(Formulation::ncm)) {
      INFO(name(method), ", C[0] = ", problem.b[0]);
      const Result result = solve(problem, using_method(method));
      CHECK(name(result.status) == "optimal");
      CHECK(true_gap(problem, result) <= 1.001e-6);
      CHECK(result.eigendecompositions >= result.iterations);
    }
  }
}

TEST_CASE("a correlation matrix is its own nearest, and one just outside is solved") {
  for (const Method method : methods_for(Formulation::ncm)) {
    INFO(name(method));
    for (const double correlation : {0.0, 0.5, 1.0, 1 + 1e-9, 1 + 1e-5}) {
      const Result result = solve(ncm({1, correlation, correlation, 1}), using_method(method));
      CHECK(name(result.status) == "optimal");
      CHECK(std::abs(result.x[1] - std::min(correlation, 1.0)) <= 2e-6);  // tolerance · ‖C‖
    }
  }
}

TEST_CASE("ncm that ends early gives a correlation matrix and a true bound") {
  const Problem problem = families::uniform_correlations(16, 1);
  for (const Method method : methods_for(Formulation::ncm)) {
    INFO(name(method));
    Options options = using_method(method, 1e-20);
    CHECK(name(solve(families::uniform_correlations(4, 1), options).status) == "stalled");

    std::int64_t early = 0, late = -1;
    options.callback = [&](const Iteration& iteration) {
      (iteration.iteration == 1 ? early : late) = allocation_count();
      return iteration.iteration < 3;
    };
    const Result result = solve(problem, options);
    CHECK(late == early);
    CHECK(name(result.status) == "interrupted");
    CHECK(true_gap(problem, result) <= result.gap + 1e-12);

    options.time_limit = 0;
    const Result untouched = solve(problem, options);
    CHECK(name(untouched.status) == "time_limit");
    CHECK(true_gap(problem, untouched) <= untouched.gap);
  }
}

TEST_CASE("ncm symmetrises a nearly symmetric matrix with a warning, and refuses other faults") {
  const Result result = solve(ncm({1, 0.501, 0.499, 1}));
  REQUIRE(result.warnings.size() == 1);
  CHECK(result.warnings[0].find("(0, 1) and (1, 0)") != std::string::npos);
  CHECK(result.x[1] == doctest::Approx(0.5));

  const auto refuses = [](const Problem& problem, const char* cause, const Options& options = {}) {
    CHECK_THROWS_WITH_AS(solve(problem, options), doctest::Contains(cause), std::invalid_argument);
  };
  refuses(ncm({1, 0.5, 0.1, 1}), "not symmetric");
  refuses(ncm({1, 0, 1}), "square");
  refuses(ncm({}), "square");
  refuses(ncm({1, 0, NAN, 1}), "entry (1, 0)");
  refuses(ncm({1, 0, 0, 1e200}), "entry (1, 1)");
  refuses({.formulation = Formulation::ncm, .b = Vector(4, Field::complex), .real = true}, "must be real");
  refuses({Formulation::ncm, identity(1), {1}}, "no operator");
  refuses({Formulation::ncm, nullptr, {1}, 2}, "no parameter");
  refuses({.formulation = Formulation::ncm, .b = {1}, .nonnegative = true}, "sign constraint");
  Options options;
  options.dual0 = {1, 2};
  refuses(ncm({1}), "dual0 has 2 entries", options);
}

TEST_CASE("Newton's method converges quadratically") {
  const Result result = solve(families::uniform_correlations(100, 0), using_method(Method::automatic, 1e-13));
  CHECK(name(result.status) == "optimal");
  CHECK(result.eigendecompositions <= 7);
}

#ifndef ELLONE_SANITIZED
TEST_CASE("Newton's method takes at most 15 eigendecompositions at n = 1,000") {
  const Result result = solve(families::uniform_correlations(1000, 0));
  CHECK(name(result.status) == "optimal");
  CHECK(result.eigendecompositions <= 15);
}

TEST_CASE("srppa's iterations on ncm vary by less than a factor of 3 with the first step size") {
  const Problem problem = families::uniform_correlations(200, 0);
  std::vector<Index> counts;
  for (const double s : {0.05, 0.2, 1.0, 5.0, 20.0, 100.0}) {
    Options options = using_method(Method::srppa);
    options.ppa.s = s;
    const Result result = solve(problem, options);
    CHECK(name(result.status) == "optimal");
    counts.push_back(result.iterations);
  }
  CHECK(std::ranges::max(counts) < 3 * std::ranges::min(counts));
}
#endif
