#include "transforms/wavelet_step.hpp"

#include "pack.hpp"

namespace ellone::detail {
namespace {

/// Calls `body(k, at, length)` on the runs that make up (start + k) mod n, for 0 ≤ k < count.
template <class Body>
void for_each_run(Index start, Index count, Index n, const Body& body) {
  for (Index k = 0, at = wrap(start, n); k < count; k += n - at, at = 0)
    body(k, at, std::min(count - k, n - at));
}

/// Where the pairs (x[2p − s], x[2p + 1 − s]) lie, for `count` values of p from `first`: calls
/// `inside(k, at, length)` on runs of pairs that start at x[at], and `across(k)` on one that wraps.
template <class Inside, class Across>
void for_each_pair(Index first, Index count, Index pairs, Index s, const Inside& inside,
                   const Across& across) {
  const Index odd = s % 2;
  for_each_run(first - (s + 1) / 2, count, pairs, [&](Index k, Index p, Index length) {
    const bool wraps = odd == 1 && p + length == pairs;
    inside(k, 2 * p + odd, length - wraps);
    if (wraps) across(k + length - 1);
  });
}

template <Index Packs, class Filters>
void mix_packs(const Filters& filters, const WaveletStep::Rows& rows, Index taps, Index i, double* first,
               double* second) {
  Pack a[Packs], b[Packs];
#pragma GCC unroll 4
  for (Index k = 0; k < Packs; ++k) a[k] = b[k] = Pack{};
  for (Index t = 0; t < taps; ++t) {
#pragma GCC unroll 4
    for (Index k = 0; k < Packs; ++k) {
      const Pack value = load(rows[t] + i + 4 * k);
      a[k] += filters[t][0] * value;
      b[k] += filters[t][1] * value;
    }
  }
#pragma GCC unroll 4
  for (Index k = 0; k < Packs; ++k) {
    store(a[k], first + i + 4 * k);
    store(b[k], second + i + 4 * k);
  }
}

}  // namespace

WaveletStep::WaveletStep(const std::vector<double>& h) : taps_(std::ssize(h)) {
  for (Index t = 0; t < taps_; ++t) analysis_[t] = {h[t], (t % 2 == 0 ? 1 : -1) * h[taps_ - 1 - t]};
  for (Index t = 0; t < taps_; t += 2) {
    for (const Index band : {0, 1}) synthesis_[t + band] = {analysis_[t][band], analysis_[t + 1][band]};
  }
}

void WaveletStep::mix(const Filters& filters, const Rows& rows, Index count, double* first,
                      double* second) const {
  with_simd([&filters, &rows, count, first, second, taps = taps_] {
    Index i = 0;
    for (; i + 16 <= count; i += 16) mix_packs<4>(filters, rows, taps, i, first, second);
    for (; i + 4 <= count; i += 4) mix_packs<1>(filters, rows, taps, i, first, second);
    for (; i < count; ++i) {
      double a = 0, b = 0;
      for (Index t = 0; t < taps; ++t) {
        a += filters[t][0] * rows[t][i];
        b += filters[t][1] * rows[t][i];
      }
      first[i] = a;
      second[i] = b;
    }
  });
}

void WaveletStep::analyse(const Rows& rows, Index count, double* low, double* high) const {
  mix(analysis_, rows, count, low, high);
}

void WaveletStep::synthesise(const Rows& rows, Index count, double* even, double* odd) const {
  mix(synthesis_, rows, count, even, odd);
}

template <Index Width>
void WaveletStep::analyse_line(const double* x, Index n, Index piece, double* low, double* high) const {
  const Index pairs = n / 2, first = piece * pairs_per_piece,
              count = std::min(pairs_per_piece, pairs - first);
  if (n % 2 == 1 && piece == 0) std::copy_n(x + Width * (n - 1), Width, low + Width * pairs);
  if (count == 0) return;
  alignas(64) double even[Width * (pairs_per_piece + most_taps)], odd[Width * (pairs_per_piece + most_taps)];
  const auto separate = [&](Index k, Index at, Index length) {
    with_simd([from = x + Width * at, e = even + Width * k, o = odd + Width * k, length] {
      ELLONE_INDEPENDENT
      for (Index j = 0; j < length; ++j) {
        for (Index part = 0; part < Width; ++part) {
          e[Width * j + part] = from[Width * 2 * j + part];
          o[Width * j + part] = from[Width * (2 * j + 1) + part];
        }
      }
    });
  };
  for_each_pair(first, count + shift(), pairs, shift(), separate, [&](Index k) {
    std::copy_n(x + Width * (2 * pairs - 1), Width, even + Width * k);
    std::copy_n(x, Width, odd + Width * k);
  });
  Rows rows;
  for (Index t = 0; t < taps_; ++t) rows[t] = (t % 2 == 0 ? even : odd) + Width * (t / 2);
  analyse(rows, Width * count, low + Width * first, high + Width * first);
}

template <Index Width>
void WaveletStep::synthesise_line(const double* low, const double* high, Index n, Index piece,
                                  double* x) const {
  const Index pairs = n / 2, first = piece * pairs_per_piece,
              count = std::min(pairs_per_piece, pairs - first);
  if (n % 2 == 1 && piece == 0) std::copy_n(low + Width * pairs, Width, x + Width * (n - 1));
  if (count == 0) return;
  alignas(64) double even[Width * pairs_per_piece], odd[Width * pairs_per_piece];
  alignas(64) double bands[2][Width * (pairs_per_piece + most_taps)];
  for_each_run(first - shift(), count + shift(), pairs, [&](Index k, Index at, Index length) {
    std::copy_n(low + Width * at, Width * length, bands[0] + Width * k);
    std::copy_n(high + Width * at, Width * length, bands[1] + Width * k);
  });
  Rows rows;
  for (Index t = 0; t < taps_; ++t) rows[t] = bands[t % 2] + Width * (shift() - t / 2);
  synthesise(rows, Width * count, even, odd);
  const auto interleave = [&](Index k, Index at, Index length) {
    with_simd([to = x + Width * at, e = even + Width * k, o = odd + Width * k, length] {
      ELLONE_INDEPENDENT
      for (Index j = 0; j < length; ++j) {
        for (Index part = 0; part < Width; ++part) {
          to[Width * 2 * j + part] = e[Width * j + part];
          to[Width * (2 * j + 1) + part] = o[Width * j + part];
        }
      }
    });
  };
  for_each_pair(first, count, pairs, shift(), interleave, [&](Index k) {
    std::copy_n(even + Width * k, Width, x + Width * (2 * pairs - 1));
    std::copy_n(odd + Width * k, Width, x);
  });
}

template void WaveletStep::analyse_line<1>(const double*, Index, Index, double*, double*) const;
template void WaveletStep::analyse_line<2>(const double*, Index, Index, double*, double*) const;
template void WaveletStep::synthesise_line<1>(const double*, const double*, Index, Index, double*) const;
template void WaveletStep::synthesise_line<2>(const double*, const double*, Index, Index, double*) const;

}  // namespace ellone::detail
