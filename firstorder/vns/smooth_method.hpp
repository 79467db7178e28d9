/// Auslender and Teboulle's variant of Nesterov's smooth method, on one of the four reformulations (11) to
/// (14) of a cone program in Lu's paper, with the symbols of its §3.
#pragma once

#include "vns/optimality_system.hpp"

namespace ellone::detail {

/// Throws std::invalid_argument for an option out of its range, or a distributed operator.
void validate(const Model& model, int reformulation, const VnsOptions& options);

class SmoothMethod {
 public:
  /// `start` is (x, s, y). `form` and `options` must outlive the method.
  SmoothMethod(StandardForm& form, int reformulation, const VnsOptions& options, Buffer start);

  void step();

  /// Whether the present point is worth judging. A check costs as much as an iteration or two.
  bool check_is_due();
  /// Projects ũ on the cone, and measures it with fresh products.
  OptimalitySystem::Residuals measure();
  /// The point that was last measured, in the program's units.
  Triple<In> point() const { return split(form_, In(point_)); }

 private:
  /// Sets `g_` to ∇f(u)/L, and returns f(u).
  double scaled_gradient(In u);
  void project_on_domain(Out u);
  bool restart_is_due(double f);
  /// The factor that would make x as long as (s, y).
  double imbalance() const;
  void restart();

  const StandardForm& form_;
  int reformulation_;
  const VnsOptions& options_;
  OptimalitySystem system_;
  Buffer u_tilde_, u_bar_, u_, g_, point_;
  Index k_ = 0, iterations_ = 0, next_check_ = 1, next_balance_ = 0;
  double first_f_ = 0, last_f_ = 0;
};

}  // namespace ellone::detail
