#pragma once

#include <cli/mpi/reading.hpp>

namespace ellone::cli {

/// The operator that a JSON file describes, across processes. Refuses a type that needs one process.
Operator read_description(const World& world, const std::string& path, bool one_based);

/// dct, dst or fourier. Null for any other name.
Operator harmonic_transform(const World& world, std::string_view name, const Shape& shape,
                            const std::vector<Index>& axes = {});

}  // namespace ellone::cli
