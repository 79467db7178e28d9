/// Explicit matrices from arrays that are known to be valid. These may have no rows or no columns.
#pragma once

#include "builtin.hpp"

namespace ellone::detail {

Operator packed_columns(Index rows, Index cols, Vector entries, std::optional<double> row_gram = {});

template <class Int>
struct Compressed {
  std::vector<Int> starts, indices;
  Vector values;
};

Operator compressed_columns(Index rows, Compressed<Index> columns);

/// Sorts entries into `lines` compressed lines, keeping their order within each. `entries(visit)` calls
/// `visit(line, index, p)` for the entry `values[p]`, for every entry.
template <class Int, class Entries>
Compressed<Int> compress(Index lines, ConstVectorRef values, const Entries& entries) {
  std::vector<Int> starts(lines + 1);
  entries([&](Index line, Index /*index*/, Index /*p*/) { ++starts[line + 1]; });
  for (Index k = 0; k < lines; ++k) starts[k + 1] += starts[k];
  Compressed<Int> result{starts, std::vector<Int>(starts.back()), Vector(starts.back(), values.field())};
  const Index w = width(values.field());
  entries([&](Index line, Index index, Index p) {
    const Index to = starts[line]++;
    result.indices[to] = static_cast<Int>(index);
    for (Index part = 0; part < w; ++part)
      result.values.values()[w * to + part] = values.values()[w * p + part];
  });
  return result;
}

/// Refuses entry (i, j) of a matrix if it is NaN or infinite.
inline void require_finite_entry(Complex value, Index i, Index j) {
  const double part = std::isfinite(value.real()) ? value.imag() : value.real();
  require(std::isfinite(part), "entry (", i, ", ", j, ") of the matrix is ", part,
          ", but every entry must be finite (rows and columns count from 0)");
}

/// Whether there is no NaN and no infinity.
inline bool all_finite(In v) {
  return reduce<1>(std::ssize(v), [=](Index i) { return std::array{0 * v[i]}; })[0] == 0;
}

}  // namespace ellone::detail
