#pragma once

#include "certificate.hpp"
#include "costs.hpp"
#include "reduced_system.hpp"

namespace ellone::detail {

/// The variables that stay positive, and their part of a Newton step.
///
/// The paper's z is (u, v), with x = u − v. Its s, divided by λ, is (w − q, w + q): the two always add up
/// to 2w, so one vector q holds both, and dual feasibility is q = Aᵀy. An entry under the sign constraint
/// has no v, and a free entry lives in u without a bound.
class Barrier {
 public:
  struct Steps {
    double primal = 1, dual = 1;
    double shorter() const { return std::min(primal, dual); }
  };

  Barrier(const Model& model, const Costs& costs, ReducedSystem& system);

  /// Moves to a point near x where every product zⱼsⱼ is μ, and overwrites x with that point. A bound
  /// without a weight has no natural slack, and takes that of a dual vector of length `y_norm`.
  void centre(Out x, double mu, double y_norm);

  /// Completes the system whose solution aims at zⱼsⱼ = `target`. On entry its `residual` is Aᵀt.
  void assemble(double target, double delta);
  /// How far z and s can follow the system's solution and stay positive.
  Steps step_lengths(double target) const;
  /// Takes the step and writes the new x. Returns the measures that are sums over x, for that x and for
  /// the y of a full step.
  Measures advance(double target, double delta, Steps steps, Out x);

  /// Guesses the optimal partition (20): entry i is non-zero if ρᵢ|xᵢ| outweighs `threshold` times its
  /// slack. Writes each entry's sign, or 0.
  void guess_signs(double threshold, Out signs) const;

  /// zᵀs, and its mean μ.
  double gap() const { return gap_; }
  double mu() const { return gap_ / costs_.bounds(); }
  /// wᵀ(u + v).
  double objective() const { return objective_; }
  In q() const { return q_; }

 private:
  const Costs& costs_;
  ReducedSystem& system_;
  Scratch u_, v_, q_;
  double gap_ = 0, objective_ = 0;
};

}  // namespace ellone::detail
