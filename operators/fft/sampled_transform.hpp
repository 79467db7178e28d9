#pragma once

#include "builtin.hpp"
#include "fft/samples.hpp"

namespace ellone::detail {

/// An orthonormal transform on an Fft, with a selection of rows and a factor done in its last pass.
/// Plans and tables wait for the first product: `product` and `scaled` discard most that they are given.
class SampledTransform : public Builtin {
 public:
  struct Definition {
    Shape shape;
    std::vector<Index> axes;  ///< From transformed_axes.
    FftKind kind;
    FftPlanning planning = fft_planning();
    Sampling sampling;
  };

  Operator fused(const Sampling& after) const final;

 protected:
  template <class Scalar>
  struct Plan {
    /// `place(fft, k)` finds entry k of the whole transform.
    template <class Locate>
    Plan(const SampledTransform& a, Field field, const Locate& place)
        : fft(a.definition_.shape, a.definition_.axes, field, a.definition_.kind, a.definition_.planning),
          samples(fft, a.rows(), [&](Index i) { return place(fft, a.selected(i)); }) {}

    Fft fft;
    Samples<Scalar> samples;
  };

  SampledTransform(Definition definition, Field field);

  Index selected(Index row) const {
    return definition_.sampling.rows ? (*definition_.sampling.rows)[row] : row;
  }
  /// The sampling's factor over the square root of the number of entries that are transformed together.
  double scale() const { return scale_; }

  Definition definition_;

 private:
  virtual Operator with(Definition definition) const = 0;

  double scale_;
};

/// The cosine or sine transform of a line for which Fft::split is not 0.
Operator long_cosine(SampledTransform::Definition definition);

}  // namespace ellone::detail
