#pragma once

#include <ellone/linear_operator.hpp>
#include <vector>

namespace ellone::testing {

using Numbers = std::vector<Complex>;

/// A matrix multiplied by plain loops, which share no code with the library.
struct PlainMatrix {
  /// Zeros.
  PlainMatrix(Index row_count, Index column_count)
      : rows(row_count), cols(column_count), entries(rows * cols) {}
  PlainMatrix(std::initializer_list<std::initializer_list<Complex>> by_rows);

  Complex& operator()(Index i, Index j) { return entries[i * cols + j]; }
  Complex operator()(Index i, Index j) const { return entries[i * cols + j]; }
  Numbers times(const Numbers& x) const;
  Numbers adjoint_times(const Numbers& y) const;
  double column_norm(Index j) const;
  /// A copy behind two callbacks, which are real if every entry is.
  Operator as_callbacks() const;

  Index rows, cols;
  Numbers entries;  ///< Row by row.
};

Numbers to_numbers(ConstVectorRef vector);
/// Real if every entry is.
Vector to_vector(const Numbers& numbers);
double length(const Numbers& v);
double distance(const Numbers& u, const Numbers& v);

}  // namespace ellone::testing
