#include "vns/optimality_system.hpp"

namespace ellone::detail {
namespace {

/// For solves whose error would stay in every iteration.
constexpr double full_reduction = 1e-13;

}  // namespace

OptimalitySystem::OptimalitySystem(StandardForm& form, const VnsOptions& options)
    : form_(form),
      options_(options),
      n_(std::ssize(form.c)),
      m_(std::ssize(form.b)),
      b_norm_(norm(m_, form.b)),
      c_norm_(norm(n_, form.c)),
      cones_(form.cones),
      primal_(m_),
      dual_(n_) {
  if (options.rescale && b_norm_ > 0 && c_norm_ > 0) factor_ = c_norm_ / b_norm_;
}

void OptimalitySystem::project_on_cone(Out u) {
  const Triple<Out> parts = split(form_, u);
  cones_.project(parts.x);
  cones_.project_on_dual(parts.s);
}

/// (37), arranged as in `project_on_manifold`.
void OptimalitySystem::prepare_gap_direction() {
  gap_direction_.resize(size());
  const auto [x, s, y] = split(form_, Out(gap_direction_));
  form_.apply(form_.c, primal_);
  form_.solve(0, full_reduction, primal_);
  form_.adjoint(primal_, x);
  combine(1, form_.c, -1, x, x);
  copy(form_.b, y);
  form_.solve(1, full_reduction, y);
  form_.adjoint(y, s);
  scale(-1, y, y);
  gap_x_squared_ = dot(n_, x, x);
  gap_dual_squared_ = dot(n_, s, s) + dot(m_, y, y);
}

/// Proposition 8 in geometric form: the first two equations share no variables and are met one by one, and a
/// move along their manifold then meets the third. That takes half the products of Lemma 11.
void OptimalitySystem::project_on_manifold(Out u) {
  if (gap_direction_.empty()) prepare_gap_direction();
  const auto [x, s, y] = split(form_, u);
  form_.apply(x, primal_);
  add_scaled(-factor_, form_.b, primal_);
  form_.solve(0, options_.cg_reduction, primal_);
  form_.adjoint(primal_, dual_);
  add_scaled(-1, dual_, x);

  combine(1, form_.c, -1, s, s);
  form_.apply(s, primal_);
  add_scaled(1, primal_, y);
  form_.solve(1, options_.cg_reduction, y);
  form_.adjoint(y, s);
  combine(1, form_.c, -1, s, s);

  const double xi = gap_x_squared_ + square(factor_) * gap_dual_squared_;  // (34)
  if (xi <= epsilon * gap_row_squared()) return;  // The third follows from the others.
  const double move = (factor_ * dot(m_, form_.b, y) - dot(n_, form_.c, x)) / xi;
  add_scaled(move, In(gap_direction_).first(n_), x);
  add_scaled(move * factor_, In(gap_direction_).subspan(n_), u.subspan(n_));
}

double OptimalitySystem::evaluate(In u) {
  const auto [x, s, y] = split(form_, u);
  form_.apply(x, primal_);
  add_scaled(-factor_, form_.b, primal_);
  form_.adjoint(y, dual_);
  add_scaled(1, s, dual_);
  add_scaled(-1, form_.c, dual_);
  return dot(n_, form_.c, x) - factor_ * dot(m_, form_.b, y);
}

double OptimalitySystem::gap_weight() const {
  return options_.rescale && gap_row_squared() > 0 ? 1 / gap_row_squared() : 1;
}

double OptimalitySystem::least_squares_gradient(In u, Out g) {
  const double gap = evaluate(u), pull = gap_weight() * gap;
  const auto [x, s, y] = split(form_, g);
  form_.adjoint(primal_, x);
  add_scaled(pull, form_.c, x);
  copy(dual_, s);
  form_.apply(dual_, y);
  add_scaled(-pull * factor_, form_.b, y);
  return dot(m_, primal_, primal_) + dot(n_, dual_, dual_) + pull * gap;
}

double OptimalitySystem::norm_squared() const {
  constexpr double underestimate = 1.1;
  return 1 + underestimate * form_.norm_squared + gap_weight() * gap_row_squared();
}

OptimalitySystem::Residuals OptimalitySystem::residuals(In u) {
  const double gap = evaluate(u);
  return {norm(m_, primal_) / factor_, norm(n_, dual_), std::abs(gap) / factor_};
}

}  // namespace ellone::detail
