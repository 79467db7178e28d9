/// Starting points. Everything is derived from the data, so a change of units changes nothing else.
#pragma once

#include "iterate.hpp"
#include "support_solver.hpp"

namespace ellone::detail {

class Start {
 public:
  /// r is what remains of b once the free entries have fitted it, and g = Aᵀr.
  Start(Monitor& monitor, const Costs& costs, ReducedSystem& system, In r, In g);

  /// False if no column is correlated with r, so that there is no path to follow.
  bool possible() const { return mu_ > 0; }
  /// About the least λ at which every penalised entry is zero.
  double largest_lambda() const { return lambda_; }

  /// Starts at x = 0.
  void cold(PrimalDualPoint& point) const;
  /// Starts near x. y and λ, which may be empty and zero, are its dual vector and penalty. If x is sparse,
  /// its support gets a try first. False if that ends the run, or if x is of no use.
  bool warm(PrimalDualPoint& point, SupportSolver& support, In x, In y, double lambda) const;

 private:
  Penalty penalty_at(double mu, double lambda_guess) const;
  /// The μ at which x and g would lie on the central path, if they look as if they did. Otherwise 0.
  double apparent_mu(In x, In g) const;

  Monitor& monitor_;
  Model& model_;
  const Costs& costs_;
  ReducedSystem& system_;
  double lambda_ = 1, y_norm_ = 0, mu_ = 0;
};

}  // namespace ellone::detail
