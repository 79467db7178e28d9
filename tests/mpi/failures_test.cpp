/// What happens on one process alone. If the others did not follow, these tests would hang.
#include <doctest/doctest.h>

#include <cmath>

#include "world.hpp"

namespace ellone::testing {
namespace {

using doctest::Contains;

/// With 30 unknowns, so that every process owns some.
Problem sampled_problem() {
  const Operator transform = mpi::dct(world(), {6, 5});
  const Operator A =
      mpi::product({mpi::select(transform->range(), share_of(some_places(30, 18))), transform});
  return spread(bpdn(A, noise(18, 1), 1e-3), A);
}

TEST_CASE("bad input on one process is refused on all, with its place in the whole") {
  Problem problem = sampled_problem();
  const Problem sound = problem;
  if (is_last()) problem.b[problem.b.size() - 1] = NAN;
  CHECK_THROWS_WITH_AS(solve(problem), Contains("entry 17 of b is NaN"), std::invalid_argument);

  problem = sound;
  problem.weights = std::vector(problem.A->cols(), is_last() ? -1.0 : 1.0);
  CHECK_THROWS_WITH_AS(solve(problem), Contains("of the weights is -1"), std::invalid_argument);

  Options options;
  options.time_limit = is_last() ? -1 : 1;
  CHECK_THROWS_WITH_AS(solve(sound, options), Contains("time_limit"), std::invalid_argument);

  const Space line = mpi::slabs(world(), {9});
  CHECK_THROWS_WITH_AS(mpi::select(line, {is_last() ? 9 : 0}), Contains("is 9, but"), std::invalid_argument);
  CHECK_THROWS_WITH_AS(mpi::diagonal(line, Vector(is_last() ? 0 : line.size)), Contains("was given 0"),
                       std::invalid_argument);
  CHECK_THROWS_WITH_AS(mpi::by_columns(world(), nullptr), Contains("no process"), std::invalid_argument);
}

TEST_CASE("processes that disagree are refused") {
  if (process_count() == 1) return;
  const Problem sound = sampled_problem();
  Problem problem = sound;
  problem.parameter = 1 + rank();
  CHECK_THROWS_WITH_AS(solve(problem), Contains("differ in the formulation"), std::invalid_argument);
  Options options;
  options.x0 = Vector(is_last() ? 0 : sound.A->cols());
  CHECK_THROWS_WITH_AS(solve(sound, options), Contains("x0 must be given on every"), std::invalid_argument);
  CHECK_THROWS_WITH_AS(mpi::by_columns(world(), gaussian(2 + rank(), 2, 0)), Contains("block has 2 rows"),
                       std::invalid_argument);
  const Space uneven = mpi::slices(world(), rank() == 0 ? 10 : is_last() ? 20 : 0);
  CHECK_THROWS_WITH_AS(product({sound.A, mpi::identity(uneven)}), Contains("different ways"),
                       std::invalid_argument);
}

TEST_CASE("what needs one process is refused by name") {
  Problem problem = sampled_problem();
  CHECK_THROWS_WITH_AS(mpi::wavelet(world(), {8}, "db4", 1), Contains("db4"), std::invalid_argument);
  CHECK_THROWS_WITH_AS(hstack({problem.A, problem.A}), Contains("hstack"), std::invalid_argument);
  Options options;
  options.method = Method::vns4;
  CHECK_THROWS_WITH_AS(solve(problem, options), Contains("vns4"), std::invalid_argument);
  problem.formulation = Formulation::dantzig;
  CHECK_THROWS_WITH_AS(solve(problem), Contains("dantzig"), std::invalid_argument);
}

TEST_CASE("one process's reason to stop stops all") {
  const Problem problem = sampled_problem();
  const auto status_with = [&](const auto& change) {
    Options options;
    if (is_last()) change(options);
    return solve(problem, options).status;
  };
  const std::atomic<bool> raised = true;
  CHECK(status_with([](Options& o) { o.time_limit = 0; }) == Status::time_limit);
  CHECK(status_with([&](Options& o) { o.interrupt = &raised; }) == Status::interrupted);
  CHECK(status_with([](Options& o) {
          o.callback = [](const Iteration& now) { return now.iteration < 3; };
        }) == Status::interrupted);
  const auto complain = [](const Iteration&) -> bool { throw std::runtime_error("the log is full"); };
  CHECK_THROWS_WITH_AS(status_with([&](Options& o) { o.callback = complain; }), "the log is full",
                       std::runtime_error);
}

TEST_CASE("a product that fails on one process ends the solve on all") {
  const Space line = mpi::slabs(world(), {9});
  for (const bool throws : {false, true}) {
    int calls = 0;
    const auto product = [&](std::span<const double> in, std::span<double> out) {
      std::copy(in.begin(), in.end(), out.begin());
      if (!is_last() || ++calls < 4) return;
      if (throws) throw std::runtime_error("the detector is gone");
      out[0] = NAN;
    };
    const Operator A = mpi::from_callbacks(world(), line, line, product, product);
    const Problem problem = spread(bpdn(A, noise(9, 2), 0.1), A);
    if (throws) {
      CHECK_THROWS_WITH_AS(solve(problem), "the detector is gone", std::runtime_error);
    } else {
      CHECK(solve(problem).status == Status::numerical_error);
    }
  }
}

// It ends the job, so mpi_test.py runs it alone.
TEST_CASE("a callback throws while the others wait for it" * doctest::skip()) {
  const Space line = mpi::slabs(world(), {9});
  const auto product = [](std::span<const double> /*in*/, std::span<double> /*out*/) {
    if (rank() > 0) throw std::runtime_error("the detector is gone");
    MPI_Barrier(world());
  };
  CHECK_THROWS(mpi::from_callbacks(world(), line, line, product, product)->apply(Vector(line.size)));
}

}  // namespace
}  // namespace ellone::testing
