#pragma once

#include "certificate.hpp"
#include "costs.hpp"
#include "reduced_system.hpp"

namespace ellone::detail {

/// Ties the dual vector to the residual: r = λy + π(y − y₀), where y₀ is the dual vector before the step.
///
/// With π = 0 this is bpdn. The proximal term keeps the Newton system solvable when λ is zero or tiny, and
/// does not move the solution, at which y = y₀.
struct Penalty {
  double lambda = 0;
  /// The least that λ + π may be.
  double floor = 0;

  double delta() const { return std::max(lambda, floor); }
  double pi() const { return delta() - lambda; }
};

/// λ if the problem gives it, and otherwise `guess`.
double first_lambda(const Model& model, const Costs& costs, double guess);

/// Finds the λ at which bpdn solves qcbp (‖r‖ = σ), lasso (‖x‖₁ = t) or sqrt-lasso (‖y‖ is the inverse of
/// the user's λ). Each of these quantities is monotone in λ, for any μ.
class PenaltySearch {
 public:
  PenaltySearch(const Model& model, const Costs& costs, ReducedSystem& system);

  /// Whether λ is unknown.
  bool active() const { return active_; }

  /// Moves λ towards the root, by the derivative of x that one more solve with the last diagonal gives.
  /// `q` is a subgradient of the norm at x, and may be the system's `residual`. Returns the size of the move,
  /// relative to δ.
  double update(Penalty& penalty, In x, In q, In y, const Measures& measures);

 private:
  static constexpr double longest_reach = 5;

  const Model& model_;
  ReducedSystem& system_;
  bool active_;
  /// The most that one update may multiply or divide δ by.
  double reach_ = longest_reach;
  double last_change_ = 0;
};

}  // namespace ellone::detail
