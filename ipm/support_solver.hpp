#pragma once

#include "monitor.hpp"
#include "penalty.hpp"

namespace ellone::detail {

/// Ends a run with exact zeros.
///
/// Given a guess at the signs, it takes the Newton steps of the limit μ → 0, in which D is zero on the
/// support and infinite elsewhere. A right guess gives the optimum. A guess that is nearly right is
/// mended, and a poor one is given up after a few products.
class SupportSolver {
 public:
  SupportSolver(Monitor& monitor, const Costs& costs, ReducedSystem& system);

  /// The guess: 1, −1 or 0 for each entry, and not 0 for a free one. The caller fills it.
  Out signs() { return signs_; }

  /// Starts from x and y, and overwrites x. `dual` holds the measures of y. True if
  /// the run is finished.
  bool finish(Out x, In y, Penalty penalty, const Measures& dual);

  /// Fits b by the free entries alone, and writes x and r. True if the run is finished.
  bool fit_free_entries(Out x, Out r);

 private:
  struct Changes {
    double support = 0, leaving = 0, entering = 0;
  };

  /// Zeroes x off the support, and brings r up to date. Returns the norm of x.
  double restrict_to_support(Out x);
  /// Updates x, r and y, and leaves Aᵀy in the system's `residual`. Returns the estimated certificate.
  Certificate newton_step(Out x, const Penalty& penalty, bool may_give_up);
  /// Runs conjugate gradients to the accuracy of a proof, or until the guess shows itself to be wrong.
  void solve(In x, double delta, double t_norm, bool may_give_up);
  /// Removes the entries that have the wrong sign or whose |xᵢ|‖aᵢ‖ is under `negligible`, and admits
  /// those that violate their dual constraint.
  Changes revise_signs(In x, double negligible, double delta);
  void update_lambda(PenaltySearch& search, In x, Penalty& penalty);

  Monitor& monitor_;
  Model& model_;
  const Costs& costs_;
  ReducedSystem& system_;
  Scratch signs_, r_, y_;
  Measures measures_;
  /// ‖r − λy‖ after the last step.
  double unexplained_ = 0;
  /// The error allowed in Aᵀy, relative to the weights.
  double margin_ = 0;
  bool may_prune_ = true;
};

}  // namespace ellone::detail
