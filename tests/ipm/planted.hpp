#pragma once

#include <ellone/solve.hpp>
#include <vector>

#include "plain_matrix.hpp"

namespace ellone::testing {

inline const std::vector<Formulation> ipm_formulations{Formulation::bp, Formulation::bpdn, Formulation::qcbp,
                                                       Formulation::lasso, Formulation::sqrt_lasso};

Options ipm_options();

/// A Gaussian matrix with columns of about unit length, adjusted so that Aᵀy is a subgradient of the
/// norm at a chosen sparse x. That makes x the only solution of every formulation, given b = Ax + λy.
struct Planted {
  struct Recipe {
    Index rows = 40, cols = 100;
    /// Every `spacing`-th entry is non-zero.
    Index spacing = 16;
    /// Adds weights, zero and infinite ones among them.
    bool weighted = false;
    bool nonnegative = false;
  };

  explicit Planted(const Recipe& recipe);
  Problem as(Formulation formulation) const;

  static constexpr double lambda = 0.02;
  PlainMatrix A;
  Numbers x, y;
  Vector weights;
  bool nonnegative;
};

}  // namespace ellone::testing
