#include "definition.hpp"
#include "random.hpp"

namespace ellone::testing {
namespace {

constexpr Order orders[] = {Order::row_major, Order::column_major};

TEST_CASE("a dense matrix equals its entries, in either order and with gaps") {
  for (const Shape& s : std::vector<Shape>{{1, 1}, {3, 2}, {19, 29}}) {
    for (const Field field : fields) {
      const Index m = s[0], n = s[1];
      const Vector entries = noise(32 * 32, field);
      const PlainMatrix all = plain(32, 32, entries);
      check_definition(dense_view(m, n, entries, Order::row_major, 32),
                       tabulate(m, n, [&](Index i, Index j) { return all(i, j); }));
      check_definition(dense_view(m, n, entries, Order::column_major, 32),
                       tabulate(m, n, [&](Index i, Index j) { return all(j, i); }));
      check_definition(dense(m, n, noise(m * n, field)), plain(m, n, noise(m * n, field)));
    }
  }
}

TEST_CASE("dense products are right on threads, and when they skip zeros") {
  for (const Order order : orders) {
    for (const Field field : fields) {
      check_consistency(dense(5, 9001, noise(5 * 9001, field), order));
      const Operator a = dense(203, 301, noise(203 * 301, field), order);
      check_consistency(a);
      Vector x(301, Field::complex);
      x.as<Complex>()[70] = {0, 2};
      x.as<Complex>()[300] = 1;
      const Vector expected = a->columns(std::vector<Index>{70, 300})->apply(Numbers{{0, 2}, 1});
      CHECK(distance(to_numbers(a->apply(x)), to_numbers(expected)) <= 1e-14);
    }
  }
}

TEST_CASE("a view holds its owner") {
  auto entries = std::make_shared<const Vector>(Vector{1, 2});
  const std::weak_ptr<const Vector> watch = entries;
  Operator a = adjoint(dense_view(1, 2, *entries, Order::row_major, 0, entries));
  entries.reset();
  CHECK(a->apply(Vector{3})[1] == 6);
  a.reset();
  CHECK(watch.expired());
}

TEST_CASE("a sparse matrix adds up its repeats") {
  const std::vector<std::int32_t> starts{0, 3, 3, 5}, indices{3, 0, 3, 1, 0};
  const std::vector<Index> lines{0, 0, 0, 2, 2}, wide(indices.begin(), indices.end());
  for (const Field field : fields) {
    const Vector values = noise(5, field);
    PlainMatrix m(3, 4);
    for (Index p = 0; p < 5; ++p) m(lines[p], indices[p]) += to_numbers(values)[p];
    check_definition(sparse_view(3, 4, starts, indices, values, Order::row_major), m);
    check_definition(sparse(4, 3, std::vector<Index>{0, 3, 3, 5}, wide, values, Order::column_major),
                     tabulate(4, 3, [&](Index i, Index j) { return m(j, i); }));
    check_definition(sparse_from_triplets(3, 4, lines, wide, values), m);
  }
  check_definition(sparse_from_triplets(2, 3, {}, {}, Vector()), PlainMatrix(2, 3));
  std::vector<Index> i(40000), j(40000);
  for (Index p = 0; p < 40000; ++p) i[p] = p * p % 997, j[p] = p % 1511;
  check_consistency(sparse_from_triplets(1000, 1600, i, j, noise(40000, Field::real)));
}

TEST_CASE("identity, diagonal and select equal their definitions") {
  check_definition(identity(3), {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
  check_definition(diagonal(Vector{2, -2}), {{2, 0}, {0, -2}});
  check_definition(diagonal(Numbers{{1, 2}, 3}), {{{1, 2}, 0}, {0, 3}});
  check_definition(select(3, {0, 2}), {{1, 0, 0}, {0, 0, 1}});
  check_definition(select(3, {2, 0, 2}), {{0, 0, 1}, {1, 0, 0}, {0, 0, 1}});
  check_consistency(select(40000, {3, 20000, 39999}));
}

TEST_CASE("random matrices follow the generator") {
  PlainMatrix m = tabulate(4, 6, [](Index i, Index j) { return detail::random_normal(7, i, j); });
  check_definition(gaussian(4, 6, 7), m);
  check_definition(bernoulli(4, 6, 7, Normalize::columns),
                   tabulate(4, 6, [](Index i, Index j) { return detail::random_sign(7, i, j) / 2; }));
  for (Index i = 0; i < 4; ++i) {
    for (Index k = 0; k <= i; ++k) {
      Complex dot = 0;
      for (Index j = 0; j < 6; ++j) dot += m(i, j) * m(k, j);
      for (Index j = 0; j < 6; ++j) m(i, j) = k < i ? m(i, j) - dot * m(k, j) : m(i, j) / std::sqrt(dot);
    }
  }
  check_definition(gaussian(4, 6, 7, Normalize::orthonormal_rows), m);
  CHECK(gaussian(4, 6, 7, Normalize::orthonormal_rows)->traits().row_gram == 1.0);
}

TEST_CASE("matrices refuse bad arguments") {
  using Ints = std::vector<std::int32_t>;
  const Vector bad{1, 2, HUGE_VAL, 4};
  CHECK_REFUSED(dense(2, 2, bad), "entry (1, 0) of the matrix is inf");
  CHECK_REFUSED(dense(2, 2, bad, Order::column_major), "entry (0, 1)");
  CHECK_REFUSED(dense(2, 3, bad), "needs 6 entries");
  CHECK_REFUSED(dense_view(2, 2, bad, Order::row_major, 1), "stride is 1");
  CHECK_REFUSED(dense_view(2, 2, bad, Order::row_major, 3), "needs 5 entries");
  CHECK_REFUSED(sparse(2, 2, Ints{0, 2, 4}, Ints{0, 1, 1, 0}, bad, Order::row_major), "entry (1, 1)");
  CHECK_REFUSED(sparse(2, 2, Ints{0, 1, 1}, Ints{2}, Vector{1}, Order::row_major), "no entry (0, 2)");
  CHECK_REFUSED(sparse(2, 2, Ints{0, 1, 0}, Ints{0}, Vector{1}, Order::row_major), "start 2 is 0");
  CHECK_REFUSED(sparse(2, 2, Ints{0, 1}, Ints{0}, Vector{1}, Order::row_major), "3 starts");
  CHECK_REFUSED(sparse_from_triplets(2, 2, Shape{0}, Shape{-1}, Vector{1}), "no entry (0, -1)");
  CHECK_REFUSED(diagonal(bad), "entry 2 of the diagonal");
  CHECK_REFUSED(select(3, {0, 3}), "entry 1 of the indices is 3");
  CHECK_REFUSED(identity(-1), "-1");
  CHECK_REFUSED(gaussian(3, 2, 0, Normalize::orthonormal_rows), "cannot be orthonormal");
}

}  // namespace
}  // namespace ellone::testing
