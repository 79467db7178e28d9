#pragma once

#include "communicator.hpp"

namespace ellone::detail {

enum class Harmonic { cosine, sine, fourier };

/// The transform along these ascending axes of an array in slabs. Its first axis is longer than 1, and so
/// is a second, unless there is one process.
Operator slab_transform(const Communicator& processes, Harmonic kind, const Shape& shape,
                        const std::vector<Index>& axes);

/// The transform of one long line that is spread over the processes.
Operator line_transform(const Communicator& processes, Harmonic kind, Index n);

}  // namespace ellone::detail
