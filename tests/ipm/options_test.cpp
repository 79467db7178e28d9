#include <doctest/doctest.h>

#include "dense.hpp"
#include "interior_point.hpp"
#include "planted.hpp"

namespace ellone::testing {
namespace {

Result solve_with(const IpmOptions& ipm) {
  Options options = ipm_options();
  options.ipm = ipm;
  Result result = solve(Planted({}).as(Formulation::bpdn), options);
  CHECK(result.status == Status::optimal);
  return result;
}

Result solve_through(const Problem& problem, const IpmOptions& ipm, const detail::NewtonSolver& solver) {
  const RunOptions options;
  detail::Meter meter(options);
  detail::Model model(problem, meter);
  detail::Monitor monitor(model);
  detail::interior_point(monitor, ipm, solver);
  return monitor.finish(Status::stalled);
}

TEST_CASE("ipm refuses options that are out of range, by name") {
  const std::vector<std::pair<IpmOptions, const char*>> cases{
      {{.sigma1 = 0}, "ipm-sigma1 must be between"},
      {{.sigma1 = 0.6}, "ipm-sigma1 must not exceed ipm-sigma2"},
      {{.sigma2 = NAN}, "ipm-sigma2 must be between"},
      {{.sigma3 = 0.4}, "ipm-sigma2 must not exceed ipm-sigma3"},
      {{.sigma3 = 1.5}, "ipm-sigma3 must be"},
      {{.short_step = 1}, "ipm-short-step must be between"},
      {{.corrector_step = -1}, "ipm-corrector-step must be between"},
      {{.corrector_step = 0.7}, "ipm-corrector-step must not exceed"},
      {{.cg_tolerance = 1}, "ipm-cg-tolerance must be between"},
      {{.cg_iterations = 0}, "ipm-cg-iterations must be positive"}};
  for (const auto& refused : cases)
    CHECK_THROWS_WITH(solve_with(refused.first), doctest::Contains(refused.second));
}

TEST_CASE("ipm's options change the work and not the answer") {
  const Result usual = solve_with({});
  CHECK(solve_with({.sigma1 = 0.5}).iterations > usual.iterations);
  CHECK(solve_with({.sigma2 = 0.8, .short_step = 0.99}).iterations > usual.iterations);
  CHECK(solve_with({.cg_tolerance = 1e-6}).products > usual.products);
  CHECK(solve_with({.cg_iterations = 1}).products != usual.products);
  CHECK(solve_with({.precondition = false}).products > usual.products);
}

TEST_CASE("a corrector follows each short predictor step") {
  const Problem problem = Planted({}).as(Formulation::bpdn);
  const auto systems_per_iteration = [&](const IpmOptions& ipm) {
    double systems = 0;
    const Result result = solve_through(problem, ipm, [&](const detail::NewtonSystem&, detail::Out) {
      ++systems;
      return false;
    });
    CHECK(result.status == Status::optimal);
    return systems / static_cast<double>(result.iterations);
  };
  CHECK(systems_per_iteration({.corrector_step = 1e-9}) <
        1);  // Steps on the support count as iterations too.
  CHECK(systems_per_iteration({.short_step = 0.999, .corrector_step = 0.999}) > 1);
}

TEST_CASE("a direct solver can stand in for conjugate gradients") {
  const Planted planted({.rows = 20, .cols = 40});
  const Index n = planted.A.cols;
  int systems = 0;
  const auto direct = [&](const detail::NewtonSystem& system, detail::Out dx) {
    std::vector<double> entries(n * n);
    const detail::MatrixOut H{entries.data(), n, n};
    for (Index j = 0; j < n; ++j) {
      H(j, j) = system.diagonal[j];
      for (Index i = 0; i <= j; ++i) {
        for (Index k = 0; k < planted.A.rows; ++k) H(i, j) += std::real(planted.A(k, i) * planted.A(k, j));
      }
    }
    REQUIRE(detail::cholesky(H));
    detail::copy(system.rhs, dx);
    detail::solve_cholesky(H, dx);
    ++systems;
    return true;
  };
  const Result exact = solve_through(planted.as(Formulation::bpdn), {}, direct);
  const Result inexact = solve_through(planted.as(Formulation::bpdn), {}, {});
  CHECK(exact.status == Status::optimal);
  CHECK(systems > 0);
  CHECK(exact.products < inexact.products);
  CHECK(distance(to_numbers(exact.x), planted.x) <= 1e-3);
}

}  // namespace
}  // namespace ellone::testing
