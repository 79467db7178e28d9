/// A DFT of any shape, as passes over short lines that stay in cache.
///
/// The first pass transforms along the last chosen axis and writes each line as a row of a work array,
/// halved if the input is real. The other passes run down that array's columns. The last one never
/// writes the spectrum out: it shows each tile to a visitor, which selects from it or filters it.
///
/// One long line of n = n₁n₂ entries is treated as an n₁ × n₂ array with twiddle factors between its two
/// passes (Bailey, "FFTs in External or Hierarchical Memory"). Frequency k₁ + n₁k₂ is then at (k₁, k₂).
#pragma once

#include <functional>
#include <optional>

#include "fft/line_fft.hpp"
#include "fft/lines.hpp"
#include "fft/twiddles.hpp"

namespace ellone::detail {

/// The cosine and sine kinds are for a long real line. They give exp(−iπk/2n) times the DFT of its even
/// entries followed by its odd ones backwards, negated for the sine (Makhoul, "A Fast Cosine Transform in
/// One and Two Dimensions").
enum class FftKind { fourier, cosine, sine };

class Fft {
 public:
  /// Reads the complex entries of `spectrum`, or writes those of `result`, for one tile. Both have
  /// `tile_room()` doubles, some of them padding. Tiles are visited on several threads at once.
  using Visitor = std::function<void(Index tile, double* spectrum, double* result)>;

  /// Where a frequency is, or its conjugate if `mirrored`.
  struct Place : Lines::Place {
    bool mirrored;
  };

  /// Which operator the way back is, up to a factor. They differ where the spectrum is halved.
  enum class Back {
    inverse,  ///< Times the number of entries that are transformed together.
    adjoint,  ///< Times 2 for real data.
  };

  /// `axes` come from transformed_axes.
  Fft(const Shape& shape, const std::vector<Index>& axes, Field field, FftKind kind, FftPlanning planning);

  /// n₁, which is even, if the transform is of one long line that splits well. Otherwise 0.
  static Index split(const Shape& shape, const std::vector<Index>& axes);

  Index tiles() const { return last().lines.tiles(); }
  Index tile_room() const { return last().lines.room(); }
  /// Frequency k, as a position in the array that NumPy's fftn returns.
  Place place(Index k) const;

  /// Transforms `in` unless it is empty, visits each tile, and transforms the results back into `out`
  /// unless that is empty. Both may be the same.
  template <class Visit>
  void run(std::span<const double> in, const Visit& visit, Back back, std::span<double> out,
           Workspace& workspace) const {
    run_passes(in, std::cref(visit), back, out, workspace);  // By reference, so that nothing is allocated.
  }

 private:
  struct Pass {
    Lines lines;
    LineFft fft;
  };

  const Pass& last() const { return column_passes_.back(); }
  void run_passes(std::span<const double> in, const Visitor& visit, Back back, std::span<double> out,
                  Workspace& workspace) const;
  void to_rows(const double* in, double* work, Workspace& workspace) const;
  void from_rows(double* work, Back back, double* out, Workspace& workspace) const;
  void transform_columns(const Pass& pass, bool forward, double* work, Workspace& workspace) const;
  void visit_tiles(bool forward, const Visitor& visit, bool backward, double* work,
                   Workspace& workspace) const;
  Index row_of(Index line) const;
  double odd_sign() const { return kind_ == FftKind::sine ? -1 : 1; }

  Field field_;
  FftKind kind_;
  Index split_;
  Axis first_axis_;
  std::vector<Axis> chosen_axes_;
  Pass first_;
  Index row_, row_pitch_;  ///< Of the work array, in entries.
  std::vector<Pass> column_passes_;
  std::optional<Twiddles> twiddles_;
  Buffer phases_;  ///< exp(−iπk₂/2n₂), the part of the cosine's factor that the twiddles lack.
};

}  // namespace ellone::detail
