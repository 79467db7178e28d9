/// The model's ℓ1 norm, with its weights, its sign constraint, and the modulus of a complex x.
#pragma once

#include "model.hpp"

namespace ellone::detail {

/// Sets x, which may be u, to the minimiser of t‖x‖₁ + ½‖x − u‖², for t > 0.
void shrink(const Model& model, In u, double t, Out x);

/// A guess at ‖Aᵀy‖/‖x‖ for the solution of bp or qcbp, given ‖A‖: the natural size of a penalty on x.
double dual_to_primal_ratio(const Model& model, double operator_norm);

}  // namespace ellone::detail
