#include <algorithm>
#include <bit>
#include <numbers>

#include "definition.hpp"

namespace ellone::testing {
namespace {

using std::numbers::pi;

struct Transform {
  Operator (*make)(const Shape&, const std::vector<Index>&);
  Complex (*entry)(Index n, Index k, Index j);
};

const Transform transforms[] = {
    {dct,
     [](Index n, Index k, Index j) -> Complex {
       return std::sqrt((k == 0 ? 1.0 : 2.0) / n) * std::cos(pi * (k * (2 * j + 1) % (4 * n)) / (2 * n));
     }},
    {dst,
     [](Index n, Index k, Index j) -> Complex {
       return std::sqrt((k == n - 1 ? 1.0 : 2.0) / n) *
              std::sin(pi * ((k + 1) * (2 * j + 1) % (4 * n)) / (2 * n));
     }},
    {fourier,
     [](Index n, Index k, Index j) { return std::polar(1 / std::sqrt(n), -2 * pi * (k * j % n) / n); }}};

Index size_of(const Shape& shape) {
  Index size = 1;
  for (const Index n : shape) size *= n;
  return size;
}

Complex entry_of(const Transform& t, const Shape& shape, const std::vector<Index>& axes, Index k, Index j) {
  Complex value = 1;
  for (Index a = std::ssize(shape) - 1; a >= 0; k /= shape[a], j /= shape[a], --a) {
    const Index n = shape[a];
    const bool chosen = axes.empty() || std::count(axes.begin(), axes.end(), a) > 0;
    value *= chosen ? t.entry(n, k % n, j % n) : Complex(k % n == j % n);
  }
  return value;
}

using Case = std::pair<Shape, std::vector<Index>>;

TEST_CASE("transforms equal their definitions") {
  for (const Case& c : std::vector<Case>{{{1}, {}},
                                         {{2}, {}},
                                         {{7}, {}},
                                         {{151}, {}},
                                         {{8, 8, 1}, {}},
                                         {{3, 4, 5}, {}},
                                         {{3, 4, 5}, {1}},
                                         {{4, 3, 2}, {0, 2}},
                                         {{5, 6}, {1}},
                                         {{2, 3, 2, 3}, {0, 1}}}) {
    const Index n = size_of(c.first);
    CAPTURE(n);
    for (const Transform& t : transforms) {
      const Operator a = t.make(c.first, c.second);
      const auto entry = [&](Index k, Index j) { return entry_of(t, c.first, c.second, k, j); };
      check_definition(a, tabulate(n, n, entry));
      const std::vector<Index> rows{n - 1, 0, n / 2, n - 1, n / 3};
      check_definition(scaled(product({select(n, rows), a}), -2),
                       tabulate(5, n, [&](Index i, Index j) { return -2.0 * entry(rows[i], j); }));
    }
  }
}

TEST_CASE("large transforms equal their definitions, in the columns of a sparse signal") {
  // Lines that split evenly, into odd parts and not at all, and arrays with partial tiles.
  for (const Case& c : std::vector<Case>{{{16384}, {}},
                                         {{2 * 91 * 99}, {}},
                                         {{16411}, {}},
                                         {{129, 255}, {}},
                                         {{5, 18, 130}, {}},
                                         {{70, 130}, {0}}}) {
    const Index n = size_of(c.first);
    CAPTURE(n);
    for (const Transform& t : transforms) {
      const Operator a = t.make(c.first, c.second);
      Vector x(n);
      x[n / 3] = 1;
      x[n - 2] = -2;
      const PlainMatrix expected = tabulate(n, 1, [&](Index k, Index) {
        return entry_of(t, c.first, c.second, k, n / 3) - 2.0 * entry_of(t, c.first, c.second, k, n - 2);
      });
      CHECK(distance(to_numbers(a->apply(x)), expected.entries) <= 1e-13);
      const Vector signal = noise(n, a->field());
      CHECK(distance(to_numbers(a->apply_adjoint(a->apply(signal))), to_numbers(signal)) <= 1e-11);

      const std::vector<Index> rows{0, n / 2, 5, n - 1, 5, n - 77};
      const Operator partial = product({select(3, {2, 0}), select(6, {1, 3, 5}), select(n, rows), a});
      CHECK(distance(to_numbers(partial->apply(x)), {expected.entries[n - 77], expected.entries[n / 2]}) <=
            1e-14);
      check_consistency(scaled(product({select(n, rows), a}), 3));
    }
  }
}

TEST_CASE("hadamard and cumsum equal their definitions") {
  const auto sign = [](Index i, Index j) {
    return std::popcount(static_cast<unsigned>(i & j)) % 2 == 0 ? 1 : -1;
  };
  for (const Index n : {1, 2, 4, 8, 64}) {
    check_definition(hadamard(n),
                     tabulate(n, n, [&](Index i, Index j) { return sign(i, j) / std::sqrt(n); }));
  }
  const Index n = 32768;
  Vector x(n);
  x[23456] = std::sqrt(n);
  const PlainMatrix column = tabulate(n, 1, [&](Index i, Index) { return sign(i, 23456); });
  CHECK(distance(to_numbers(hadamard(n)->apply(x)), column.entries) <= 1e-12);
  check_consistency(hadamard(n));
  for (const Index m : {1, 7, 151})
    check_definition(cumsum(m), tabulate(m, m, [](Index i, Index j) { return j <= i; }));
}

TEST_CASE("convolution equals its definition") {
  for (const Shape& s :
       std::vector<Shape>{{1, 1, 3, 1}, {1, 7, 1, 4}, {5, 6, 3, 2}, {3, 4, 7, 9}, {8, 8, 1, 3}}) {
    for (const Field field : fields) {
      for (const Boundary boundary : {Boundary::periodic, Boundary::zero}) {
        const Vector kernel = noise(s[2] * s[3], field);
        const Numbers taps = to_numbers(kernel);
        const std::vector<Index> center{s[2] / 2, 0};
        PlainMatrix expected(s[0] * s[1], s[0] * s[1]);
        for (Index i = 0; i < expected.rows; ++i) {
          for (Index k = 0; k < kernel.size(); ++k) {
            const Index r = i / s[1] - k / s[3] + center[0], c = i % s[1] - k % s[3] + center[1];
            if (boundary == Boundary::zero && (r < 0 || r >= s[0] || c < 0 || c >= s[1])) continue;
            expected(i, (r + 9 * s[0]) % s[0] * s[1] + (c + 9 * s[1]) % s[1]) += taps[k];
          }
        }
        check_definition(convolution({s[0], s[1]}, kernel, {s[2], s[3]}, {center, boundary}), expected);
      }
    }
  }
}

TEST_CASE("a large convolution moves an impulse to its kernel") {
  for (const Shape& shape : std::vector<Shape>{{151}, {20000}, {129, 255}, {8, 8, 1}}) {
    for (const Boundary boundary : {Boundary::periodic, Boundary::zero}) {
      const Shape taps(shape.size(), 3);
      const Operator a = convolution(shape, noise(size_of(taps), Field::real), taps, {.boundary = boundary});
      Vector x(a->cols()), column(a->rows());
      x[0] = 1;
      Workspace workspace;
      a->read_columns(std::vector<Index>{0}, column, workspace);
      CHECK(distance(to_numbers(a->apply(x)), to_numbers(column)) <= 1e-14);
      check_consistency(a);
    }
  }
}

TEST_CASE("transforms refuse bad arguments") {
  CHECK_REFUSED(dct({}), "at least one axis");
  CHECK_REFUSED(dst({4, 0}), "one is 0");
  CHECK_REFUSED(fourier({Index{1} << 40, Index{1} << 40}), "too many");
  CHECK_REFUSED(dct({4, 4}, {2}), "no axis 2");
  CHECK_REFUSED(dct({4, 4}, {1, -1}), "named twice");
  CHECK_REFUSED(hadamard(12), "power of two");
  CHECK_REFUSED(convolution({4}, Vector{1, std::nan("")}, {2}), "entry 1 of the kernel");
  CHECK_REFUSED(convolution({4}, Vector{1, 2}, {3}), "2 entries");
  CHECK_REFUSED(convolution({4, 4}, Vector{1, 2}, {2}), "1 axes");
  CHECK_REFUSED(convolution({4}, Vector{1, 2}, {2}, {.center = {2}}), "center is 2");
  CHECK_REFUSED(import_fft_wisdom("folly"), "not wisdom");
}

TEST_CASE("measured plans are kept as wisdom") {
  const std::string before = export_fft_wisdom();
  set_fft_planning(FftPlanning::measure);
  const Operator a = fourier({14});
  set_fft_planning(FftPlanning::estimate);
  check_definition(a, tabulate(14, 14, [](Index k, Index j) { return transforms[2].entry(14, k, j); }));
  CHECK(export_fft_wisdom().size() > before.size());
  CHECK_NOTHROW(import_fft_wisdom(export_fft_wisdom()));
}

}  // namespace
}  // namespace ellone::testing
