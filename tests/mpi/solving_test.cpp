#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>

#include "oracle.hpp"
#include "world.hpp"

namespace ellone::testing {
namespace {

PlainMatrix written_out(const Operator& A) {
  PlainMatrix matrix(A->rows(), A->cols());
  for (Index j = 0; j < A->cols(); ++j) {
    Vector unit(A->cols());
    unit[j] = 1;
    const Numbers column = to_numbers(A->apply(unit));
    for (Index i = 0; i < A->rows(); ++i) matrix(i, j) = column[i];
  }
  return matrix;
}

/// Each formulation, for measurements of a few spikes.
std::vector<Problem> problems_for(const Operator& A) {
  Vector x(A->cols());
  const std::vector<Index> spikes = some_places(A->cols(), std::max<Index>(1, A->rows() / 8));
  for (const Index j : spikes) x[j] = 1 + static_cast<double>(j % 3) / 2;
  const Vector b = A->apply(x);
  const double size = length(to_numbers(b)), column = size / length(to_numbers(x));
  Problem by_ratio = bpdn(A, b, 0.02);
  by_ratio.lambda_is_ratio = true;
  return {bp(A, b), by_ratio, qcbp(A, b, 0.05 * size), lasso(A, b, 0.9 * static_cast<double>(spikes.size())),
          sqrt_lasso(A, b, 0.3 * column)};
}

void check_agreement(const Problem& problem, const PlainMatrix& matrix, const Operator& A,
                     const Options& options) {
  CAPTURE(info(problem.formulation).name);
  CAPTURE(name(options.method));
  const Result serial = solve(problem, options);
  Options sliced = options;
  sliced.x0 = part_of(options.x0, A->domain());
  Result result = solve(spread(problem, A), sliced);
  result.x = whole_of(result.x, A->domain());
  result.dual = whole_of(result.dual, A->range());
  CHECK(result.status == Status::optimal);
  CHECK(true_error(matrix, problem, result, options.tolerance) <= options.tolerance);
  // Each is within the tolerance of the optimum, by its gap and by its violation.
  CHECK(std::abs(result.objective - serial.objective) <= 4 * options.tolerance * serial.objective);
  // Sums in another order round differently, which can change a step here and there.
  CHECK(result.products <= serial.products + serial.products / 5 + 4);
}

void check_all(const Operator& A, const Operator& serial) {
  const PlainMatrix matrix = written_out(serial);
  for (Problem problem : problems_for(serial)) {
    Options options;
    check_agreement(problem, matrix, A, options);
    problem.real = true;
    options.method = Method::ipm;
    check_agreement(problem, matrix, A, options);

    problem.nonnegative = true;
    problem.weights = std::vector(serial->cols(), 1.0);
    problem.weights[serial->cols() - 1] = 0;
    options.x0 = std::vector(serial->cols(), 0.1);
    for (const Method method : {Method::automatic, Method::ipm}) {
      options.method = method;
      check_agreement(problem, matrix, A, options);
    }
  }
}

/// Some rows of a transform.
void check_sampled(const Operator& transform, const Operator& serial) {
  const std::vector<Index> rows = some_places(serial->rows(), serial->rows() / 2);
  check_all(mpi::product({mpi::select(transform->range(), share_of(rows)), transform}),
            product({select(serial->rows(), rows), serial}));
}

TEST_CASE("solves with a partial DCT, of which a third process owns nothing") {
  check_sampled(mpi::dct(world(), {4, 5, 5}), dct({4, 5, 5}));
}

TEST_CASE("solves with Fourier samples in the Haar basis") {
  check_sampled(
      mpi::product({mpi::fourier(world(), {7, 10}), adjoint(mpi::wavelet(world(), {7, 10}, "haar", 1))}),
      product({fourier({7, 10}), adjoint(wavelet({7, 10}, "haar", 1))}));
}

TEST_CASE("solves with a dense matrix") {
  check_all(mpi::gaussian(world(), 40, 101, 3), gaussian(40, 101, 3));
}

TEST_CASE("solves with a matrix of which the first process owns nothing") {
  const Operator whole = dense(30, 67, noise(Index{30} * 67, 4, Field::complex));
  const int owners = std::max(1, process_count() - 1), owner = rank() - (process_count() - owners);
  const Space columns = mpi::slices(world(), owner < 0 ? 0 : 67 * (owner + 1) / owners - 67 * owner / owners);
  check_all(mpi::by_columns(world(), own_columns(whole, columns)), whole);
}

TEST_CASE("each engine of the default method runs across processes") {
  const Operator whole = gaussian(60, 200, 5), A = mpi::gaussian(world(), 60, 200, 5);
  const PlainMatrix matrix = written_out(whole);
  for (const Problem& problem : problems_for(whole)) {
    Options options;
    options.cache_megabytes = 0;
    check_agreement(problem, matrix, A, options);
    CHECK(solve(spread(problem, A), options).methods[0] == "working-set");
  }
}

TEST_CASE("callbacks with coherent columns have them cached, sliced like b") {
  constexpr Index n = 128;
  const Space line = mpi::slabs(world(), {n});
  const auto running_sum = [&](double start, auto first, auto last, auto out) {
    for (; first != last; ++first) *out++ = start += *first;
  };
  const auto sum_of = [&](std::span<const double> v, Index first, Index last) {
    const Vector all = whole_of(v, line);
    return std::accumulate(all.values().begin() + first, all.values().begin() + last, 0.0);
  };
  const Operator A = mpi::from_callbacks(
      world(), line, line,
      [&](auto x, auto y) { running_sum(sum_of(x, 0, line.offset), x.begin(), x.end(), y.begin()); },
      [&](auto y, auto x) {
        running_sum(sum_of(y, line.offset + line.size, n), y.rbegin(), y.rend(), x.rbegin());
      });
  const PlainMatrix matrix = written_out(cumsum(n));
  Vector steps(n);
  for (const Index j : {9, 30, 55, 75, 100}) steps[j] = j % 2 == 0 ? 2 : -1.5;
  const Problem problem = bpdn(matrix.as_callbacks(), cumsum(n)->apply(steps), 0.01);
  check_agreement(problem, matrix, A, {});
  CHECK(std::ranges::count(solve(spread(problem, A)).methods, "cached-columns") == 1);
}

TEST_CASE("infeasibility is proved across processes") {
  const Operator whole = gaussian(9, 4, 1), A = mpi::gaussian(world(), 9, 4, 1);
  const Problem problem = bp(whole, noise(9, 5));
  Result result = solve(spread(problem, A));
  result.x = whole_of(result.x, A->domain());
  CHECK(result.status == Status::infeasible);
  CHECK(proves_infeasibility(written_out(whole), problem, result, 1e-6));
}

}  // namespace
}  // namespace ellone::testing
