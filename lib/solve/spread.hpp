#pragma once

#include <ellone/solve.hpp>

namespace ellone::detail {

/// For an A that spans processes. Refuses, on all of them, a formulation or method that needs one process,
/// and settings on which they differ: those would lead them to different messages.
void require_spreadable(const Problem& problem, const Options& options);

}  // namespace ellone::detail
