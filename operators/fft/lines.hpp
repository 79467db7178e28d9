/// The lines along one axis of an array, in tiles that are copied to contiguous scratch space. FFTW's
/// estimated plans are good for short contiguous lines and poor for strided ones, so it sees no others.
#pragma once

#include <ellone/operators.hpp>

namespace ellone::detail {

/// An array seen as outer × length × inner.
struct Axis {
  Index outer, length, inner;
};

Axis axis_of(const Shape& shape, Index axis);

/// The axes longer than 1 that a transform runs along, ascending. Refuses bad ones, naming `what`.
std::vector<Index> transformed_axes(const Shape& shape, const std::vector<Index>& axes,
                                    std::string_view what);

class Lines {
 public:
  struct Tile {
    Index first;   ///< The number of its first line.
    Index count;   ///< Its lines.
    Index offset;  ///< Where its first line starts in the array, in doubles.
  };

  /// Where an entry lies once its tile has been gathered.
  struct Place {
    Index tile;
    Index entry;
  };

  Lines(Axis axis, Field field);
  /// For an array that ends with one more axis, of `row` entries padded to `row_pitch`.
  Lines(Axis axis, Field field, Index row, Index row_pitch);

  Index length() const { return axis_.length; }
  bool contiguous() const { return axis_.inner * row_pitch_ == 1; }
  Index tiles() const { return contiguous() ? across_ : axis_.outer * axis_.inner * across_; }
  Tile tile(Index t) const;
  /// For the entry at `column` of the array's row number `row`.
  Place place(Index row, Index column) const;

  /// The doubles in the array, from one gathered line to the next, and in a gathered tile.
  Index work() const { return axis_.outer * axis_.length * axis_.inner * row_ * width(field_); }
  Index pitch() const { return pitch_; }
  Index room() const { return breadth_ * pitch_; }

  void gather(const double* array, const Tile& tile, double* lines) const;
  void scatter(const double* lines, const Tile& tile, double* array) const;

  /// The same for the cosine transform's order of a real vector x: its even entries, then `sign` times its
  /// odd ones backwards. The array is that sequence, and gathered line k is its column `folded_line(k)`.
  void gather_folded(const double* x, double sign, const Tile& tile, double* lines) const;
  void scatter_folded(const double* lines, double sign, const Tile& tile, double* x) const;
  Index folded_line(Index k) const { return k % 2 == 0 ? k / 2 : row_ - 1 - k / 2; }

 private:
  template <class Array, class Gathered>
  void move(Array* array, const Tile& tile, Gathered* lines) const;
  template <class Array, class Gathered>
  void move_folded(Array* x, double sign, const Tile& tile, Gathered* lines) const;

  Axis axis_;
  Field field_;
  Index row_, row_pitch_;
  Index pitch_;
  Index breadth_;  ///< The lines in a full tile.
  Index across_;   ///< The tiles that cover a row, or contiguous lines.
};

}  // namespace ellone::detail
