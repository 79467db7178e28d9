#pragma once

#include "common/patience.hpp"
#include "monitor.hpp"

namespace ellone::detail {

/// Whether a method should give up. Constraints that cannot be met look the same, so before saying yes it
/// tries the best point's residual as a proof of infeasibility.
bool has_stalled(Monitor& monitor, Patience& patience);

}  // namespace ellone::detail
