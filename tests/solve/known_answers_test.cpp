// Small problems whose answers can be worked out by hand, each standing for a kind of fault.
#include <doctest/doctest.h>

#include <algorithm>
#include <ellone/operators.hpp>
#include <ellone/solve.hpp>
#include <ostream>

#include "oracle.hpp"

using namespace ellone;
using namespace ellone::testing;
using namespace std::complex_literals;

namespace {

PlainMatrix T() { return {{1, 0, 0.6}, {0, 1, 0.8}}; }
PlainMatrix I3() { return {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}; }
PlainMatrix D() { return {{2, 2, -1}, {2, 0, 2}, {2, 0, 1}}; }

/// Calls `check` with the result of each method, on A as a matrix and as callbacks. Every proof is verified.
/// The papers' first-order methods may refuse or stop short, and are then left out.
template <class Check>
void for_each_method(const PlainMatrix& A, Problem problem, const Check& check, Options options = {}) {
  for (const Method method : methods_for(problem.formulation)) {
    for (const bool as_matrix : {true, false}) {
      INFO(name(method), " on ", std::string(as_matrix ? "a matrix" : "callbacks"));
      const bool complete = method == Method::automatic || method == Method::ipm;
      problem.A = as_matrix ? dense(A.rows, A.cols, to_vector(A.entries)) : A.as_callbacks();
      options.method = method;
      options.max_products = complete ? 100'000 : 1'500;
      Result result;
      try {
        result = solve(problem, options);
      } catch (const std::invalid_argument& refusal) {
        CHECK(method != Method::automatic);
        CHECK(std::string(refusal.what()).find("does not offer") != std::string::npos);
        continue;
      }
      if (result.status == Status::optimal) CHECK(true_error(A, problem, result, 1e-6) <= 1.001e-6);
      if (result.status == Status::infeasible) CHECK(proves_infeasibility(A, problem, result, 1e-6));
      if (complete || result.status == Status::optimal || result.status == Status::infeasible)
        check(result, complete);
    }
  }
}

/// A gap of 1e-6 places x to about its square root.
void expect(const PlainMatrix& A, const Problem& problem, const Numbers& x, const Options& options = {}) {
  const auto check = [&](const Result& result, bool exact_zeros) {
    REQUIRE(name(result.status) == "optimal");
    const Numbers found = to_numbers(result.x);
    CHECK(distance(found, x) <= 3e-3 * length(x));
    for (std::size_t j = 0; j < x.size() && exact_zeros; ++j) CHECK((found[j] == 0.0) == (x[j] == 0.0));
  };
  for_each_method(A, problem, check, options);
}

void expect_objective(const PlainMatrix& A, const Problem& problem, double objective, double slack = 0) {
  for_each_method(A, problem, [&](const Result& result, bool /*complete*/) {
    REQUIRE(name(result.status) == "optimal");
    CHECK(std::abs(result.objective - objective) <= 3e-6 * objective + slack);
  });
}

}  // namespace

TEST_CASE("each formulation has its known answer") {
  expect(T(), bp({}, {3, 4}), {0, 0, 5});
  for (const Problem& problem :
       {bpdn({}, {3, 4}, 1), qcbp({}, {3, 4}, 1), lasso({}, {3, 4}, 4), dantzig({}, {3, 4}, 1)}) {
    expect(T(), problem, {0, 0, 4});
  }
  expect(T(), sqrt_lasso({}, {3, 4}, 0.5), {0, 0, 5});
  expect(I3(), bpdn({}, {3, -2, 0.5}, 1), {2, -1, 0});
  expect_objective(I3(), bpdn({}, {3, -2, 0.5}, 1), 4.125);
  expect(D(), dantzig({}, {2, -2, 4}, 1), {0.25, 1, 0});
  expect(D(), bpdn({}, {2, -2, 4}, 1), {23.0 / 28, 0, -5.0 / 7});
  expect({{1}, {1}, {1}}, decode({}, {1, 2, 70}), {2});
}

TEST_CASE("small and large units change nothing") {
  for (const double unit : {1e-6, 1e6, 1e-35, 1e35}) {
    expect(T(), qcbp({}, {3 * unit, 4 * unit}, unit), {0, 0, 4 * unit});
  }
}

TEST_CASE("a tiny penalty still picks the sparse point") {
  expect(T(), bpdn({}, {3, 4}, 1e-8), {0, 0, 5 - 1e-8});
}

TEST_CASE("no penalty is least squares, and no noise is basis pursuit") {
  expect({{1, 0}, {0, 1}, {1, 1}}, bpdn({}, {1, 2, 4}, 0), {4.0 / 3, 7.0 / 3});
  expect(T(), qcbp({}, {3, 4}, 0), {0, 0, 5});
}

TEST_CASE("zero can be the answer") {
  for (const Problem& problem :
       {bp({}, {0, 0}), bpdn({}, {0, 0}, 1), qcbp({}, {0, 0}, 0), lasso({}, {0, 0}, 1),
        sqrt_lasso({}, {0, 0}, 1), dantzig({}, {0, 0}, 0), decode({}, {0, 0}), bpdn({}, {3, 4}, 5),
        qcbp({}, {3, 4}, 5), dantzig({}, {3, 4}, 5), bpdn({}, {3, 4}, 50), lasso({}, {3, 4}, 0),
        sqrt_lasso({}, {3, 4}, 1)}) {
    expect(T(), problem, {0, 0, 0});
  }
}

