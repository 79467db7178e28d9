/// With Z the output of a cosine Fft, entry k of the cosine transform is √(2/n) Re Zₖ, and entry n − k is
/// −√(2/n) Im Zₖ. Entry 0 has another 1/√2. The sine transform is the same, backwards.
#include <numbers>

#include "fft/sampled_transform.hpp"

namespace ellone::detail {
namespace {

using std::numbers::sqrt2;

class LongCosine final : public SampledTransform {
 public:
  explicit LongCosine(Definition definition) : SampledTransform(std::move(definition), Field::real) {}

 private:
  Operator with(Definition definition) const override { return long_cosine(std::move(definition)); }

  const Plan<double>& plan() const {
    const auto place = [this](const Fft& fft, Index k) {
      Fft::Place at = fft.place(definition_.kind == FftKind::sine ? cols() - 1 - k : k);
      at.entry = 2 * at.entry + at.mirrored;
      return at;
    };
    return plan_.get([&] { return Plan<double>(*this, Field::real, place); });
  }

  bool accepts(Field domain, Field range) const override {
    return common_field(domain, range) == Field::real;
  }

  void do_apply(ConstVectorRef x, VectorRef y, Workspace& workspace) const override {
    const Plan<double>& p = plan();
    const auto read = [&](Index tile, double* spectrum, double* /*result*/) {
      if (tile == 0) spectrum[0] /= sqrt2;
      p.samples.read(tile, spectrum, sqrt2 * scale(), false, y.values().data());
    };
    p.fft.run(x.values(), read, Fft::Back::adjoint, {}, workspace);
  }

  void do_apply_adjoint(ConstVectorRef y, VectorRef x, Workspace& workspace) const override {
    const Plan<double>& p = plan();
    const auto write = [&](Index tile, const double* /*spectrum*/, double* result) {
      p.samples.write(tile, y.values().data(), scale() / sqrt2, false, result);
      if (tile == 0) result[0] /= sqrt2;
    };
    p.fft.run({}, write, Fft::Back::adjoint, x.values(), workspace);
  }

  bool do_apply_normal(ConstVectorRef x, VectorRef z, Workspace& workspace) const override {
    if (x.is_complex()) return false;
    const Plan<double>& p = plan();
    const auto mask = [&](Index tile, const double* spectrum, double* result) {
      p.samples.mask(tile, spectrum, square(scale()), result);
      if (tile == 0) result[0] /= 2;
    };
    p.fft.run(x.values(), mask, Fft::Back::adjoint, z.values(), workspace);
    return true;
  }

  Lazy<Plan<double>> plan_;
};

}  // namespace

Operator long_cosine(SampledTransform::Definition definition) {
  return std::make_shared<LongCosine>(std::move(definition));
}

}  // namespace ellone::detail
