/// Four doubles in a register, for the few loops that compilers do not vectorise well by themselves.
/// Use them inside with_simd.
#pragma once

namespace ellone::detail {

using Pack [[gnu::vector_size(32)]] = double;

/// Unlike memcpy, a store through this type is known to leave pointers and counters alone.
using UnalignedPack [[gnu::vector_size(32), gnu::aligned(8)]] = double;

[[gnu::always_inline]] inline Pack load(const double* from) {
  return *reinterpret_cast<const UnalignedPack*>(from);
}

[[gnu::always_inline]] inline void store(Pack pack, double* to) {
  *reinterpret_cast<UnalignedPack*>(to) = pack;
}

[[gnu::always_inline]] inline double sum(const Pack& a) { return (a[0] + a[2]) + (a[1] + a[3]); }

[[gnu::always_inline]] inline void transpose(Pack (&m)[4]) {
  const Pack a{m[0][0], m[1][0], m[0][2], m[1][2]}, b{m[0][1], m[1][1], m[0][3], m[1][3]};
  const Pack c{m[2][0], m[3][0], m[2][2], m[3][2]}, d{m[2][1], m[3][1], m[2][3], m[3][3]};
  m[0] = Pack{a[0], a[1], c[0], c[1]};
  m[1] = Pack{b[0], b[1], d[0], d[1]};
  m[2] = Pack{a[2], a[3], c[2], c[3]};
  m[3] = Pack{b[2], b[3], d[2], d[3]};
}

/// Two complex factors, spread out so that multiplying by them takes one shuffle.
struct ComplexFactors {
  /// Their conjugates if `sign` is −1.
  [[gnu::always_inline]] static ComplexFactors of(Pack b, double sign) {
    return {Pack{b[0], b[0], b[2], b[2]}, Pack{b[1], b[1], b[3], b[3]} * Pack{-sign, sign, -sign, sign}};
  }
  [[gnu::always_inline]] Pack times(Pack a) const {
    return a * real + Pack{a[1], a[0], a[3], a[2]} * imaginary;
  }

  Pack real, imaginary;
};

}  // namespace ellone::detail
