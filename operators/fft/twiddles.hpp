#pragma once

#include <ellone/vector.hpp>

namespace ellone::detail {

/// The factors exp(−2πi k(j + quarters/4)/n) for row j and column k, between the two passes of a long FFT.
/// Each is the product of two from short tables: a full one would be as large as the data.
class Twiddles {
 public:
  /// Rows are read and written in whole groups of this many entries.
  static constexpr Index group = 16;

  Twiddles(Index n, Index rows, Index columns, Index quarters);

  /// Multiplies a complex row by row j of the factors, or by their conjugates.
  void apply(Index j, bool conjugate, const double* in, double* out) const;

 private:
  Index groups_;
  /// For each row, the factors within a group, and then those of the groups' first columns.
  Buffer table_;
};

}  // namespace ellone::detail
