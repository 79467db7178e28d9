#pragma once

#include <mutex>

namespace ellone::detail {

/// FFTW may execute plans on many threads at once. Everything else happens under this lock.
std::mutex& fftw_planner();

}  // namespace ellone::detail
