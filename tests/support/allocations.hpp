#pragma once

#include <cstdint>

namespace ellone::testing {

/// How often operator new has been called so far, on any thread. FFTW's and BLAS's own memory is not seen.
std::int64_t allocation_count();

}  // namespace ellone::testing
