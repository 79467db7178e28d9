#include <doctest/doctest.h>

#include "plain_matrix.hpp"
#include "world.hpp"

namespace ellone::testing {
namespace {

/// Both products, between every pair of fields, and what the operator says of itself.
void check_equal(const Operator& spread, const Operator& serial) {
  REQUIRE(spread->range().global_size == serial->rows());
  REQUIRE(spread->domain().global_size == serial->cols());
  CHECK(spread->field() == serial->field());
  CHECK(spread->traits().row_gram == serial->traits().row_gram);
  Workspace workspace;
  for (const auto& [A, reference] :
       {std::pair(spread, serial), std::pair(adjoint(spread), adjoint(serial))}) {
    for (const Field in : {Field::real, Field::complex}) {
      for (const Field out : {Field::real, Field::complex}) {
        const Vector x = noise(reference->cols(), 1, in);
        Vector y(A->rows(), out), expected(reference->rows(), out);
        A->apply(part_of(x, A->domain()), y, workspace);
        reference->apply(x, expected, workspace);
        const double size = length(to_numbers(x)) + length(to_numbers(expected));
        CHECK(distance(to_numbers(whole_of(y, A->range())), to_numbers(expected)) <= 1e-13 * size);
      }
    }
  }
}

// Those that start with 2 or 4 leave the third process nothing.
const std::vector<Shape> shapes{{1},    {2},     {7},       {151},     {60},      {2, 9},     {7, 2},
                                {4, 5}, {13, 6}, {1, 5, 3}, {8, 8, 1}, {5, 4, 7}, {3, 16, 12}};

TEST_CASE("transforms in slabs equal the serial ones") {
  for (const Shape& shape : shapes) {
    CAPTURE(shape.size());
    CAPTURE(shape[0]);
    check_equal(mpi::dct(world(), shape), dct(shape));
    check_equal(mpi::dst(world(), shape), dst(shape));
    check_equal(mpi::fourier(world(), shape), fourier(shape));
    for (const Index levels : {1, 2, 9})
      check_equal(mpi::wavelet(world(), shape, "haar", levels), wavelet(shape, "haar", levels));
  }
  for (const std::vector<Index>& axes : {Shape{0}, Shape{1}, Shape{-1}, Shape{1, 3}, Shape{2, 3}}) {
    check_equal(mpi::dst(world(), {1, 5, 4, 3}, axes), dst({1, 5, 4, 3}, axes));
    check_equal(mpi::fourier(world(), {1, 5, 4, 3}, axes), fourier({1, 5, 4, 3}, axes));
  }
}

TEST_CASE("a selection may be in any order, with repeats") {
  const Space space = mpi::slabs(world(), {4, 5});
  for (const std::vector<Index>& list :
       {some_places(20, 7), Shape{19, 0, 11, 3, 12}, Shape{4, 17, 4, 4, 0}, Shape{18}}) {
    check_equal(mpi::select(space, share_of(list)), select(20, list));
    check_equal(mpi::select(space, is_last() ? list : Shape{}), select(20, list));
  }
}

TEST_CASE("matrices by columns equal the serial ones") {
  for (const Index cols : {2, 4, 11}) {
    for (const Normalize normalize : {Normalize::none, Normalize::columns, Normalize::orthonormal_rows})
      check_equal(mpi::gaussian(world(), 2, cols, 7, normalize), gaussian(2, cols, 7, normalize));
    check_equal(mpi::bernoulli(world(), 5, cols, 7), bernoulli(5, cols, 7));
    const Operator whole = dense(3, cols, noise(3 * cols, 2, Field::complex));
    const Operator A = mpi::by_columns(world(), own_columns(whole, mpi::slabs(world(), {cols})));
    check_equal(A, whole);
    CHECK(A->traits().stored_entries == 3 * cols);
  }
}

TEST_CASE("a product joins factors that are split in different ways") {
  const Vector d = noise(20, 3, Field::complex);
  const Space line = mpi::slabs(world(), {20});
  check_equal(mpi::product({select(6, {5, 1}), mpi::gaussian(world(), 6, 20, 1),
                            scaled(mpi::dct(world(), {4, 5}), 2), mpi::diagonal(line, part_of(d, line)),
                            adjoint(mpi::dst(world(), {10, 2})), mpi::gaussian(world(), 20, 9, 2)}),
              product({select(6, {5, 1}), gaussian(6, 20, 1), scaled(dct({4, 5}), 2), diagonal(d),
                       adjoint(dst({10, 2})), gaussian(20, 9, 2)}));
  check_equal(mpi::product({cumsum(20), mpi::dct(world(), {4, 5})}), product({cumsum(20), dct({4, 5})}));
}

}  // namespace
}  // namespace ellone::testing
