/// Eigen's matrices as operators, without a copy. The matrix must outlive the operator, unchanged.
#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <ellone/operators.hpp>
#include <stdexcept>
#include <type_traits>

namespace ellone {

/// A Matrix, or a Map, Ref or block of one, of doubles or complex doubles.
template <class Derived>
Operator from_eigen(const Eigen::DenseBase<Derived>& matrix) {
  static_assert(Derived::Flags & Eigen::DirectAccessBit, "evaluate the expression into a matrix first");
  const Derived& a = matrix.derived();
  if (a.innerStride() != 1) throw std::invalid_argument("from_eigen: the inner stride must be 1");
  const Index stride = a.outerSize() > 1 ? a.outerStride() : a.innerSize();
  const std::size_t extent = a.size() == 0 ? 0 : (a.outerSize() - 1) * stride + a.innerSize();
  return dense_view(a.rows(), a.cols(), std::span(a.data(), extent),
                    Derived::IsRowMajor ? Order::row_major : Order::column_major, stride);
}

/// A compressed SparseMatrix, or a Map or Ref of one.
template <class Derived>
Operator from_eigen(const Eigen::SparseCompressedBase<Derived>& a) {
  if (!a.isCompressed()) throw std::invalid_argument("from_eigen: call makeCompressed() on the matrix first");
  const std::size_t starts = a.outerSize() + 1, count = a.outerIndexPtr()[a.outerSize()];
  return sparse_view(a.rows(), a.cols(), std::span(a.outerIndexPtr(), starts),
                     std::span(a.innerIndexPtr(), count), std::span(a.valuePtr(), count),
                     Derived::IsRowMajor ? Order::row_major : Order::column_major);
}

/// A temporary matrix would be gone before the first product.
template <class Derived>
Operator from_eigen(Eigen::PlainObjectBase<Derived>&&) = delete;
template <class Scalar, int Options, class StorageIndex>
Operator from_eigen(Eigen::SparseMatrix<Scalar, Options, StorageIndex>&&) = delete;

}  // namespace ellone
