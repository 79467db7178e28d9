#include "fft/sampled_transform.hpp"

namespace ellone {
namespace detail {
namespace {

class Fourier final : public SampledTransform {
 public:
  explicit Fourier(Definition definition) : SampledTransform(std::move(definition), Field::complex) {}

 private:
  Operator with(Definition definition) const override {
    return std::make_shared<Fourier>(std::move(definition));
  }

  /// `field` is the signal's.
  const Plan<Complex>& plan(Field field) const {
    return plans_[width(field) - 1].get(
        [&] { return Plan<Complex>(*this, field, [](const Fft& fft, Index k) { return fft.place(k); }); });
  }

  // The whole transform is symmetric, so its adjoint on a real signal is the conjugate of its product.
  bool accepts(Field /*domain*/, Field range) const override {
    return range == Field::complex || !definition_.sampling.rows;
  }

  void do_apply(ConstVectorRef x, VectorRef y, Workspace& workspace) const override {
    y.is_complex() ? analyse(x, false, y, workspace) : synthesise(x, true, y, workspace);
  }

  void do_apply_adjoint(ConstVectorRef y, VectorRef x, Workspace& workspace) const override {
    if (!y.is_complex() && x.is_complex()) return analyse(y, true, x, workspace);
    synthesise(y, false, x, workspace);
  }

  void analyse(ConstVectorRef signal, bool conjugate, VectorRef y, Workspace& workspace) const {
    const Plan<Complex>& p = plan(signal.field());
    const auto read = [&](Index tile, const double* spectrum, double* /*result*/) {
      p.samples.read(tile, spectrum, scale(), conjugate, y.values().data());
    };
    p.fft.run(signal.values(), read, Fft::Back::adjoint, {}, workspace);
  }

  void synthesise(ConstVectorRef y, bool conjugate, VectorRef signal, Workspace& workspace) const {
    if (!y.is_complex()) {
      const auto promoted = workspace.borrow(y.size(), Field::complex);
      convert(y, promoted);
      return synthesise(promoted, conjugate, signal, workspace);
    }
    const Plan<Complex>& p = plan(signal.field());
    const auto write = [&](Index tile, const double* /*spectrum*/, double* result) {
      p.samples.write(tile, y.values().data(), back_scale(signal.field()), conjugate, result);
    };
    p.fft.run({}, write, Fft::Back::adjoint, signal.values(), workspace);
  }

  bool do_apply_normal(ConstVectorRef x, VectorRef z, Workspace& workspace) const override {
    const Plan<Complex>& p = plan(x.field());
    const auto mask = [&](Index tile, const double* spectrum, double* result) {
      p.samples.mask(tile, spectrum, scale() * back_scale(x.field()), result);
    };
    p.fft.run(x.values(), mask, Fft::Back::adjoint, z.values(), workspace);
    return true;
  }

  /// Along all axes, every entry of the matrix has the same modulus.
  bool do_column_norms(std::span<double> norms) const override {
    const Shape& shape = definition_.shape;
    if (std::ssize(definition_.axes) != std::ssize(shape) - std::count(shape.begin(), shape.end(), 1)) {
      return false;
    }
    fill(std::abs(scale()) * std::sqrt(static_cast<double>(rows())), norms);
    return true;
  }

  double back_scale(Field field) const { return field == Field::real ? scale() / 2 : scale(); }

  std::array<Lazy<Plan<Complex>>, 2> plans_;
};

}  // namespace
}  // namespace detail

Operator fourier(const Shape& shape, const std::vector<Index>& axes) {
  return std::make_shared<detail::Fourier>(detail::SampledTransform::Definition{
      shape, detail::transformed_axes(shape, axes, "fourier"), detail::FftKind::fourier});
}

}  // namespace ellone
