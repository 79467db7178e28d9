#include "definition.hpp"

namespace ellone::testing {
namespace {

/// One level of db2 on a line, from the filter's closed form.
PlainMatrix db2_step(Index n) {
  const double r = std::sqrt(3.0), h[] = {1 + r, 3 + r, 3 - r, 1 - r};
  const Index pairs = n / 2;
  PlainMatrix m(n, n);
  if (n % 2 == 1) m(pairs, n - 1) = 1;
  for (Index p = 0; p < pairs; ++p) {
    for (Index t = 0; t < 4; ++t) {
      const Index j = (2 * p + t - 1 + 2 * pairs) % (2 * pairs);
      m(p, j) += h[t] / std::sqrt(32.0);
      m(n - pairs + p, j) += (t % 2 == 0 ? 1 : -1) * h[3 - t] / std::sqrt(32.0);
    }
  }
  return m;
}

TEST_CASE("two levels of db2 equal their definition") {
  for (const Shape& s :
       std::vector<Shape>{{1, 1, 1}, {1, 1, 7}, {1, 1, 16}, {8, 8, 1}, {1, 5, 6}, {3, 4, 5}, {2, 7, 2}}) {
    const auto level = [](const Shape& box) {
      return plain_kron(db2_step(box[0]), plain_kron(db2_step(box[1]), db2_step(box[2])));
    };
    const Index n = s[0] * s[1] * s[2];
    const PlainMatrix coarse = level({(s[0] + 1) / 2, (s[1] + 1) / 2, (s[2] + 1) / 2});
    const std::vector<Index> band = coarsest_band(s, 1);
    REQUIRE(std::ssize(band) == coarse.rows);
    PlainMatrix second = tabulate(n, n, [](Index i, Index j) { return i == j; });
    for (Index i = 0; i < coarse.rows; ++i) {
      for (Index j = 0; j < coarse.cols; ++j) second(band[i], band[j]) = coarse(i, j);
    }
    check_definition(wavelet(s, "db2", 2), plain_product(second, level(s)));
  }
}

TEST_CASE("every family is orthonormal at awkward sizes") {
  for (int k = 1; k <= 10; ++k) {
    for (const Shape& shape : std::vector<Shape>{{1}, {7}, {151}, {1301}, {8, 8, 1}, {9, 35}}) {
      const Operator a = wavelet(shape, "db" + std::to_string(k), 5);
      const Vector x = noise(a->cols(), fields[k % 2]);
      CHECK(length(to_numbers(a->apply(x))) == doctest::Approx(length(to_numbers(x))).epsilon(1e-14));
      CHECK(distance(to_numbers(a->apply_adjoint(a->apply(x))), to_numbers(x)) <= 1e-13);
    }
  }
  check_consistency(wavelet({129, 255}, "db4", 3));
  check_consistency(wavelet({40001}, "haar", 9));
}

TEST_CASE("dbk has k vanishing moments") {
  for (int k = 1; k <= 10; ++k) {
    Vector x(64);
    for (Index i = 0; i < 64; ++i) x[i] = std::pow((i - 32) / 8.0, k - 1);
    CHECK(std::abs(wavelet({64}, "db" + std::to_string(k), 1)->apply(x)[48]) <= 1e-14);
  }
}

TEST_CASE("levels and the coarsest band") {
  CHECK(max_wavelet_levels({512, 512}, "haar") == 9);
  CHECK(max_wavelet_levels({512, 1, 100}, "db4") == 3);
  CHECK(max_wavelet_levels({7}, "db4") == 0);
  CHECK(coarsest_band({8, 7}, 2) == std::vector<Index>{0, 1, 7, 8});
  CHECK(coarsest_band({1}, 3) == std::vector<Index>{0});
  CHECK_REFUSED(wavelet({8}, "db11", 1), "'db11'");
  CHECK_REFUSED(wavelet({8}, "haar", -1), "-1");
}

}  // namespace
}  // namespace ellone::testing
