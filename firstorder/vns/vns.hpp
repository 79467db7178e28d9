/// The seven compressed-sensing problems of §5 of Lu's paper, through their cone programs.
#pragma once

#include <ellone/method_options.hpp>

#include "monitor.hpp"

namespace ellone::detail {

/// `reformulation` is 1 to 4, for (11) to (14).
void vns(Monitor& monitor, int reformulation, const VnsOptions& options);

}  // namespace ellone::detail
