/// The cone program (6) and its dual (7) in Lu, "Gradient Based Method for Cone Programming with
/// Application to Large-Scale Compressed Sensing":
/// min ⟨c, x⟩ with 𝒜x = b and x ∈ ℒ, and max ⟨b, y⟩ with 𝒜ᵀy + s = c and s ∈ ℒ*.
#pragma once

#include <ellone/cone_program.hpp>

#include "common/gram_system.hpp"

namespace ellone::detail {

class StandardForm {
 public:
  virtual ~StandardForm() = default;

  virtual void apply(In x, Out y) = 0;
  virtual void adjoint(In y, Out x) = 0;
  /// v = (shift·I + 𝒜𝒜ᵀ)⁻¹v for a shift of 0 or 1: the systems (43). `reduction` is as in GramSystem.
  virtual void solve(int shift, double reduction, Out v) = 0;

  Buffer b, c;
  std::vector<Cone> cones;
  /// About ‖𝒜‖².
  double norm_squared = 1;
};

/// The systems for the shifts 0 and 1, where a block of 𝒜𝒜ᵀ is `block`.
inline std::array<GramSystem, 2> shifted_systems(Model& model, const Spectrum& spectrum, ShiftedGram block) {
  const GramSystem plain(model, spectrum, block);
  block.shift += 1;
  return {plain, GramSystem(model, spectrum, block)};
}

/// A point (x, s, y), as views into one vector.
template <class Span>
struct Triple {
  Span x, s, y;
};

template <class Span>
Triple<Span> split(const StandardForm& form, Span u) {
  const std::size_t n = form.c.size();
  return {u.first(n), u.subspan(n, n), u.subspan(2 * n)};
}

}  // namespace ellone::detail
