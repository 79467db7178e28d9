#pragma once

#include "vns/cone_projector.hpp"
#include "vns/standard_form.hpp"

namespace ellone::detail {

/// The system (8) of Lu's paper, ℰu = e with u = (x, s, y) ∈ 𝒦, whose solutions are the optimal pairs. ℳ is
/// the manifold of its equations. Here b, and so x, is multiplied by a factor that the method may change.
class OptimalitySystem {
 public:
  /// How far each of the three equations is missed, without the factor.
  struct Residuals {
    double primal, dual, gap;

    /// The left side of (61).
    double largest() const { return std::max({primal, dual, gap}); }
  };

  /// `form` must outlive the system.
  OptimalitySystem(StandardForm& form, const VnsOptions& options);

  Index size() const { return 2 * n_ + m_; }
  double primal_factor() const { return factor_; }
  void multiply_primal_factor(double change) { factor_ *= change; }

  void project_on_cone(Out u);
  void project_on_manifold(Out u);

  /// Sets g = ℰᵀ(ℰu − e), and returns ‖ℰu − e‖².
  double least_squares_gradient(In u, Out g);
  /// A bound on ‖ℰ‖².
  double norm_squared() const;
  Residuals residuals(In u);

 private:
  /// Leaves ℰu − e in `primal_` and `dual_`, and returns its last entry.
  double evaluate(In u);
  /// The last equation's coefficients have this squared length.
  double gap_row_squared() const { return square(c_norm_) + square(factor_ * b_norm_); }
  /// The weight of the last equation's square in ‖ℰu − e‖².
  double gap_weight() const;
  void prepare_gap_direction();

  StandardForm& form_;
  const VnsOptions& options_;
  Index n_, m_;
  double b_norm_, c_norm_;
  double factor_ = 1;
  ConeProjector cones_;
  Buffer primal_, dual_;
  /// The part of (c, 0, −b) along the first two equations' manifold.
  Buffer gap_direction_;
  double gap_x_squared_ = 0, gap_dual_squared_ = 0;
};

}  // namespace ellone::detail
