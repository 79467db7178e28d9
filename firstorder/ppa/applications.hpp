/// The two problems of §6 of Fu's paper.
#pragma once

#include "monitor.hpp"
#include "ppa/relaxed_ppa.hpp"

namespace ellone::detail {

void ppa_bp(Monitor& monitor, PpaVariant variant, const PpaOptions& options);

Result ppa_ncm(const Problem& problem, const RunOptions& run, PpaVariant variant, PpaOptions options);

/// The model's products, right-hand side, starting point and norm. θ is left to the caller.
PpaProblem constraints_of(Model& model);

}  // namespace ellone::detail
