#include <doctest/doctest.h>

#include <cmath>
#include <ellone/operators.hpp>
#include <ellone/proximal_program.hpp>
#include <ostream>

#include "plain_matrix.hpp"

using namespace ellone;
using namespace ellone::testing;
using Variant = ProximalOptions::Variant;

namespace {

/// min weight/2 · ‖x − (1, 2)‖² with u + v and u − v bounded below by, or equal to, b.
ProximalProgram nearest_point(const Vector& b, bool inequality, double weight = 1) {
  return {dense(2, 2, {1, 1, 1, -1}), b, inequality,
          [=](std::span<const double> a, double t, std::span<double> x) {
            x[0] = (a[0] + weight * t) / (1 + weight * t);
            x[1] = (a[1] + 2 * weight * t) / (1 + weight * t);
          },
          [=](std::span<const double> x) {
            return weight / 2 * (std::pow(x[0] - 1, 2) + std::pow(x[1] - 2, 2));
          }};
}

void check_solution(const ProximalProgram& program, const Numbers& x, const Numbers& lambda) {
  for (const Variant variant : {Variant::srppa, Variant::ppa_cm, Variant::lppa}) {
    INFO(variant);
    ProximalOptions options;
    options.variant = variant;
    const Result result = solve(program, options);
    REQUIRE(name(result.status) == "optimal");
    // These problems are well conditioned, so errors are a small multiple of the residuals.
    CHECK(distance(to_numbers(result.x), x) <= 1e-5 * length(x));
    CHECK(distance(to_numbers(result.dual), lambda) <= 1e-5 * length(lambda));
  }
}

}  // namespace

TEST_CASE("a very slack inequality does not hide a violated one") {
  ProximalOptions options;
  options.max_products = 2000;
  const Result result = solve(nearest_point({5, -1e9}, true), options);
  CHECK(name(result.status) == "optimal");
  CHECK(distance(to_numbers(result.x), {2, 3}) <= 1e-4);
}

TEST_CASE("equations and inequalities under a quadratic") {
  check_solution(nearest_point({5, -3}, false), {1, 4}, {1, -1});
  check_solution(nearest_point({5, -3}, true), {2, 3}, {1, 0});
  check_solution(nearest_point({0, 0}, true), {1.5, 1.5}, {0, 0.5});
  check_solution(nearest_point({1, -3}, true), {1, 2}, {0, 0});
  CHECK(solve(nearest_point({5, -3}, true)).objective == doctest::Approx(1));
}

TEST_CASE("the units of θ do not matter") {
  for (const double weight : {1e-9, 1e9})
    check_solution(nearest_point({5, -3}, true, weight), {2, 3}, {weight, 0});
}

TEST_CASE("a linear program, with its sign constraints in θ") {
  // min 2u + 3v with u + v ≥ 4, u + 3v ≥ 6 and u, v ≥ 0.
  const ProximalProgram program{dense(2, 2, {1, 1, 1, 3}), {4, 6}, true, [](auto a, double t, auto x) {
                                  x[0] = std::max(a[0] - 2 * t, 0.0);
                                  x[1] = std::max(a[1] - 3 * t, 0.0);
                                }};
  check_solution(program, {3, 1}, {1.5, 0.5});
  CHECK(std::isnan(solve(program).objective));
}

TEST_CASE("a proximal program that cannot be solved says so") {
  ProximalProgram program = nearest_point({1, 1}, true);
  program.A = dense(2, 2, {1, 1, -1, -1});
  CHECK(name(solve(program).status) == "stalled");

  program.prox = [](auto, double, auto x) { x[0] = x[1] = NAN; };
  CHECK(name(solve(program).status) == "numerical_error");

  program.prox = nullptr;
  CHECK_THROWS_WITH_AS(solve(program), doctest::Contains("proximal map"), std::invalid_argument);
}
