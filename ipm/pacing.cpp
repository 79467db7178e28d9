#include "pacing.hpp"

namespace ellone::detail {
namespace {

/// The infeasibility may be this many times the relative gap.
constexpr double longest_lead = 1000;
/// The relative gap at which the support is first guessed.
constexpr double first_guess = 1e-2;
/// So many iterations without progress end the run.
constexpr int patience = 40;
/// Under this relative gap, a smaller μ changes nothing in double precision.
constexpr double least_gap = 1e-15;

/// Whether `value` has halved since `mark`, which then moves to it.
bool halved(double value, double& mark) {
  if (!(value < mark / 2)) return false;
  mark = value;
  return true;
}

}  // namespace

// Where the optimum is zero the relative gap never falls, so μ has bars of its own.
Pacing::Pacing(const PrimalDualPoint& point, double largest_lambda)
    : largest_lambda_(largest_lambda),
      gap_(point.relative_gap()),
      mu_(point.barrier.mu()),
      guess_at_gap_(first_guess),
      guess_at_mu_(1e-6 * mu_),
      least_mu_(1e-40 * mu_) {}

double Pacing::least_sigma() const { return std::min(1.0, std::min(lag_, 1.0) / (longest_lead * gap_)); }

void Pacing::review(PrimalDualPoint& point, double error, bool long_step) {
  const double mu = point.barrier.mu(), infeasibility = point.primal_infeasibility();
  gap_ = point.relative_gap();
  lag_ = std::max(infeasibility, point.measures.peak - 1);
  residual_stagnates_ = point.measures.residual > 0.9 * residual_;

  // A large δ makes conjugate gradients quick, and a small one makes r converge. δ ∝ √μ balances the two.
  const bool held_back = long_step && point.unexplained() > unexplained_ / 2 && infeasibility > gap_ / 10;
  point.penalty.floor *= std::sqrt(std::min(1.0, mu / mu_)) / (held_back ? 5 : 1);
  times_held_back_ += held_back ? 1 : 0;
  mu_ = mu;
  unexplained_ = point.unexplained();
  residual_ = point.measures.residual;

  const double delta = point.penalty.delta();
  const bool mu_fell = halved(mu, marked_mu_) && gap_ > least_gap && mu > least_mu_;
  const bool delta_fell = halved(delta, marked_delta_) && gap_ > least_gap && delta > 1e-20 * largest_lambda_;
  const bool error_fell = halved(error, marked_error_);
  idle_ = mu_fell || delta_fell || error_fell ? 0 : idle_ + (gap_ > least_gap ? 1 : patience / 4);
}

bool Pacing::take_guess(const PrimalDualPoint& point, double error) {
  const double gap = std::min(point.relative_gap(), error);
  if (gap >= guess_at_gap_ && mu_ >= guess_at_mu_) return false;
  guess_at_gap_ = std::min(gap, guess_at_gap_) / 10;
  guess_at_mu_ = mu_ / 100;
  return true;
}

double Pacing::threshold(const PrimalDualPoint& point) const {
  // Off the support |xᵢ| falls as μ, and on it the slack does, so √μ separates them however small δ is.
  return std::max(point.penalty.delta(), 0.02 * largest_lambda_ * std::sqrt(gap_));
}

bool Pacing::take_infeasibility_test(const PrimalDualPoint& point, double sigma) {
  const Measures& m = point.measures;
  const double bound = (m.by - sigma * m.y_norm) / std::max(1.0, m.peak);
  const double ratio = bound / (point.barrier.objective() + point.barrier.gap());
  if (!(residual_stagnates_ && ratio > test_at_ratio_)) return false;
  test_at_ratio_ = 10 * ratio;
  return true;
}

bool Pacing::stalled() const { return idle_ >= patience; }

}  // namespace ellone::detail
