#include "matrices/random_matrix.hpp"

#include "dense.hpp"
#include "matrices/matrices.hpp"
#include "random.hpp"
#include "share.hpp"

namespace ellone {
namespace detail {
namespace {

/// Gram-Schmidt in row order is A ← R⁻ᵀA, where RᵀR = AAᵀ. A second round removes the first one's
/// rounding (Yamamoto, Nakatsukasa, Yanagisawa and Fukaya, "Roundoff Error Analysis of the CholeskyQR2
/// Algorithm").
void orthonormalise_rows(MatrixOut A, const Space& columns, std::string_view what) {
  Buffer storage(A.rows * A.rows);
  const MatrixOut R{storage.data(), A.rows, A.rows};
  for (int round = 0; round < 2; ++round) {
    outer_square(A, Transpose::no, R);
    if (columns.reducer) columns.reducer->reduce(storage, std::ssize(storage));
    bool independent = cholesky(R);
    for (Index i = 0; independent && i < A.rows; ++i) independent = R(i, i) > 1e-6 * R(0, 0);
    require(independent, what, ": the rows at this seed are dependent, so they cannot be made orthonormal");
    solve_triangular(R, Transpose::yes, A);
  }
}

}  // namespace

Operator random_columns(const RandomMatrix& matrix, const Space& columns) {
  const Normalize normalize = matrix.normalize;
  const std::string_view what = matrix.signs ? "bernoulli" : "gaussian";
  const auto draw = matrix.signs ? random_sign : random_normal;
  checked_product(matrix.rows, columns.global_size, what);
  const Index rows = matrix.rows, cols = columns.size, size = rows * cols;
  const bool orthonormal = normalize == Normalize::orthonormal_rows;
  require(!orthonormal || rows <= columns.global_size, what, ": ", rows, " rows of length ",
          columns.global_size, " cannot be orthonormal");
  Vector entries(size);
  const MatrixOut A{entries.values().data(), rows, cols};
  share_runs(cols, workers_for(cols, size), [&](Index first, Index last, Index /*worker*/) {
    for (Index j = first; j < last; ++j) {
      for (Index i = 0; i < rows; ++i) A(i, j) = draw(matrix.seed, i, columns.offset + j);
      if (normalize == Normalize::columns) scale(1 / norm(rows, A.column(j)), A.column(j), A.column(j));
    }
  });
  if (orthonormal) orthonormalise_rows(A, columns, what);
  return packed_columns(rows, cols, std::move(entries),
                        orthonormal && !columns.reducer ? gram(1) : std::nullopt);
}

}  // namespace detail

Operator gaussian(Index rows, Index cols, std::uint64_t seed, Normalize normalize) {
  return detail::random_columns({rows, seed, normalize, false}, cols);
}

Operator bernoulli(Index rows, Index cols, std::uint64_t seed, Normalize normalize) {
  return detail::random_columns({rows, seed, normalize, true}, cols);
}

}  // namespace ellone
