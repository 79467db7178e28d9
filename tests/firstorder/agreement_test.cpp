#include <doctest/doctest.h>

#include <algorithm>
#include <ellone/callbacks.hpp>
#include <ellone/families.hpp>
#include <ostream>

#include "planted.hpp"
#include "random.hpp"

using namespace ellone;
using namespace ellone::testing;

namespace {

constexpr Index n = 64;

/// About half of the rows.
Operator partial(const Operator& transform) {
  std::vector<Index> rows;
  for (Index i = 0; i < n; ++i) {
    if (detail::random_sign(1, i, 0) > 0) rows.push_back(i);
  }
  return product({select(n, rows), transform});
}

Operator behind_callbacks(const Operator& A) {
  const auto assign = [](const Vector& from, std::span<double> to) {
    std::ranges::copy(from.values(), to.begin());
  };
  return from_callbacks(
      A->rows(), A->cols(), [=](auto x, auto y) { assign(A->apply(x), y); },
      [=](auto y, auto x) { assign(A->apply_adjoint(y), x); });
}

void check_every_pairing(const Operator& A) {
  for (const FormulationInfo& about : formulations()) {
    if (about.formulation == Formulation::ncm) continue;
    const Planted planted = plant(about.formulation, A);
    for (const Method method : methods_for(about.formulation)) {
      INFO(name(method), " on ", about.name);
      const double tolerance = method == Method::vns4 ? 1e-4 : name(method).starts_with("vns") ? 1e-3 : 1e-8;
      planted.check(solve(planted.problem, using_method(method, tolerance)), tolerance);
    }
  }
}

}  // namespace

TEST_CASE("every pairing finds the planted optimum") {
  SUBCASE("Gaussian") { check_every_pairing(gaussian(32, n, 1)); }
  SUBCASE("partial DCT") { check_every_pairing(partial(dct({n}))); }
  SUBCASE("partial DST") { check_every_pairing(partial(dst({n}))); }
  SUBCASE("partial Fourier transform of a real x") { check_every_pairing(partial(fourier({n}))); }
  SUBCASE("a product with Haar wavelets") {
    check_every_pairing(
        product({gaussian(32, n, 1, Normalize::orthonormal_rows), adjoint(wavelet({n}, "haar", 3))}));
  }
  SUBCASE("callbacks") {
    check_every_pairing(behind_callbacks(gaussian(32, n, 2, Normalize::orthonormal_rows)));
  }
}

TEST_CASE("the defaults do not depend on the units of A and b") {
  const Operator A = partial(dct({n}));
  for (const FormulationInfo& about : formulations()) {
    for (const Method method : methods_for(about.formulation)) {
      if (about.formulation == Formulation::ncm || method == Method::automatic || method == Method::ipm)
        continue;
      INFO(name(method), " on ", about.name);
      const Options options = using_method(method, 1e-2);
      const Result plain = solve(plant(about.formulation, A).problem, options);
      // Powers of two change no rounding. b and the parameter follow A, and x stays.
      for (const double unit : {0x1p-30, 0x1p30}) {
        Planted planted = plant(about.formulation, scaled(A, unit));
        CHECK(solve(planted.problem, options).iterations == plain.iterations);
        // Now x and the parameter follow b.
        for (double& entry : planted.problem.b.values()) entry *= unit;
        if (about.formulation != Formulation::sqrt_lasso) planted.problem.parameter *= unit;
        CHECK(solve(planted.problem, options).iterations == plain.iterations);
      }
    }
  }
}

#ifndef ELLONE_SANITIZED
TEST_CASE("decode recovers 256 entries from 1,024 measurements of which a fifth are wrong") {
  const families::Instance instance = families::corrupted_message(1024, 256, 205, 0);
  const Numbers message = to_numbers(instance.truth);
  const Result result = solve(instance.problem);
  CHECK(name(result.status) == "optimal");
  // The minimum is sharp, so the error is at most proportional to the gap.
  CHECK(distance(to_numbers(result.x), message) <= 1e-6 * length(message));
}
#endif
