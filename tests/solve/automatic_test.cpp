// The default method on problems large enough for its choices to matter.
#include <doctest/doctest.h>

#include <algorithm>
#include <ellone/callbacks.hpp>
#include <ellone/operators.hpp>
#include <ellone/solve.hpp>
#include <numeric>
#include <ostream>

#include "allocations.hpp"
#include "oracle.hpp"
#include "random.hpp"

using namespace ellone;
using namespace ellone::testing;
using detail::random_normal;
using detail::random_uniform;

namespace {

PlainMatrix normal_matrix(Index m, Index n) {
  PlainMatrix A(m, n);
  for (Index k = 0; k < m * n; ++k) A.entries[k] = random_normal(1, k, 0);
  return A;
}

Vector spikes(Index n, Index count) {
  Vector x(n);
  for (Index k = 0; k < count; ++k)
    x[static_cast<Index>(random_uniform(2, k, 0) * n)] = 1 + random_uniform(2, k, 1);
  return x;
}

Operator partial_dct(Index n) {
  std::vector<Index> rows;
  for (Index i = 0; i < n; ++i) {
    if (random_uniform(3, i, 0) < 0.25) rows.push_back(i);
  }
  return product({select(n, rows), dct({n})});
}

Operator as_matrix(const PlainMatrix& A) { return dense(A.rows, A.cols, to_vector(A.entries)); }

bool ran(const Result& result, const std::string& method) {
  return std::find(result.methods.begin(), result.methods.end(), method) != result.methods.end();
}

/// Each formulation with a parameter, at a few percent of its natural size.
std::vector<Problem> formulations_of(const PlainMatrix& A, const Operator& op, const Vector& x) {
  const Numbers b = A.times(to_numbers(x));
  double peak = 0;
  for (const Complex g : A.adjoint_times(b)) peak = std::max(peak, std::abs(g));
  const double l1 = std::accumulate(x.values().begin(), x.values().end(), 0.0);
  const Vector data = to_vector(b);
  return {bp(op, data),
          bpdn(op, data, 1e-3 * peak),
          qcbp(op, data, 1e-2 * length(b)),
          lasso(op, data, 0.5 * l1),
          sqrt_lasso(op, data, 0.1 * peak / length(b)),
          dantzig(op, data, 1e-3 * peak)};
}

void expect_proofs(const PlainMatrix& A, const Operator& op, Options options = {}) {
  for (const Problem& problem : formulations_of(A, op, spikes(A.cols, 8))) {
    for (const bool hidden : {false, true}) {
      INFO(info(problem.formulation).name, ", black box: ", hidden);
      options.black_box = hidden;
      const Result result = solve(problem, options);
      REQUIRE(name(result.status) == "optimal");
      CHECK(true_error(A, problem, result, options.tolerance) <= 1.05 * options.tolerance);
    }
  }
}

}  // namespace

TEST_CASE("hard matrices are solved") {
  PlainMatrix A = normal_matrix(40, 100);
  const auto change_entries = [&](const auto& entry) {
    for (Index i = 0; i < A.rows; ++i) {
      for (Index j = 0; j < A.cols; ++j) A(i, j) = entry(i, j);
    }
  };
  SUBCASE("norms over six orders of magnitude") {
    change_entries(
        [&](Index i, Index j) { return A(i, j) * std::pow(10.0, 6 * random_uniform(4, j, 0) - 3); });
  }
  SUBCASE("repeated columns") {
    change_entries([&](Index i, Index j) { return A(i, j % 50); });
  }
  SUBCASE("nearly repeated columns") {
    change_entries([&](Index i, Index j) { return j < 50 ? A(i, j) : A(i, j - 50) + 1e-5 * A(i, j); });
  }
  SUBCASE("dependent rows") {
    change_entries([&](Index i, Index j) { return i < 30 ? A(i, j) : A(i - 30, j) - A(i - 29, j); });
  }
  SUBCASE("tall") { A = normal_matrix(120, 30); }
  expect_proofs(A, as_matrix(A));
}

