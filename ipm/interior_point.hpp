/// The single-corrector primal-dual method of Fountoulakis, Gondzio and Zhlobich, "Matrix-free Interior
/// Point Method for Compressed Sensing Problems", for a real x. docs/interior-point.md describes it.
///
/// The paper's τ is λ. The dual vector is kept as y = r/λ, so that its constraints |Aᵀy| ≤ w do not depend
/// on λ, which may then change during a run, or be zero. Each step solves
///
///     (AᵀA + D)Δx = rhs,   D = δ(Θᵤ + Θᵥ)⁻¹,   and sets   y = (t − AΔx)/δ,
///
/// where t = r + πy and δ = λ + π. barrier.hpp has Θ, and penalty.hpp has π.
#pragma once

#include <ellone/ipm.hpp>
#include <functional>

#include "column_scales.hpp"
#include "monitor.hpp"

namespace ellone::detail {

/// (AᵀA + D)Δx = rhs, with the preconditioner ρ + D. An infinite Dᵢ means Δxᵢ = 0.
struct NewtonSystem {
  In diagonal;
  ColumnScales::View rho;
  In rhs;
};

/// Sees each predictor's and corrector's system, for experiments. It either writes Δx and returns true,
/// or returns false to leave the system to conjugate gradients.
using NewtonSolver = std::function<bool(const NewtonSystem& system, Out dx)>;

/// Throws std::invalid_argument, naming the option that is out of range.
void validate(const IpmOptions& options);

/// Solves bp, bpdn, qcbp, lasso or sqrt-lasso. It starts from the monitor's best point, or else from x0.
/// An iteration's `paper_residual` is the relative gap between (8) and (16), or NaN for a step on a
/// guessed support.
void interior_point(Monitor& monitor, const IpmOptions& options, const NewtonSolver& solver = {});

}  // namespace ellone::detail
