/// Operators from files: a JSON description, a matrix, a convolution's kernel.
#pragma once

#include <ellone/operators.hpp>
#include <io/array.hpp>
#include <string>

namespace ellone::io {

/// How deeply a description's operators may be nested.
inline constexpr int max_description_depth = 64;

/// The operator that a JSON file describes. File names in it are relative to that file. An unknown type or
/// field is a std::invalid_argument that says where it is. `one_based` applies to `select`'s indices.
Operator read_description(const std::string& path, bool one_based = false);

/// A dense or sparse matrix, without a copy if dense. `source` names it if an entry is not finite.
Operator matrix_operator(Data matrix, const std::string& source);

/// A row-major kernel, with axes of length 1 added or dropped so that it has this many.
Array read_kernel(const std::string& source, std::size_t axes);

/// Throws, with the figure, unless `copies` real vectors of this shape fit in memory.
void require_vectors(const Shape& shape, double copies, const std::string& what);

}  // namespace ellone::io
