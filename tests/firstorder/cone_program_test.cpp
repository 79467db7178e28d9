#include <doctest/doctest.h>

#include <cmath>
#include <ellone/cone_program.hpp>
#include <ellone/operators.hpp>
#include <ostream>

#include "plain_matrix.hpp"

using namespace ellone;
using namespace ellone::testing;
using Kind = Cone::Kind;

namespace {

/// Solves with each reformulation, and checks the value from x and from y.
Result check_optimum(const ConeProgram& program, double optimum) {
  Result result;
  for (int reformulation = 1; reformulation <= 4; ++reformulation) {
    INFO("vns", reformulation);
    ConeOptions options;
    options.reformulation = reformulation;
    result = solve(program, options);
    REQUIRE(name(result.status) == "optimal");
    double primal = 0, dual = 0;
    for (Index j = 0; j < program.c.size(); ++j) primal += program.c[j] * result.x[j];
    for (Index i = 0; i < program.b.size(); ++i) dual += program.b[i] * result.dual[i];
    // Residuals of 1e-6 move the value by that times the lengths of x and y.
    CHECK(primal == doctest::Approx(optimum).epsilon(1e-5));
    CHECK(dual == doctest::Approx(optimum).epsilon(1e-5));
    CHECK(result.objective == doctest::Approx(primal).epsilon(1e-12));
    const Numbers b = to_numbers(program.b);
    CHECK(distance(to_numbers(program.A->apply(result.x)), b) <= 1.01e-6 * length(b));
  }
  return result;
}

/// max 3u + 5v with u ≤ 4, 2v ≤ 12 and 3u + 2v ≤ 18, whose solution is (2, 6).
ConeProgram linear_program() {
  return {dense(3, 5, {1, 0, 1, 0, 0, 0, 2, 0, 1, 0, 3, 2, 0, 0, 1}),
          {4, 12, 18},
          {-3, -5, 0, 0, 0},
          {{Kind::nonnegative, 5}}};
}

}  // namespace

TEST_CASE("a linear program") {
  const Result result = check_optimum(linear_program(), -36);
  CHECK(distance(to_numbers(result.x), {2, 6, 2, 0, 0}) < 1e-4);
  CHECK(distance(to_numbers(result.dual), {0, -1.5, -1}) < 1e-4);

  ConeOptions resumed;
  resumed.x0 = {2, 6, 2, 0, 0};
  resumed.dual0 = {0, -1.5, -1};
  CHECK(solve(linear_program(), resumed).iterations == 1);
}

TEST_CASE("a second-order cone with free variables: the distance from (1, 2) to the line 3u + 4v = −4") {
  // The variables are (u, v) and (t, u − 1, v − 2).
  const Result result = check_optimum({dense(3, 5, {3, 4, 0, 0, 0, 1, 0, 0, -1, 0, 0, 1, 0, 0, -1}),
                                       {-4, 1, 2},
                                       {0, 0, 1, 0, 0},
                                       {{Kind::free, 2}, {Kind::second_order, 3}}},
                                      3);
  CHECK(distance(to_numbers(result.x), {-0.8, -0.4, 3, -1.8, -2.4}) < 1e-2);
}

TEST_CASE("the Lovász number of the 5-cycle is √5") {
  // max ΣXᵢⱼ with trace 1 and zeros on the edges. Each edge's equation names only one of its two entries.
  PlainMatrix A(6, 25);
  for (Index i = 0; i < 5; ++i) A(5, 6 * i) = A(i, 5 * i + (i + 1) % 5) = 1;
  check_optimum({dense(6, 25, to_vector(A.entries)),
                 {0, 0, 0, 0, 0, 1},
                 std::vector<double>(25, -1),
                 {{Kind::semidefinite, 5}}},
                -std::sqrt(5));
}

TEST_CASE("the MAXCUT relaxation of the 5-cycle is (25 + 5√5)/8") {
  Vector c(25);  // Minus a quarter of the Laplacian.
  for (Index i = 0; i < 5; ++i) {
    c[6 * i] = -0.5;
    c[5 * i + (i + 1) % 5] = c[5 * ((i + 1) % 5) + i] = 0.25;
  }
  check_optimum({select(25, {0, 6, 12, 18, 24}), {1, 1, 1, 1, 1}, c, {{Kind::semidefinite, 5}}},
                -(25 + 5 * std::sqrt(5)) / 8);
}

TEST_CASE("cone programs whose optimum, b or c is zero") {
  const std::vector<Cone> orthant{{Kind::nonnegative, 2}};
  check_optimum({dense(1, 2, {1, 1}), {1}, {1, 0}, orthant}, 0);
  check_optimum({dense(1, 2, {1, -1}), {0}, {1, 2}, orthant}, 0);
  check_optimum({dense(1, 2, {1, -1}), {1}, {0, 0}, orthant}, 0);
}

TEST_CASE("a cone program without a solution is never optimal") {
  const std::vector<Cone> orthant{{Kind::nonnegative, 2}};
  CHECK(name(solve(ConeProgram{dense(1, 2, {1, 1}), {-1}, {1, 1}, orthant}).status) == "stalled");
  CHECK(name(solve(ConeProgram{dense(1, 2, {1, -1}), {1}, {-1, 0}, orthant}).status) == "stalled");
}

TEST_CASE("a cone program keeps to its limits") {
  ConeOptions options;
  options.max_products = 300;
  const Result result = solve(linear_program(), options);
  CHECK(name(result.status) == "product_limit");
  CHECK(result.products <= 300);
  CHECK(result.x.size() == 5);

  options = {};
  options.callback = [](const Iteration& iteration) { return iteration.paper_residual > 0.1; };
  CHECK(name(solve(linear_program(), options).status) == "interrupted");
}

TEST_CASE("a malformed cone program is refused") {
  const auto refuses = [](const auto& spoil, const char* cause) {
    ConeProgram program = linear_program();
    ConeOptions options;
    spoil(program, options);
    CHECK_THROWS_WITH_AS(solve(program, options), doctest::Contains(cause), std::invalid_argument);
  };
  refuses([](auto& p, auto&) { p.A = nullptr; }, "needs an operator");
  refuses([](auto& p, auto&) { p.A = fourier({5}); }, "must be real");
  refuses([](auto& p, auto&) { p.b = {1, 2}; }, "b has 2 entries");
  refuses([](auto& p, auto&) { p.c = {1, 2}; }, "c has 2 entries");
  refuses([](auto& p, auto&) { p.c = Vector(5, Field::complex); }, "c must be real");
  refuses([](auto& p, auto&) { p.c[1] = NAN; }, "entry 1");
  refuses([](auto& p, auto&) { p.cones[0].size = 4; }, "cover 4 entries");
  refuses([](auto& p, auto&) { p.cones[0].size = 0; }, "cone 0 has the size 0");
  refuses([](auto& p, auto&) { p.cones[0].kind = Kind::semidefinite; }, "cone 0 has the size 5");
  refuses([](auto&, auto& o) { o.reformulation = 5; }, "from 1 to 4");
}
