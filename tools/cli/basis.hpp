/// Transforms and bases by the names that the flags give them.
#pragma once

#include <cli/arguments.hpp>
#include <ellone/operators.hpp>
#include <string>
#include <vector>

namespace ellone::cli {

bool is_wavelet(const std::string& name);

/// Any that --transform offers, but convolution.
Operator named_transform(const std::string& name, const Shape& shape, const Arguments& arguments);

struct Basis {
  /// From coefficients to the signal.
  Operator synthesis;
  /// Of the coefficients.
  Shape shape;
  /// The places of a wavelet basis's coarsest band.
  std::vector<Index> coarse;
};

/// What --basis, --levels and --window ask for, for a signal of this shape. If the measurements are
/// entries of the signal itself, `known` has their places; otherwise it is empty.
Basis basis_from(const Arguments& arguments, const Shape& shape, std::span<const Index> known);

/// --levels, or its default for a wavelet transform and for a wavelet basis. With `across`, each of its
/// processes gives a part of `known`.
Index transform_levels(const Arguments& arguments, const Shape& shape, const std::string& family);
Index basis_levels(const Arguments& arguments, const Shape& shape, std::span<const Index> known,
                   const Space& across = {});

/// In row-major order, Σ strideₖ·indices[k][iₖ] for every choice of the iₖ: NumPy's `ix_`, flattened.
std::vector<Index> grid_places(const Shape& shape, const std::vector<std::vector<Index>>& indices);

}  // namespace ellone::cli