TEST_CASE("a lasso whose bound is idle fits exactly") {
  expect_objective(T(), lasso({}, {3, 4}, 6), 0, 0.5 * 25e-12);  // ‖r‖ ≤ 1e-6‖b‖.
}

TEST_CASE("a nearly singular matrix gives no false proof") {
  for_each_method({{1, 1}, {0, 1e-7}}, bpdn({}, {0, 1}, 0), [](const Result& result, bool /*complete*/) {
    CHECK(name(result.status) != "infeasible");
    if (result.status == Status::optimal) CHECK(distance(to_numbers(result.x), {-1e7, 1e7}) <= 1e2);
  });
  expect({{1, 0}, {0, 1e-7}}, bp({}, {1, 1}), {1, 1e7});
}

TEST_CASE("a column whose norm underflows is not taken for an empty one") {
  const Operator A = PlainMatrix{{1, 0}, {0, 1e-170}}.as_callbacks();
  const Numbers b{1i, 1i};
  Problem unpenalised = bpdn(A, b, 0.1), scaled = dantzig(A, {1, 1}, 0.1);
  unpenalised.weights = {1, 0};
  scaled.column_norms = true;
  Options options;
  options.max_products = 2000;
  CHECK(name(solve(bp(A, b), options).status) != "infeasible");
  for (const Problem& problem : {unpenalised, scaled}) {
    const Result result = solve(problem, options);
    CHECK((result.status != Status::optimal || result.nonzeros == 2));
  }
}

TEST_CASE("an empty column stays out") {
  expect({{1, 0, 0.6, 0}, {0, 1, 0.8, 0}}, bpdn({}, {3, 4}, 1), {0, 0, 4, 0});
}

TEST_CASE("weights may be zero or infinite") {
  Problem problem = bpdn({}, {3, -2, 0.5}, 1);
  problem.weights = {1, 1, 0};
  expect(I3(), problem, {2, -1, 0.5});
  expect_objective(I3(), problem, 4);
  problem.weights = {INFINITY, 0.5, 1};
  expect(I3(), problem, {0, -1.5, 0});
}

TEST_CASE("the sign constraint holds, and can make a problem infeasible") {
  Problem problem = bpdn({}, {3, -2, 0.5}, 1);
  problem.nonnegative = true;
  expect(I3(), problem, {2, 0, 0});
  for (const Formulation formulation : {Formulation::qcbp, Formulation::dantzig}) {
    problem.formulation = formulation;
    for_each_method(I3(), problem,
                    [](const Result& result, bool) { CHECK(name(result.status) == "infeasible"); });
  }
}

TEST_CASE("ties are resolved") { expect_objective({{1, 1}}, bp({}, {2}), 2); }

TEST_CASE("dependent rows are consistent or infeasible") {
  const PlainMatrix A{{1, 1, 0}, {0, 1, 1}, {1, 1, 0}};
  expect(A, bp({}, {2, 2, 2}), {0, 2, 0});
  for_each_method(A, bp({}, {2, 2, 3}), [](const Result& result, bool /*complete*/) {
    CHECK(name(result.status) == "infeasible");
  });
}

TEST_CASE("a complex entry shrinks along its phase") {
  Problem problem = bpdn({}, Numbers{3.0 + 4i, 0.5i}, 1);
  expect({{1, 0}, {0, 1}}, problem, {2.4 + 3.2i, 0});
  problem.real = true;
  expect({{1, 0}, {0, 2i}}, problem, {2, 0});
}

TEST_CASE("a warm start ends at once, and a bad one does no harm") {
  Options options;
  options.x0 = {100, -100, 0};
  expect(T(), bpdn({}, {3, 4}, 1), {0, 0, 4}, options);
  options.x0 = {0, 0, 4};
  const auto at_once = [](const Result& result, bool complete) {
    CHECK(distance(to_numbers(result.x), {0, 0, 4}) <= 1e-2);
    if (complete) CHECK(result.iterations <= 1);
  };
  for_each_method(T(), bpdn({}, {3, 4}, 1), at_once, options);
}

TEST_CASE("a ratio is of the λ that zeroes every penalised entry") {
  Problem problem = bpdn({}, {3, 4}, 0.2);
  problem.lambda_is_ratio = true;
  const auto lambda_is = [](double lambda) {
    return
        [=](const Result& result, bool) { CHECK(result.parameter == doctest::Approx(lambda).epsilon(1e-6)); };
  };
  for_each_method(T(), problem, lambda_is(1));
  // The free first column leaves (0, 4), whose correlations over the weights are 4 / 2 and 3.2.
  problem.weights = {0, 2, 1};
  for_each_method(T(), problem, lambda_is(0.64));

  Options options;
  options.max_products = 5;
  problem.A = T().as_callbacks();
  const Result cut = solve(problem, options);
  CHECK(name(cut.status) == "product_limit");
  CHECK(std::isnan(cut.parameter));
}
