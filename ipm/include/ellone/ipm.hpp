#pragma once

#include <ellone/vector.hpp>

namespace ellone {

/// The parameters of the interior-point method. Names and defaults are those of Fountoulakis, Gondzio and
/// Zhlobich, "Matrix-free Interior Point Method for Compressed Sensing Problems", sections 5.1 and 5.4.
struct IpmOptions {
  /// σ₁: the factor by which a predictor aims to reduce μ after a long step.
  double sigma1 = 0.1;
  /// σ₂: the same after a short step.
  double sigma2 = 0.5;
  /// σ₃: the same for a corrector.
  double sigma3 = 0.8;
  /// ᾱ: a step of at most this length is short.
  double short_step = 0.5;
  /// α̃: a predictor step of at most this length is followed by a corrector.
  double corrector_step = 0.1;
  /// Conjugate gradients reduce a Newton system's residual by at least this factor, and further where the
  /// duality gap calls for it.
  double cg_tolerance = 0.1;
  /// The most conjugate gradient iterations for one Newton system. It doubles whenever that many miss
  /// `cg_tolerance`.
  Index cg_iterations = 200;
  /// Whether conjugate gradients use the diagonal preconditioner.
  bool precondition = true;
};

}  // namespace ellone
