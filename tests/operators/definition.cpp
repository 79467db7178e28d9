#include "definition.hpp"

#include <algorithm>

#include "allocations.hpp"
#include "kernels.hpp"
#include "random.hpp"

namespace ellone::testing {
namespace {

/// Sums of up to a few thousand terms, each rounded to 1e-16.
constexpr double rounding = 1e-13;

void check_near(ConstVectorRef actual, Numbers expected) {
  const double size = length(expected);
  for (Complex& value : expected) value = actual.is_complex() ? value : value.real();
  CHECK(distance(to_numbers(actual), expected) <= rounding * size);
}

/// An output that shows whether every entry was overwritten.
Vector spoiled(Index size, Field field) {
  Vector v(size, field);
  detail::fill(std::nan(""), v.values());
  return v;
}

void check_products(const Operator& a, const PlainMatrix& m) {
  REQUIRE(a->rows() == m.rows);
  REQUIRE(a->cols() == m.cols);
  Workspace workspace;
  for (const Field in : fields) {
    const Vector x = noise(m.cols, in), y = noise(m.rows, in, 2);
    const Numbers ax = m.times(to_numbers(x)), ay = m.adjoint_times(to_numbers(y));
    for (const Field out : fields) {
      Vector image = spoiled(m.rows, out), back = spoiled(m.cols, out);
      a->apply(x, image, workspace);
      check_near(image, ax);
      a->apply_adjoint(y, back, workspace);
      check_near(back, ay);
    }
    Vector z = spoiled(m.cols, in);
    a->apply_normal(x, z, workspace);
    check_near(z, m.adjoint_times(ax));
  }
}

void check_gram(std::optional<double> c, const PlainMatrix& m) {
  if (!c) return;
  Vector x = noise(m.cols, Field::complex);
  const Numbers normal = m.adjoint_times(m.times(to_numbers(x)));
  detail::scale(*c, x.values(), x.values());
  check_near(x, normal);
}

double dot(const Vector& u, const Vector& v) {
  return detail::dot(std::ssize(u.values()), u.values(), v.values());
}

double relative_distance(const Vector& u, Vector v) {
  detail::add_scaled(-1, u.values(), v.values());
  return std::sqrt(dot(v, v) / dot(u, u));
}

}  // namespace

Vector noise(Index size, Field field, std::uint64_t seed) {
  Vector v(size, field);
  for (std::size_t i = 0; i < v.values().size(); ++i)
    v.values()[i] = detail::random_uniform(seed, i, 0) - 0.5;
  return v;
}

PlainMatrix tabulate(Index rows, Index cols, const std::function<Complex(Index, Index)>& entry) {
  PlainMatrix m(rows, cols);
  for (Index k = 0; k < rows * cols; ++k) m.entries[k] = entry(k / cols, k % cols);
  return m;
}

PlainMatrix plain(Index rows, Index cols, ConstVectorRef entries) {
  PlainMatrix m(rows, cols);
  m.entries = to_numbers(entries);
  return m;
}

PlainMatrix plain_product(const PlainMatrix& a, const PlainMatrix& b) {
  return tabulate(a.rows, b.cols, [&](Index i, Index j) {
    Complex sum = 0;
    for (Index k = 0; k < a.cols; ++k) sum += a(i, k) * b(k, j);
    return sum;
  });
}

PlainMatrix plain_adjoint(const PlainMatrix& a) {
  return tabulate(a.cols, a.rows, [&](Index i, Index j) { return std::conj(a(j, i)); });
}

PlainMatrix plain_kron(const PlainMatrix& a, const PlainMatrix& b) {
  return tabulate(a.rows * b.rows, a.cols * b.cols,
                  [&](Index i, Index j) { return a(i / b.rows, j / b.cols) * b(i % b.rows, j % b.cols); });
}

void check_definition(const Operator& a, const PlainMatrix& expected) {
  const PlainMatrix transposed = plain_adjoint(expected);
  check_products(a, expected);
  check_products(adjoint(a), transposed);
  check_gram(a->traits().column_gram, expected);
  check_gram(a->traits().row_gram, transposed);

  const std::vector<Index> some{expected.cols - 1, 0, expected.cols / 2, 0};
  const PlainMatrix columns =
      tabulate(expected.rows, 4, [&](Index i, Index k) { return expected(i, some[k]); });
  check_products(a->columns(some), columns);
  CHECK(length(to_numbers(a->columns({})->apply(Vector()))) == 0);
  Workspace workspace;
  Vector read = spoiled(4 * expected.rows, a->field());
  a->read_columns(some, read, workspace);
  check_near(read, tabulate(4, expected.rows, [&](Index k, Index i) { return columns(i, k); }).entries);

  Vector norms = spoiled(expected.cols, Field::real);
  if (a->column_norms(norms.values())) {
    check_near(norms,
               tabulate(1, expected.cols, [&](Index, Index j) { return expected.column_norm(j); }).entries);
  }
}

void check_consistency(const Operator& a) {
  for (const Field field : fields) {
    const Vector x = noise(a->cols(), field), y = noise(a->rows(), common_field(field, a->field()), 2);
    Vector ax = spoiled(y.size(), y.field()), ay = spoiled(x.size(), field), normal = ay, twice = ay;
    Workspace workspace;
    const auto run = [&](int threads) {
      const detail::ThreadScope scope(threads);
      a->apply(x, ax, workspace);
      a->apply_adjoint(y, ay, workspace);
      a->apply_normal(x, normal, workspace);
      a->apply_adjoint(ax, twice, workspace);
    };
    run(3);
    const std::array shared{ax, ay, normal};
    const std::int64_t before = allocation_count();
    run(1);
    CHECK(allocation_count() == before);
    CHECK(relative_distance(ax, shared[0]) + relative_distance(ay, shared[1]) +
              relative_distance(normal, shared[2]) ==
          0);
    CHECK(std::abs(dot(ax, y) - dot(x, ay)) <= rounding * std::sqrt(dot(ax, ax) * dot(y, y)));
    CHECK(relative_distance(twice, normal) <= rounding);

    Vector wide_x(x.size(), Field::complex), wide_ax(y.size(), Field::complex);
    detail::convert(x, wide_x);
    detail::convert(ax, wide_ax);
    CHECK(relative_distance(wide_ax, a->apply(wide_x)) <= rounding);
  }
}

}  // namespace ellone::testing