TEST_CASE("a sparse matrix is solved on working sets") {
  PlainMatrix A(300, 900);
  std::vector<Index> rows, cols;
  std::vector<double> values;
  for (Index k = 0; k < 4 * A.cols; ++k) {
    rows.push_back(static_cast<Index>(random_uniform(5, k, 0) * 300));
    cols.push_back(k / 4);
    values.push_back(random_normal(5, k, 1));
    A(rows[k], cols[k]) += values[k];
  }
  const Operator op = sparse_from_triplets(A.rows, A.cols, rows, cols, values);
  const Problem problem = formulations_of(A, op, spikes(A.cols, 90))[1];
  const Result result = solve(problem);
  CHECK(ran(result, "working-set"));
  CHECK(name(result.status) == "optimal");
  CHECK(true_error(A, problem, result, 1e-6) <= 1.05e-6);
}

TEST_CASE("a tolerance of 1e-10 is met, and one below rounding stalls soon") {
  const PlainMatrix A = normal_matrix(50, 120);
  Options options;
  options.tolerance = 1e-10;
  expect_proofs(A, as_matrix(A), options);
  options.tolerance = 1e-17;
  for (const Problem& problem : formulations_of(A, as_matrix(A), spikes(A.cols, 8))) {
    for (const bool hidden : {false, true}) {
      INFO(info(problem.formulation).name, ", black box: ", hidden);
      options.black_box = hidden;
      const Result result = solve(problem, options);
      CHECK(name(result.status) == "stalled");
      CHECK(result.products < 1500);
      CHECK(std::max(result.gap, result.violation) < 1e-12);
    }
  }
}

TEST_CASE("without a cache every formulation is still solved") {
  const PlainMatrix A = normal_matrix(40, 100);
  Options options;
  options.cache_megabytes = 0;
  options.tolerance = 1e-4;
  expect_proofs(A, as_matrix(A), options);
}

TEST_CASE("coherent columns are cached, if the budget has room") {
  const Operator A = cumsum(512);
  const Vector x = spikes(512, 10);
  Options options;
  options.black_box = true;
  const Result cached = solve(bp(A, A->apply(x)), options);
  CHECK(ran(cached, "cached-columns"));
  CHECK(cached.products < 200);
  CHECK(cached.nonzeros == 10);
  CHECK(distance(to_numbers(cached.x), to_numbers(x)) < 1e-4);

  options.cache_megabytes = 0.01;  // Room for one column.
  options.max_products = 400;
  CHECK(!ran(solve(bp(A, A->apply(x)), options), "cached-columns"));
}

TEST_CASE("an inconsistent system is proved infeasible in few products") {
  const PlainMatrix A = normal_matrix(120, 30);
  const Vector b = to_vector(normal_matrix(120, 1).entries);
  for (const Problem& problem : {bp(A.as_callbacks(), b), qcbp(as_matrix(A), b, 1)}) {
    const Result result = solve(problem);
    REQUIRE(name(result.status) == "infeasible");
    CHECK(proves_infeasibility(A, problem, result, 1e-6));
    CHECK(result.products < 400);
  }
}

TEST_CASE("decode fits heavy-tailed data with correlated, badly scaled regressors") {
  PlainMatrix A = normal_matrix(300, 8);
  Vector b(A.rows);
  for (Index i = 0; i < A.rows; ++i) {
    A(i, 0) = 1;
    for (Index j = 2; j < A.cols; ++j) A(i, j) = 3.0 * A(i, j - 1) + A(i, j) + 10.0;
    b[i] = std::round(A(i, 3).real() + random_normal(6, i, 0) / random_normal(6, i, 1));
  }
  for (const double megabytes : {1024.0, 0.0}) {
    Options options;
    options.cache_megabytes = megabytes;
    const Problem problem = decode(as_matrix(A), b);
    const Result result = solve(problem, options);
    CHECK(name(result.status) == "optimal");
    CHECK(true_error(A, problem, result, 1e-6) <= 1.05e-6);
  }
}

