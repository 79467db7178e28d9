// What a program that embeds the library relies on, for every method. The sanitizer build finds any leak.
#include <doctest/doctest.h>

#include <algorithm>
#include <ellone/ellone.hpp>
#include <future>

using namespace ellone;

namespace {

struct Failure {};

std::vector<Problem> problems_over(const Operator& A) {
  const Vector b = gaussian(A->rows(), 1, 2)->apply(Vector{1});
  return {bp(A, b),       bpdn(A, b, 0.1),       qcbp(A, b, 0.1),
          lasso(A, b, 1), sqrt_lasso(A, b, 0.1), dantzig(A, b, 0.1)};
}

/// The same map as callbacks, which throw once `calls_left` has counted down to 0.
Operator failing(const Operator& A, Index& calls_left) {
  const auto product = [&calls_left](const Operator& op) {
    return [&calls_left, op](std::span<const double> in, std::span<double> out) {
      if (--calls_left == 0) throw Failure{};
      std::ranges::copy(op->apply(in).values(), out.begin());
    };
  };
  return from_callbacks(A->rows(), A->cols(), product(A), product(adjoint(A)));
}

}  // namespace

TEST_CASE("an exception from any product reaches the caller") {
  Index calls_left = 0;
  const Operator A = failing(gaussian(8, 20, 1), calls_left);
  for (const Problem& problem : problems_over(A)) {
    for (const Method method : methods_for(problem.formulation)) {
      Options options{.method = method};
      options.max_products = 300;
      calls_left = -1;
      const Index products = solve(problem, options).products;
      for (const Index call : {Index{1}, products / 3, products / 2, products}) {
        calls_left = call;
        CHECK_THROWS_AS(solve(problem, options), Failure);
      }
    }
  }
  CHECK(A.use_count() == 1);
}

TEST_CASE("solves that share an operator at once give the answers that they give alone") {
  const Operator A = product({gaussian(24, 64, 1, Normalize::columns), adjoint(dct({64}))});
  std::vector<Result> alone;
  std::vector<std::future<Result>> together;
  const std::vector<Problem> problems = problems_over(A);
  together.reserve(problems.size());
  alone.reserve(problems.size());
  for (const Problem& problem : problems) {
    together.push_back(std::async(std::launch::async, [&problem] { return solve(problem); }));
  }
  for (const Problem& problem : problems) alone.push_back(solve(problem));
  for (std::size_t k = 0; k < problems.size(); ++k) {
    const Result result = together[k].get();
    CHECK(result.status == Status::optimal);
    CHECK(std::ranges::equal(result.x.values(), alone[k].x.values()));
  }
}
