/// Where each row of a partial transform lies among the tiles of an FFT's last pass.
#pragma once

#include <cstdint>
#include <vector>

#include "builtin.hpp"
#include "fft/fft.hpp"

namespace ellone::detail {

/// `Scalar` is the type of a row's value. A mirrored one is conjugated if complex, and negated if real.
template <class Scalar>
class Samples {
 public:
  /// `place(i)` is row i's place, with its entry counted in Scalars.
  template <class Locate>
  Samples(const Fft& fft, Index rows, const Locate& place)
      : room_(fft.tile_room()), starts_(2 * fft.tiles() + 1), samples_(rows) {
    require(std::max(rows, room_) <= UINT32_MAX, "a transform on one process has at most ", UINT32_MAX,
            " rows, but this one has ", std::max(rows, room_));
    struct Unsorted {
      std::uint32_t entry, list;
    };
    std::vector<Unsorted, Allocator<Unsorted>> places(rows);
    const Blocks blocks(rows);
    parallel_for(blocks.count(), [&](Index block) {
      for (Index i = blocks.begin(block); i < blocks.end(block); ++i) {
        const Fft::Place at = place(i);
        places[i] = {static_cast<std::uint32_t>(at.entry),
                     static_cast<std::uint32_t>(2 * at.tile + at.mirrored)};
      }
    });
    for (const Unsorted& at : places) ++starts_[at.list + 1];
    for (std::size_t k = 1; k < starts_.size(); ++k) starts_[k] += starts_[k - 1];
    std::vector<Index> next = starts_;
    for (Index i = 0; i < rows; ++i) {
      samples_[next[places[i].list]++] = {places[i].entry, static_cast<std::uint32_t>(i)};
    }
  }

  /// Sets the tile's rows of y to `scale` times their values, or times the conjugates.
  void read(Index tile, const double* spectrum, double scale, bool conjugate, double* y) const {
    visit(tile, scale, conjugate, [=](Index entry, Index row, const Factors& factor) {
      for (Index p = 0; p < w; ++p) y[w * row + p] = factor[p] * spectrum[w * entry + p];
    });
  }

  /// The adjoint of `read`.
  void write(Index tile, const double* y, double scale, bool conjugate, double* result) const {
    std::fill_n(result, room_, 0.0);
    visit(tile, scale, conjugate, [=](Index entry, Index row, const Factors& factor) {
      for (Index p = 0; p < w; ++p) result[w * entry + p] += factor[p] * y[w * row + p];
    });
  }

  /// `read` and then `write`, with `scale` once, and no y between them.
  void mask(Index tile, const double* spectrum, double scale, double* result) const {
    std::fill_n(result, room_, 0.0);
    visit(tile, 1, false, [=](Index entry, Index /*row*/, const Factors& /*factor*/) {
      for (Index p = 0; p < w; ++p) result[w * entry + p] += scale * spectrum[w * entry + p];
    });
  }

 private:
  static constexpr Index w = width(field_of<Scalar>);
  using Factors = std::array<double, w>;

  struct Sample {
    std::uint32_t entry, row;
  };

  template <class Visit>
  void visit(Index tile, double scale, bool conjugate, Visit body) const {
    for (const bool mirrored : {false, true}) {
      Factors factor;
      factor.front() = scale;
      factor.back() = mirrored == conjugate ? scale : -scale;
      const Sample* end = samples_.data() + starts_[2 * tile + mirrored + 1];
      for (const Sample* s = samples_.data() + starts_[2 * tile + mirrored]; s != end; ++s) {
        body(s->entry, s->row, factor);
      }
    }
  }

  Index room_;
  std::vector<Index> starts_;  ///< Each tile has two lists: its plain samples, then its mirrored ones.
  std::vector<Sample, Allocator<Sample>> samples_;
};

}  // namespace ellone::detail
