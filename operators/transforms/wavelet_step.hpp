/// One level of a periodic wavelet transform along one axis.
///
/// With F taps h and g, and indices mod 2P, pair p of P is lowₚ = Σₜ hₜ x[2p + t − s] and
/// highₚ = Σₜ gₜ x[2p + t − s], where s = F/2 − 1. An odd length's last entry joins the low band as it is.
#pragma once

#include "builtin.hpp"

namespace ellone::detail {

/// The low-pass filter h of a family.
std::vector<double> daubechies(std::string_view family);

class WaveletStep {
 public:
  static constexpr Index most_taps = 20;
  using Rows = std::array<const double*, most_taps>;

  explicit WaveletStep(const std::vector<double>& h);

  Index taps() const { return taps_; }
  Index shift() const { return taps_ / 2 - 1; }

  /// From rows[t] = x[2p + t − s] to lowₚ and highₚ, for `count` doubles side by side.
  void analyse(const Rows& rows, Index count, double* low, double* high) const;
  /// From rows[2t] = low[p − t] and rows[2t + 1] = high[p − t] to x[2p − s] and x[2p + 1 − s].
  void synthesise(const Rows& rows, Index count, double* even, double* odd) const;

  /// A contiguous line of n entries is taken in this many pieces, which may run at once.
  static Index pieces(Index n) { return std::max<Index>(1, divide_up(n / 2, pairs_per_piece)); }
  /// `Width` is the doubles in an entry.
  template <Index Width>
  void analyse_line(const double* x, Index n, Index piece, double* low, double* high) const;
  template <Index Width>
  void synthesise_line(const double* low, const double* high, Index n, Index piece, double* x) const;

 private:
  static constexpr Index pairs_per_piece = 256;
  /// For each row, its factors in the two outputs.
  using Filters = std::array<std::array<double, 2>, most_taps>;

  void mix(const Filters& filters, const Rows& rows, Index count, double* first, double* second) const;

  Index taps_;
  Filters analysis_{}, synthesis_{};
};

}  // namespace ellone::detail
