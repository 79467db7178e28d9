/// dantzig by the alternating direction method: min ‖β‖₁ with AᵀAβ − Aᵀb = z and ‖D⁻¹z‖∞ ≤ δ. Lu, Pong and
/// Zhang, "An Alternating Direction Method for Finding Dantzig Selectors". Their X and y are our A and b, and
/// their multiplier λ is minus our dual vector.
#pragma once

#include <ellone/method_options.hpp>

#include "monitor.hpp"

namespace ellone::detail {

/// Starts from the monitor's best pair if it has one, so that it can take over from another method.
void adm(Monitor& monitor, const AdmOptions& options);

}  // namespace ellone::detail
