#pragma once

#include "barrier.hpp"
#include "interior_point.hpp"
#include "penalty.hpp"

namespace ellone::detail {

/// A primal-dual point near the central path, and the Newton step that moves it.
class PrimalDualPoint {
 public:
  PrimalDualPoint(Model& model, const Costs& costs, ReducedSystem& system, const NewtonSolver& solver);

  /// Moves to the point near x at which every zⱼsⱼ is μ. r must be x's residual.
  void centre(double mu, double y_norm);
  /// Solves (19) for the target σμ, and goes as far along the solution as the bounds allow.
  Barrier::Steps newton_step(double sigma);

  /// The gap between (8) and (16), over the objective.
  double relative_gap() const { return relative_gap_; }
  /// ‖r − λy‖, which is zero on the central path.
  double unexplained() const { return unexplained_; }
  /// The relative amount by which the point misses the path's linear equations.
  double primal_infeasibility() const;

  Barrier barrier;
  Penalty penalty;
  /// A copy of u − v, which others may overwrite between steps.
  Scratch x;
  Scratch r;
  /// The dual vector after the last step, and where a whole step would have taken it. Only the second has
  /// a known Aᵀy, so it is the one that is measured and shown.
  Scratch y, dual;
  /// Of x and `dual`.
  Measures measures;

 private:
  void solve(double delta, double t_norm);

  Model& model_;
  ReducedSystem& system_;
  const NewtonSolver& solver_;
  double objective_ = 0, relative_gap_ = 1, unexplained_ = infinity;
};

}  // namespace ellone::detail
