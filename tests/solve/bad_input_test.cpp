#include <doctest/doctest.h>

#include <cmath>
#include <ellone/callbacks.hpp>
#include <ellone/solve.hpp>
#include <ostream>

#include "plain_matrix.hpp"

using namespace ellone;
using namespace ellone::testing;

namespace {

PlainMatrix T() { return {{1, 0, 0.6}, {0, 1, 0.8}}; }

void expect_refusal(const Problem& problem, const char* cause, const Options& options = {}) {
  std::string message = "nothing was thrown";
  try {
    solve(problem, options);
  } catch (const std::invalid_argument& refusal) {
    message = refusal.what();
  }
  CHECK_MESSAGE(message.find(cause) != std::string::npos, message);
}

/// T behind callbacks, with `tamper(product number, is adjoint, output)` applied to each result.
Operator tampered(const std::function<void(int, bool, std::span<double>)>& tamper) {
  const auto callback = [tamper, calls = std::make_shared<int>(0), A = T().as_callbacks()](bool adjoint) {
    return [=](std::span<const double> in, std::span<double> out) {
      Workspace workspace;
      adjoint ? A->apply_adjoint(in, out, workspace) : A->apply(in, out, workspace);
      tamper(++*calls, adjoint, out);
    };
  };
  return from_callbacks(2, 3, callback(false), callback(true));
}

}  // namespace

TEST_CASE("bad data is refused by name") {
  const Operator A = T().as_callbacks();
  expect_refusal(bp(nullptr, {3, 4}), "needs an operator");
  expect_refusal(bp(A, {3, 4, 5}), "b has 3 entries, but A has 2 rows");
  expect_refusal(bp(A, {3, NAN}), "entry 1 of b is NaN");
  expect_refusal(bp(A, {INFINITY, 4}), "entry 0 of b is inf");
  expect_refusal(bp(A, {3e-170, 4e-170}), "change the units");
  expect_refusal(bp(PlainMatrix{{1e-150}}.as_callbacks(), {1}), "change the units");
  expect_refusal(bp(PlainMatrix{{1e160}}.as_callbacks(), {1e-70}), "change the units");
  expect_refusal(bpdn(A, {3, 4}, -1), "lambda must be finite and not negative, but is -1");
  expect_refusal(qcbp(A, {3, 4}, NAN), "sigma must be finite");
  expect_refusal(lasso(A, {3, 4}, INFINITY), "radius must be finite");

  Problem problem = bp(A, {3, 4});
  problem.weights = {1, 1};
  expect_refusal(problem, "2 weights, but A has 3 columns");
  problem.weights = {1, -2, 1};
  expect_refusal(problem, "entry 1 of the weights is -2");
  problem.weights = {1, 1, 1e-300};
  expect_refusal(problem, "entry 2 of the weights is 1e-300");
  problem.weights = {1, 1, 1};
  problem.formulation = Formulation::decode;
  expect_refusal(problem, "weights");
  expect_refusal(dantzig(A, Numbers{{3, 1}, 4}, 1), "complex x");
}

TEST_CASE("bad options are refused by name") {
  const Problem problem = bp(T().as_callbacks(), {3, 4});
  const auto with = [](const auto& change) {
    Options options;
    change(options);
    return options;
  };
  expect_refusal(problem, "tolerance", with([](Options& o) { o.tolerance = 0; }));
  expect_refusal(problem, "max_products", with([](Options& o) { o.max_products = -1; }));
  expect_refusal(problem, "time_limit", with([](Options& o) { o.time_limit = NAN; }));
  expect_refusal(problem, "threads", with([](Options& o) { o.threads = -1; }));
  expect_refusal(problem, "cache_megabytes", with([](Options& o) { o.cache_megabytes = -1; }));
  expect_refusal(problem, "x0 has 2 entries", with([](Options& o) { o.x0 = {1, 2}; }));
  expect_refusal(problem, "entry 2 of x0", with([](Options& o) { o.x0 = {1, 2, NAN}; }));
  expect_refusal(problem, "x0 is complex", with([](Options& o) { o.x0 = Vector(3, Field::complex); }));
  expect_refusal(problem, "adm does not offer bp; these do: auto",
                 with([](Options& o) { o.method = Method::adm; }));
  CHECK_THROWS_AS(method_named("fista"), std::invalid_argument);
  CHECK(method_named("vns") == Method::vns4);
}

TEST_CASE("a wrong adjoint is refused, unless the check is switched off") {
  const Operator A = tampered([](int /*call*/, bool adjoint, std::span<double> out) {
    for (double& entry : out) entry *= adjoint ? 2 : 1;
  });
  expect_refusal(bpdn(A, {3, 4}, 1), "do not match");
  Options options;
  options.check_adjoint = false;
  options.max_products = 100;
  CHECK_NOTHROW(solve(bpdn(A, {3, 4}, 1), options));
}

TEST_CASE("a NaN from a callback at any product is a numerical error, with a finite x") {
  for (const Formulation formulation : {Formulation::bp, Formulation::bpdn, Formulation::dantzig}) {
    for (const Method method : methods_for(formulation)) {
      for (int failing = 1; failing <= 8; ++failing) {
        INFO(name(method), " at product ", failing);
        Options options;
        options.method = method;
        const Operator A = tampered([=](int call, bool /*adjoint*/, std::span<double> out) {
          if (call == failing) out[0] = NAN;
        });
        const Result result =
            solve({formulation, A, {3, 1}, formulation == Formulation::bp ? 0 : 0.1}, options);
        CHECK(name(result.status) == "numerical_error");
        CHECK(std::isfinite(length(to_numbers(result.x))));
      }
    }
  }
}

TEST_CASE("a callback's exception reaches the caller") {
  const Operator A = tampered([](int call, bool /*adjoint*/, std::span<double> /*out*/) {
    if (call == 5) throw std::domain_error("from the operator");
  });
  CHECK_THROWS_AS(solve(bp(A, {3, 4})), std::domain_error);
}
