#include <doctest/doctest.h>

#include <ellone/callbacks.hpp>

#include "allocations.hpp"
#include "interior_point.hpp"
#include "planted.hpp"

namespace ellone::testing {
namespace {

/// The same real matrix, behind callbacks that allocate nothing.
Operator without_allocation(const PlainMatrix& A) {
  const auto product = [&A](bool transposed) {
    return [&A, transposed](std::span<const double> in, std::span<double> out) {
      std::fill(out.begin(), out.end(), 0);
      for (Index i = 0; i < A.rows; ++i) {
        for (Index j = 0; j < A.cols; ++j) out[transposed ? j : i] += A(i, j).real() * in[transposed ? i : j];
      }
    };
  };
  return from_callbacks(A.rows, A.cols, product(false), product(true));
}

TEST_CASE("ipm allocates nothing between its first iteration and its last") {
  const Planted planted({});
  for (const Formulation formulation : ipm_formulations) {
    CAPTURE(info(formulation).name);
    Problem problem = planted.as(formulation);
    problem.A = without_allocation(planted.A);
    std::int64_t first = -1, last = -1;
    Options options = ipm_options();
    options.callback = [&](const Iteration&) {
      last = allocation_count();
      if (first < 0) first = last;
      return true;
    };
    const Result result = solve(problem, options);
    CHECK(result.status == Status::optimal);
    CHECK(result.iterations > 3);
    CHECK(last == first);
  }
}

TEST_CASE("ipm keeps to a limit on products and returns its best point") {
  const Problem problem = Planted({}).as(Formulation::bpdn);
  const Result whole = solve(problem, ipm_options());
  double objective = INFINITY;
  for (const Index limit : {Index{5}, whole.products / 2, whole.products - 3}) {
    Options options = ipm_options();
    options.max_products = limit;
    const Result result = solve(problem, options);
    CHECK(result.status == Status::product_limit);
    CHECK(result.products <= limit);
    CHECK(result.objective < objective);
    objective = result.objective;
  }
}

TEST_CASE("ipm ends at once from the optimum, and recovers from a wild start") {
  const Planted planted({});
  for (const Formulation formulation : ipm_formulations) {
    CAPTURE(info(formulation).name);
    Options options = ipm_options();
    options.x0 = to_vector(planted.x);
    if (formulation == Formulation::bp)
      options.dual0 = to_vector(planted.y);  // A zero residual tells nothing.
    const Result at_once = solve(planted.as(formulation), options);
    CHECK(at_once.status == Status::optimal);
    CHECK(at_once.iterations == 0);

    options.dual0 = {};
    for (Index j = 0; j < planted.A.cols; ++j) options.x0[j] = j % 3 == 0 ? 1e4 : -100;
    const Result wild = solve(planted.as(formulation), options);
    CHECK(wild.status == Status::optimal);
    CHECK(distance(to_numbers(wild.x), planted.x) <= 1e-3 * length(planted.x));
  }
}

TEST_CASE("an interrupted ipm run resumes from an iteration's x, dual and lambda") {
  const Planted planted({.rows = 60, .cols = 160});
  for (const Formulation formulation : ipm_formulations) {
    CAPTURE(info(formulation).name);
    const Problem problem = planted.as(formulation);
    const Index whole = solve(problem, ipm_options()).products;
    Options first = ipm_options(), second = ipm_options();
    Index done = 0;
    double last_gap = NAN, first_gap = NAN;
    first.callback = [&](const Iteration& iteration) {
      second.x0 = iteration.x;
      second.dual0 = iteration.dual;
      second.lambda0 = iteration.lambda;
      done = iteration.products;
      last_gap = iteration.paper_residual;
      return !(last_gap < 0.05);
    };
    second.callback = [&](const Iteration& iteration) {
      if (std::isnan(first_gap)) first_gap = iteration.paper_residual;
      return true;
    };
    REQUIRE(solve(problem, first).status == Status::interrupted);
    const Result resumed = solve(problem, second);
    CHECK(resumed.status == Status::optimal);
    // Where λ is unknown, the search for it takes another route, which may be longer or shorter.
    if (formulation == Formulation::bp || formulation == Formulation::bpdn)
      CHECK(done + resumed.products <= whole + whole / 5);
    CHECK(first_gap < 2 * last_gap);
  }
}

TEST_CASE("ipm starts from the best point that another method left with the monitor") {
  const Planted planted({});
  const Problem problem = planted.as(Formulation::qcbp);
  const RunOptions options;
  detail::Meter meter(options);
  detail::Model model(problem, meter);
  detail::Monitor monitor(model);
  Vector near = to_vector(planted.x);
  for (double& entry : near.values()) entry *= 1.001;
  const Vector y = to_vector(planted.y);
  REQUIRE_FALSE(monitor.prove(near.values(), y.values()));
  detail::interior_point(monitor, {});
  const Result result = monitor.finish(Status::stalled);
  CHECK(result.status == Status::optimal);
  CHECK(result.products < solve(problem, ipm_options()).products / 2);
}

}  // namespace
}  // namespace ellone::testing
