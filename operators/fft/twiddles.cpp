#include "fft/twiddles.hpp"

#include "fft/line_fft.hpp"
#include "pack.hpp"
#include "share.hpp"

namespace ellone::detail {

Twiddles::Twiddles(Index n, Index rows, Index columns, Index quarters)
    : groups_(divide_up(columns, group)), table_(2 * rows * (group + groups_)) {
  const std::span<Complex> table = VectorRef(table_, Field::complex).as<Complex>();
  share_runs(rows, workers_for(rows, n), [&](Index first, Index last, Index /*worker*/) {
    for (Index j = first; j < last; ++j) {
      for (Index k = 0; k < group + groups_; ++k) {
        const Index column = k < group ? k : (k - group) * group;
        table[j * (group + groups_) + k] = root_of_unity(column * (4 * j + quarters), 4 * n);
      }
    }
  });
}

void Twiddles::apply(Index j, bool conjugate, const double* in, double* out) const {
  const double *fine = &table_[2 * j * (group + groups_)], *coarse = fine + 2 * group;
  const Index groups = groups_;
  with_simd([=] {
    const double sign = conjugate ? -1 : 1;
    std::array<ComplexFactors, group / 2> within;
    for (Index k = 0; k < group / 2; ++k) within[k] = ComplexFactors::of(load(fine + 4 * k), sign);
    for (Index g = 0; g < groups; ++g) {
      const double re = coarse[2 * g], im = sign * coarse[2 * g + 1];
      const ComplexFactors first{Pack{re, re, re, re}, Pack{-im, im, -im, im}};
      for (Index k = 0; k < group / 2; ++k) {
        const Index at = 2 * group * g + 4 * k;
        store(first.times(within[k].times(load(in + at))), out + at);
      }
    }
  });
}

}  // namespace ellone::detail