TEST_CASE("a run repeats bit for bit, with exact zeros") {
  const Operator A = partial_dct(1 << 15);
  const Vector x = spikes(1 << 15, 300);
  const Result first = solve(bp(A, A->apply(x))), second = solve(bp(A, A->apply(x)));
  CHECK(name(first.status) == "optimal");
  CHECK(first.products == second.products);
  CHECK(std::ranges::equal(first.x.values(), second.x.values()));
  CHECK(std::ranges::equal(first.x.values(), x.values(),
                           [](double u, double v) { return (u == 0) == (v == 0); }));
}

TEST_CASE("the steps of descent allocate nothing") {
  const Operator A = partial_dct(4096);
  std::vector<std::int64_t> counts;
  counts.reserve(1000);
  Options options;
  options.callback = [&](const Iteration& /*iteration*/) {
    counts.push_back(allocation_count());
    return true;
  };
  const Result result = solve(qcbp(A, A->apply(spikes(4096, 50)), 1e-3), options);
  REQUIRE(result.methods == std::vector<std::string>{"orthant-cg"});
  REQUIRE(counts.size() > 20);
  // Scratch space is made at the first products, and column norms are looked into once or twice.
  CHECK(std::unique(counts.begin() + 2, counts.end()) - counts.begin() <= 5);
}

TEST_CASE("limits end a run with its best point, and products are counted truly") {
  const Operator inner = partial_dct(1024);
  Index calls = 0;
  Workspace workspace;
  const Operator A = from_callbacks(
      inner->rows(), inner->cols(), [&](auto x, auto y) { ++calls, inner->apply(x, y, workspace); },
      [&](auto y, auto x) { ++calls, inner->apply_adjoint(y, x, workspace); });
  const Problem problem = bpdn(A, inner->apply(spikes(1024, 20)), 1e-3);
  const Result full = solve(problem);
  CHECK(full.products == calls);

  Options options;
  for (const Index limit : {0, 1, 5, 20}) {
    calls = 0;
    options.max_products = limit;
    const Result cut = solve(problem, options);
    CHECK(name(cut.status) == "product_limit");
    CHECK(calls <= limit);
    CHECK(cut.x.size() == 1024);
    if (limit == 20) CHECK(cut.objective < 2 * full.objective);
  }
  options = {};
  options.time_limit = 0;
  CHECK(name(solve(problem, options).status) == "time_limit");

  std::atomic<bool> flag = false;
  options = {};
  options.interrupt = &flag;
  options.callback = [&](const Iteration& iteration) { return flag = iteration.iteration == 4, true; };
  CHECK(name(solve(problem, options).status) == "interrupted");
  options.callback = [](const Iteration& iteration) { return iteration.iteration < 4; };
  flag = false;
  const Result stopped = solve(problem, options);
  CHECK(name(stopped.status) == "interrupted");
  CHECK(stopped.iterations == 4);
}

TEST_CASE("an iteration's x, dual and λ resume a run for little extra") {
  const Operator A = partial_dct(4096);
  const Vector b = A->apply(spikes(4096, 150));
  for (const Problem& problem : {bp(A, b), bpdn(A, b, 1e-4), qcbp(A, b, 1e-2)}) {
    INFO(info(problem.formulation).name);
    const Result whole = solve(problem);
    Options first, second;
    Index spent = 0;
    first.callback = [&](const Iteration& iteration) {
      second.x0 = iteration.x;
      second.dual0 = iteration.dual;
      second.lambda0 = iteration.lambda;
      spent = iteration.products;
      return 2 * spent < whole.products;
    };
    solve(problem, first);
    const Result resumed = solve(problem, second);
    CHECK(name(resumed.status) == "optimal");
    CHECK(5 * (spent + resumed.products) <= 6 * whole.products);
  }
}
