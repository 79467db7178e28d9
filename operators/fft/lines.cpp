#include "fft/lines.hpp"

#include <functional>
#include <numeric>

#include "builtin.hpp"
#include "pack.hpp"

namespace ellone::detail {
namespace {

/// A tile takes at least two cache lines from each row of the array.
constexpr Index strip = 16;
/// Short lines come in tiles of about this many doubles.
constexpr Index small_tile = 2048;
/// Hardware does not prefetch across rows that lie pages apart.
constexpr Index rows_ahead = 12;

template <class Real>
[[gnu::always_inline]] inline void prefetch_strip(Real* first) {
  for (const Index k : {Index{0}, strip / 2, strip - 1})
    __builtin_prefetch(first + k, !std::is_const_v<Real>);
}

/// Copies from whichever of the two is constant.
[[gnu::always_inline]] inline void transfer(const double& from, double& to, double sign = 1) {
  to = sign * from;
}
[[gnu::always_inline]] inline void transfer(double& to, const double& from, double sign = 1) {
  to = sign * from;
}

/// Likewise between a square block, four doubles wide, and its transpose.
template <Index Width>
[[gnu::always_inline]] inline void transpose_block(const double* from, Index from_step, double* to,
                                                   Index to_step) {
  const Pack a = load(from), b = load(from + from_step);
  if constexpr (Width == 2) {
    store(Pack{a[0], a[1], b[0], b[1]}, to);
    store(Pack{a[2], a[3], b[2], b[3]}, to + to_step);
  } else {
    Pack rows[4] = {a, b, load(from + 2 * from_step), load(from + 3 * from_step)};
    transpose(rows);
    for (Index k = 0; k < 4; ++k) store(rows[k], to + k * to_step);
  }
}
template <Index Width>
[[gnu::always_inline]] inline void transpose_block(double* to, Index to_step, const double* from,
                                                   Index from_step) {
  transpose_block<Width>(from, from_step, to, to_step);
}

template <Index Width, class Array, class Gathered>
void move_strided(Array* array, Index step, Index length, Index count, Gathered* lines, Index pitch) {
  constexpr Index side = 4 / Width;
  const Index whole_rows = length / side * side, whole_lines = count / side * side;
  for (Index j = 0; j < whole_rows; j += side) {
    if (j + side + rows_ahead <= length) {
      for (Index r = 0; r < side; ++r) prefetch_strip(array + (j + r + rows_ahead) * step);
    }
    for (Index k = 0; k < whole_lines; k += side) {
      transpose_block<Width>(array + j * step + k * Width, step, lines + k * pitch + j * Width, pitch);
    }
  }
  for (Index j = whole_lines == count ? whole_rows : 0; j < length; ++j) {
    for (Index k = j < whole_rows ? whole_lines : 0; k < count; ++k) {
      for (Index part = 0; part < Width; ++part) {
        transfer(array[j * step + k * Width + part], lines[k * pitch + j * Width + part]);
      }
    }
  }
}

/// Moves 4 × 4 entries at `front`, and their mirror images, which end at `back`, to or from the starts
/// and ends of four lines. Even columns of x go to the starts. The ends run backwards.
[[gnu::always_inline]] inline void fold_block(const double* front, const double* back, Index step,
                                              double* start, double* end, Index pitch, double sign) {
  Pack even[4], odd[4];
#pragma GCC unroll 4
  for (Index r = 0; r < 4; ++r) {
    const Pack f = load(front + r * step), b = load(back + r * step - 3);
    const Pack mirror{b[3], b[2], b[1], b[0]};
    constexpr decltype(f < b) even_columns{-1, 0, -1, 0};
    even[r] = even_columns ? f : mirror;
    odd[3 - r] = sign * (even_columns ? mirror : f);
  }
  transpose(even);
  transpose(odd);
#pragma GCC unroll 4
  for (Index k = 0; k < 4; ++k) {
    store(even[k], start + k * pitch);
    store(odd[k], end + k * pitch - 3);
  }
}

[[gnu::always_inline]] inline void fold_block(double* front, double* back, Index step, const double* start,
                                              const double* end, Index pitch, double sign) {
  Pack even[4], odd[4];
#pragma GCC unroll 4
  for (Index k = 0; k < 4; ++k) {
    even[k] = load(start + k * pitch);
    odd[k] = sign * load(end + k * pitch - 3);
  }
  transpose(even);
  transpose(odd);
#pragma GCC unroll 4
  for (Index r = 0; r < 4; ++r) {
    const Pack e = even[r], o = odd[3 - r];
    store(Pack{e[0], o[1], e[2], o[3]}, front + r * step);
    store(Pack{e[3], o[2], e[1], o[0]}, back + r * step - 3);
  }
}

}  // namespace

Axis axis_of(const Shape& shape, Index axis) {
  const auto at = shape.begin() + axis;
  return {std::accumulate(shape.begin(), at, Index{1}, std::multiplies()), *at,
          std::accumulate(at + 1, shape.end(), Index{1}, std::multiplies())};
}

std::vector<Index> transformed_axes(const Shape& shape, const std::vector<Index>& axes,
                                    std::string_view what) {
  checked_size(shape, what);
  const Index rank = std::ssize(shape);
  std::vector<bool> chosen(rank, axes.empty());
  for (const Index axis : axes) {
    require(-rank <= axis && axis < rank, what, ": there is no axis ", axis, " among ", rank);
    require(!chosen[wrap(axis, rank)], what, ": axis ", axis, " is named twice");
    chosen[wrap(axis, rank)] = true;
  }
  std::vector<Index> result;
  for (Index axis = 0; axis < rank; ++axis) {
    if (chosen[axis] && shape[axis] > 1) result.push_back(axis);
  }
  return result;
}

Lines::Lines(Axis axis, Field field) : Lines({axis.outer, axis.length, 1}, field, axis.inner, axis.inner) {}

Lines::Lines(Axis axis, Field field, Index row, Index row_pitch)
    : axis_(axis), field_(field), row_(row), row_pitch_(row_pitch) {
  // Long lines lie an odd number of cache lines apart, so that they fall in different cache sets.
  const Index doubles = axis.length * width(field);
  pitch_ = doubles < 64 ? round_up(doubles, 2) : round_up(doubles, 16) + 8;
  const Index least = contiguous() ? 1 : strip / width(field), available = contiguous() ? axis.outer : row;
  breadth_ = std::min(available, std::max(least, small_tile / pitch_ / least * least));
  across_ = divide_up(available, breadth_);
}

Lines::Tile Lines::tile(Index t) const {
  const Index first = t % across_ * breadth_, w = width(field_);
  if (contiguous()) return {first, std::min(breadth_, axis_.outer - first), first * axis_.length * w};
  const Index group = t / across_,
              row = group / axis_.inner * axis_.length * axis_.inner + group % axis_.inner;
  return {group * row_ + first, std::min(breadth_, row_ - first), (row * row_pitch_ + first) * w};
}

Lines::Place Lines::place(Index row, Index column) const {
  Index group = 0, along = row;
  if (axis_.outer * axis_.inner > 1) {
    group = row / axis_.inner / axis_.length * axis_.inner + row % axis_.inner;
    along = row / axis_.inner % axis_.length;
  }
  const Index entries_apart = field_ == Field::complex ? pitch_ / 2 : pitch_;
  if (contiguous()) return {group / breadth_, group % breadth_ * entries_apart + along};
  return {group * across_ + column / breadth_, column % breadth_ * entries_apart + along};
}

template <class Array, class Gathered>
void Lines::move(Array* array, const Tile& tile, Gathered* lines) const {
  const Index w = width(field_), step = axis_.inner * row_pitch_ * w, length = axis_.length, pitch = pitch_;
  const Index count = tile.count;
  const bool whole = contiguous();
  array += tile.offset;
  with_simd([=] {
    if (length * w == pitch && (whole || length == 1)) {
      for (Index j = 0; j < count * pitch; ++j) transfer(array[j], lines[j]);
    } else if (whole) {
      for (Index k = 0; k < count; ++k) {
        for (Index j = 0; j < length * w; ++j) transfer(array[k * length * w + j], lines[k * pitch + j]);
      }
    } else if (w == 2) {
      move_strided<2>(array, step, length, count, lines, pitch);
    } else {
      move_strided<1>(array, step, length, count, lines, pitch);
    }
  });
}

// As a matrix with rows of twice the array's, x has the two halves of a line in columns that mirror each
// other. Moving both at once uses every cache line whole.
template <class Array, class Gathered>
void Lines::move_folded(Array* x, double sign, const Tile& tile, Gathered* lines) const {
  const Index step = 2 * row_, half = axis_.length / 2, count = tile.count, pitch = pitch_;
  Array *front = x + tile.first, *back = x + step - 1 - tile.first;
  Gathered* ends = lines + axis_.length - 1;
  with_simd([=] {
    const Index whole_rows = half / 4 * 4, whole_lines = count / 4 * 4;
    for (Index j = 0; j < whole_rows; j += 4) {
      for (Index r = j + rows_ahead; r < std::min(half, j + rows_ahead + 4); ++r) {
        prefetch_strip(front + r * step);
        prefetch_strip(back + r * step - (strip - 1));
      }
      for (Index k = 0; k < whole_lines; k += 4) {
        fold_block(front + j * step + k, back + j * step - k, step, lines + k * pitch + j,
                   ends + k * pitch - j, pitch, sign);
      }
    }
    for (Index j = whole_lines == count ? whole_rows : 0; j < half; ++j) {
      for (Index k = j < whole_rows ? whole_lines : 0; k < count; ++k) {
        Array *near = front + j * step + k, *far = back + j * step - k;
        transfer(*(k % 2 == 0 ? near : far), lines[k * pitch + j]);
        transfer(*(k % 2 == 0 ? far : near), ends[k * pitch - j], sign);
      }
    }
  });
}

void Lines::gather(const double* array, const Tile& tile, double* lines) const { move(array, tile, lines); }
void Lines::scatter(const double* lines, const Tile& tile, double* array) const { move(array, tile, lines); }

void Lines::gather_folded(const double* x, double sign, const Tile& tile, double* lines) const {
  move_folded(x, sign, tile, lines);
}
void Lines::scatter_folded(const double* lines, double sign, const Tile& tile, double* x) const {
  move_folded(x, sign, tile, lines);
}

}  // namespace ellone::detail
