#include "vns/smooth_method.hpp"

#include "common/requirements.hpp"

namespace ellone::detail {
namespace {

/// u −= v, and returns ‖u‖².
double subtract(In v, Out u) {
  return reduce<1>(std::ssize(u), [=](Index i) {
    u[i] -= v[i];
    return std::array{u[i] * u[i]};
  })[0];
}

}  // namespace

void validate(const Model& model, int reformulation, const VnsOptions& options) {
  require(reformulation >= 1 && reformulation <= 4, "the reformulation must be from 1 to 4, but is ",
          reformulation);
  require_between("vns's CG reduction", options.cg_reduction, 0, 1);
  require(model.xs.reducer == nullptr && model.ys.reducer == nullptr,
          "vns does not run on an operator that is split across processes");
}

SmoothMethod::SmoothMethod(StandardForm& form, int reformulation, const VnsOptions& options, Buffer start)
    : form_(form),
      reformulation_(reformulation),
      options_(options),
      system_(form, options),
      u_tilde_(std::move(start)),
      u_(system_.size()),
      g_(system_.size()),
      point_(system_.size()) {
  const Out x = split(form, Out(u_tilde_)).x;
  scale(system_.primal_factor(), x, x);
  project_on_domain(u_tilde_);
  u_bar_ = u_tilde_;
}

void SmoothMethod::step() {
  const double theta = 2 / static_cast<double>(k_ + 2);
  combine(theta, u_bar_, 1 - theta, u_tilde_, u_);
  const double f = scaled_gradient(u_);
  if (!std::isfinite(f)) throw Stop{Status::numerical_error};
  add_scaled(-1 / theta, g_, u_bar_);
  project_on_domain(u_bar_);                              // (18)
  combine(theta, u_bar_, 1 - theta, u_tilde_, u_tilde_);  // (19)
  ++k_;
  ++iterations_;
  if (options_.restart && restart_is_due(f)) restart();
}

/// The gradients are in the proof of Theorem 7, and the Lipschitz constants in Proposition 1.
double SmoothMethod::scaled_gradient(In u) {
  if (reformulation_ == 1) {
    const double f = system_.least_squares_gradient(u, g_);
    scale(1 / system_.norm_squared(), g_, g_);
    return f;
  }
  copy(u, g_);
  reformulation_ == 4 ? system_.project_on_cone(g_) : system_.project_on_manifold(g_);
  double f = subtract(u, g_);
  if (reformulation_ == 2) {
    copy(u, point_);
    system_.project_on_cone(point_);
    f += subtract(u, point_);
    combine(-0.5, g_, -0.5, point_, g_);
  } else {
    scale(-1, g_, g_);
  }
  return f;
}

void SmoothMethod::project_on_domain(Out u) {
  if (reformulation_ == 4) return system_.project_on_manifold(u);
  if (reformulation_ != 2) system_.project_on_cone(u);
}

/// f's minimum is 0, so its fall shows when the momentum has done its work. Restarting sooner would starve
/// the slow directions. The balance is looked at ever more rarely, and only a bad one is repaired.
bool SmoothMethod::restart_is_due(double f) {
  if (k_ == 1) first_f_ = last_f_ = f;
  const bool spent = f <= (f > last_f_ ? 1e-4 : 1e-7) * first_f_;
  last_f_ = f;
  if (k_ < 10) return false;
  if (spent || iterations_ < next_balance_) return spent;
  next_balance_ = 2 * iterations_;
  const double ratio = imbalance();
  return ratio > 2 || ratio < 0.5;
}

double SmoothMethod::imbalance() const {
  if (!options_.rescale) return 1;
  const Index n = std::ssize(form_.c);
  const In x = In(u_tilde_).first(n), dual = In(u_tilde_).subspan(n);
  const double ratio = norm(std::ssize(dual), dual) / norm(n, x);
  return ratio > 0 && ratio < infinity ? std::clamp(ratio, 0.01, 100.0) : 1;
}

void SmoothMethod::restart() {
  const double change = std::sqrt(imbalance());  // Halfway, since both lengths are still changing.
  const Out x = split(form_, Out(u_tilde_)).x;
  system_.multiply_primal_factor(change);
  scale(change, x, x);
  copy(u_tilde_, u_bar_);
  k_ = 0;
}

bool SmoothMethod::check_is_due() {
  if (iterations_ < next_check_) return false;
  next_check_ = iterations_ + std::clamp<Index>(iterations_ / 20, 10, 100);
  return true;
}

OptimalitySystem::Residuals SmoothMethod::measure() {
  copy(u_tilde_, point_);
  if (reformulation_ % 2 == 0) system_.project_on_cone(point_);
  const OptimalitySystem::Residuals residuals = system_.residuals(point_);
  const Out x = split(form_, Out(point_)).x;
  scale(1 / system_.primal_factor(), x, x);
  return residuals;
}

}  // namespace ellone::detail
