#pragma once

#include "iterate.hpp"

namespace ellone::detail {

/// The decisions that the paper leaves to its user: how far μ may run ahead of the other residuals, how
/// large the proximal term is, when to try to finish, and when to give up.
class Pacing {
 public:
  /// For a run from `point`, which has just been centred.
  Pacing(const PrimalDualPoint& point, double largest_lambda);

  /// The σ under which the gap would get too far ahead. A point whose μ is much smaller than its
  /// infeasibility sticks to the wrong bounds, and only takes short steps from then on.
  double least_sigma() const;

  /// Takes note of an iteration, and lowers the point's floor under δ.
  void review(PrimalDualPoint& point, double error, bool long_step);
  /// Whether the proximal term keeps holding the point back, which is a sign of bad conditioning.
  bool struggling() const { return times_held_back_ > 3; }
  /// Takes note of a relative change in λ.
  void note_lambda_change(double change) { lag_ = std::max(lag_, change); }

  /// Whether the gap has fallen far enough for another guess at the support. Each true raises the bar.
  bool take_guess(const PrimalDualPoint& point, double error);
  /// The threshold for Barrier::guess_signs.
  double threshold(const PrimalDualPoint& point) const;
  /// Whether the dual objective, for the bound σ on ‖r‖, seems to grow without limit. Each true raises the
  /// bar.
  bool take_infeasibility_test(const PrimalDualPoint& point, double sigma);

  bool stalled() const;

 private:
  double largest_lambda_;
  double gap_, mu_, unexplained_ = infinity, residual_ = infinity;
  double lag_ = 0;
  bool residual_stagnates_ = false;
  double guess_at_gap_, guess_at_mu_, test_at_ratio_ = 2;
  /// The values at which each last counted as progress.
  double marked_mu_ = infinity, marked_delta_ = infinity, marked_error_ = infinity;
  double least_mu_;
  int idle_ = 0, times_held_back_ = 0;
};

}  // namespace ellone::detail
