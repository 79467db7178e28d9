#pragma once

#include <ellone/method_options.hpp>

#include "model.hpp"

namespace ellone::detail {

/// Approximately minimises f(u) + ‖u‖₁ for f(u) = μ/2 ‖AᵀAu − t‖², which is subproblem (7) of Lu, Pong and
/// Zhang, by their nonmonotone gradient method. A step costs four products, and its line search none.
class NonmonotoneGradient {
 public:
  /// `norm_squared` is about ‖A‖².
  NonmonotoneGradient(Model& model, const AdmOptions& options, double norm_squared);

  /// Improves u, keeping `misfit` = AᵀAu − t.
  void minimise(double mu, Out u, Out misfit);
  /// ∇f at the last u.
  In gradient() const { return gradient_; }

 private:
  void update_gradient(double mu, In misfit);
  /// d = SoftThresh(u − step·∇f, step) − u. Returns ‖d‖.
  double find_direction(In u, double step);
  /// ‖u + αd‖₁ − ‖u‖₁.
  double penalty_change(In u, double alpha) const;
  /// The accepted multiple of d, given f's second derivative along it. 0 if rounding leaves none.
  double search_line(In u, double curvature);
  bool meets_papers_rule(double mu, In u, In misfit);

  Model& model_;
  const AdmOptions& options_;
  double norm_squared_;
  double step_ = 0;
  Buffer gradient_, d_, image_;
  /// The last M objective values, less the present one.
  Buffer history_;
};

}  // namespace ellone::detail
