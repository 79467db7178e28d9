/// qcbp, and bp as its case σ = 0, by ADMM in graph form: min ‖x‖₁ + [‖z − b‖ ≤ σ] with (x, z) on the graph
/// of A. Yi, "Solving Large Scale Quadratic Constrained Basis Pursuit". Its y and η are our b and σ.
///
/// z is measured in units of a = `graph_scale`, so the projection solves with a²I + AAᵀ. The paper has a = 1.
#pragma once

#include <ellone/method_options.hpp>

#include "monitor.hpp"

namespace ellone::detail {

void admm(Monitor& monitor, const AdmmOptions& options);

}  // namespace ellone::detail
