#include <doctest/doctest.h>

#include <ellone/families.hpp>
#include <ostream>

#include "planted.hpp"

using namespace ellone;
using namespace ellone::testing;

TEST_CASE("srppa converges down to rounding in each order, with each G and each adaptation") {
  using enum PpaOptions::Order;
  using enum PpaOptions::Metric;
  using enum PpaOptions::Adaptation;
  const Planted planted = plant(Formulation::bp, gaussian(32, 64, 1));
  for (const auto order : {primal_dual, dual_primal}) {
    for (const auto metric : {g1, g2}) {
      for (const auto adaptation : {residual, balance}) {
        INFO(order, " ", metric, " ", adaptation);
        Options options = using_method(Method::srppa, 1e-9);
        options.ppa = {order, metric, adaptation};
        planted.check(solve(planted.problem, options), options.tolerance);
        options.tolerance = 1e-20;
        CHECK(name(solve(planted.problem, options).status) == "stalled");
      }
    }
  }
}

TEST_CASE("admm's three projections give the same iterates") {
  using enum AdmmOptions::Projection;
  const auto run = [](const Operator& A, AdmmOptions::Projection projection) {
    const Planted planted = plant(Formulation::qcbp, A);
    Options options = using_method(Method::admm, 1e-8);
    options.admm = {.projection = projection, .cg_reduction = 1e-10};
    Result result = solve(planted.problem, options);
    planted.check(result, options.tolerance);
    return result;
  };
  const Operator flat = scaled(gaussian(32, 64, 1, Normalize::orthonormal_rows), 3),
                 plain = gaussian(32, 64, 1);
  const Result closed = run(flat, closed_form), factorised = run(flat, cholesky);
  CHECK(factorised.iterations == closed.iterations);
  CHECK(factorised.products == closed.products + 2 * 32);
  CHECK(run(flat, conjugate_gradients).iterations == closed.iterations);
  CHECK(run(plain, conjugate_gradients).iterations == run(plain, cholesky).iterations);
  // Two products find out what a black box hides.
  CHECK(run(black_box(flat), automatic).products == closed.products + 2);
}

TEST_CASE("residual balancing repairs a bad ρ") {
  const Planted planted = plant(Formulation::qcbp, gaussian(32, 64, 1));
  for (const double rho : {1e-3, 1e4}) {
    Options options = using_method(Method::admm);
    options.admm = {.rho = rho, .graph_scale = 1};
    const Result balanced = solve(planted.problem, options);
    planted.check(balanced, options.tolerance);
    options.admm.balance = false;
    options.max_products = 5 * balanced.products;
    CHECK(name(solve(planted.problem, options).status) == "product_limit");
  }
}

TEST_CASE("admm certifies Yi's problem at d = 400") {
  const Result result = solve(families::crowded_pursuit(400, 0).problem, using_method(Method::admm));
  CHECK(name(result.status) == "optimal");
}

TEST_CASE("restarts speed vns up, and the paper's own scaling converges too") {
  const Operator A = gaussian(32, 64, 1, Normalize::orthonormal_rows);
  const Planted planted = plant(Formulation::bp, A);
  Options options = using_method(Method::vns4, 1e-11);
  const Result restarted = solve(planted.problem, options);
  options.vns.restart = false;
  CHECK(solve(planted.problem, options).iterations > 3 * restarted.iterations / 2);

  options = using_method(Method::vns4, 1e-3);
  options.vns = {.restart = false, .rescale = false};
  for (const FormulationInfo& about : formulations()) {
    if (about.formulation == Formulation::ncm) continue;
    INFO(about.name);
    const Planted other = plant(about.formulation, A);
    other.check(solve(other.problem, options), options.tolerance);
  }
}

TEST_CASE("adm converges with the paper's inner rule, and with a monotone line search") {
  const Planted planted = plant(Formulation::dantzig, gaussian(32, 64, 1, Normalize::columns));
  Options options = using_method(Method::adm, 1e-4);
  options.adm = {.mu = 1 / planted.problem.parameter, .inner_tolerance = 1e-7, .max_step = 1};
  planted.check(solve(planted.problem, options), options.tolerance);
  options.adm = {.memory = 0};
  planted.check(solve(planted.problem, options), options.tolerance);
}
