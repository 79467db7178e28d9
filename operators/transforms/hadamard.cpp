#include <bit>

#include "share.hpp"

namespace ellone {
namespace detail {
namespace {

/// The butterflies at distances `half` and 2·half, for `count` neighbouring entries.
void two_stages(double* x, Index half, Index count) {
  ELLONE_INDEPENDENT
  for (Index i = 0; i < count; ++i) {
    const double a = x[i] + x[i + half], b = x[i] - x[i + half];
    const double c = x[i + 2 * half] + x[i + 3 * half], d = x[i + 2 * half] - x[i + 3 * half];
    x[i] = a + c;
    x[i + half] = b + d;
    x[i + 2 * half] = a - c;
    x[i + 3 * half] = b - d;
  }
}

class Hadamard final : public Builtin {
 public:
  explicit Hadamard(Index n) : Builtin(n, n) { set_grams(1); }
  Operator transposed() const override { return shared_from_this(); }

 private:
  // Stages commute. Those within a block run while it is in cache, and leave an even number for the rest.
  void do_apply(ConstVectorRef x, VectorRef y, Workspace& workspace) const override {
    const Index n = std::ssize(x.values()), w = width(x.field());
    const double scale = 1 / std::sqrt(static_cast<double>(cols()));
    Index block = n;
    while (block > 4096) block /= 4;
    share(n / block, n, 0, workspace, [&](Index b, double* /*scratch*/) {
      with_simd([=, in = &x.values()[b * block], out = &y.values()[b * block]] {
        Index half = block / 4;
        if (std::countr_zero(static_cast<std::uint64_t>(block / w)) % 2 == 0) {
          for (Index i = 0; i < block; ++i) out[i] = scale * in[i];
        } else {
          for (Index i = 0, j = block / 2; j < block; ++i, ++j) {
            out[i] = scale * (in[i] + in[j]);
            out[j] = scale * (in[i] - in[j]);
          }
          half /= 2;
        }
        for (; half >= w; half /= 4) {
          // A constant distance lets the last stages unroll.
          for (Index i = 0; half == 1 && i < block; i += 4) two_stages(out + i, 1, 1);
          for (Index i = 0; half > 1 && i < block; i += 4 * half) two_stages(out + i, half, half);
        }
      });
    });
    for (Index half = block; half < n; half *= 4) {
      share(n / 4 / block, n, 0, workspace, [&](Index b, double* /*scratch*/) {
        double* first = &y.values()[b * block / half * 4 * half + b * block % half];
        with_simd([=] { two_stages(first, half, block); });
      });
    }
  }

  void do_apply_adjoint(ConstVectorRef y, VectorRef x, Workspace& workspace) const override {
    do_apply(y, x, workspace);
  }
};

}  // namespace
}  // namespace detail

Operator hadamard(Index size) {
  detail::require(std::has_single_bit(static_cast<std::uint64_t>(detail::checked_size(size, "hadamard"))),
                  "hadamard: the size must be a power of two, but is ", size);
  return std::make_shared<detail::Hadamard>(size);
}

}  // namespace ellone
