#pragma once

#include "semidefinite.hpp"

namespace ellone::detail {

/// The generalised Jacobian of y ↦ diag (C + Diag y)₊, which is Vh = diag(P(Ω ∘ Pᵀ Diag(h) P)Pᵀ) for the
/// eigenvectors P. Ωᵢⱼ is 1 between positive eigenvalues, 0 between the others, and λᵢ/(λᵢ − λⱼ) across.
///
/// I − V has the same form with the groups exchanged, so a product costs 4n² times the smaller one's size.
class ProjectionJacobian {
 public:
  explicit ProjectionJacobian(Index n);

  /// Moves to the matrix that `projector` last decomposed, which must stay as it is during the products.
  void update(const SemidefiniteProjector& projector);
  /// v = Vh.
  void apply(In h, Out v);
  In diagonal() const { return diagonal_; }

 private:
  /// vₖ = Σᵢⱼ Qₖⱼ Tⱼᵢ Qₖᵢ for i in the smaller group, or `whole` less that if it is the negative one.
  void contract(MatrixIn Q, MatrixIn T, In whole, Out v);
  MatrixOut thin(Buffer& storage) const { return {storage.data(), P_.rows, count_}; }

  MatrixIn P_;
  /// The smaller group's columns.
  Index first_ = 0, count_ = 0;
  bool complement_ = false;
  Buffer omega_, scaled_, rotated_, squares_, ones_, diagonal_;
};

}  // namespace ellone::detail
