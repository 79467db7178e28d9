#include "fft/fft.hpp"

#include "share.hpp"

namespace ellone::detail {
namespace {

/// Shorter lines fit in cache, and FFTW is quickest on them whole.
constexpr Index shortest_split = Index{1} << 14;

Axis first_axis(const Shape& shape, const std::vector<Index>& axes, Index split) {
  const Index size = checked_size(shape, "a transform");
  if (split > 0) return {1, split, size / split};
  return axes.empty() ? Axis{size, 1, 1} : axis_of(shape, axes.back());
}

}  // namespace

Index Fft::split(const Shape& shape, const std::vector<Index>& axes) {
  if (axes.size() != 1) return 0;
  const auto [outer, n, inner] = axis_of(shape, axes[0]);
  if (outer * inner > 1 || n < shortest_split) return 0;
  const auto root = static_cast<Index>(std::sqrt(2.0 * static_cast<double>(n)));
  for (Index d = root; d >= 16; --d) {
    if (n % d != 0) continue;
    if (d % 2 == 0) return d;
    if (n / d % 2 == 0) return n / d;
  }
  return 0;
}

Fft::Fft(const Shape& shape, const std::vector<Index>& axes, Field field, FftKind kind, FftPlanning planning)
    : field_(field),
      kind_(kind),
      split_(split(shape, axes)),
      first_axis_(first_axis(shape, axes, split_)),
      first_{Lines(first_axis_, field), LineFft(first_axis_.length, field, planning)},
      row_(LineFft::frequencies(first_axis_.length, field)),
      row_pitch_(split_ > 0 || row_ >= 64 ? round_up(row_, Twiddles::group) + 8 : row_) {
  const auto add_pass = [&](Axis axis) {
    column_passes_.push_back(
        {Lines(axis, Field::complex, row_, row_pitch_), LineFft(axis.length, Field::complex, planning)});
  };
  const Index rows = first_axis_.outer * first_axis_.inner;
  for (const Index axis : axes) chosen_axes_.push_back(axis_of(shape, axis));
  if (split_ > 0) {
    add_pass({1, rows, 1});
    twiddles_.emplace(split_ * rows, rows, row_, kind == FftKind::fourier ? 0 : 1);
  }
  for (Index k = std::ssize(axes) - 2; k >= 0; --k) {
    const Axis& axis = chosen_axes_[k];
    add_pass({axis.outer, axis.length, axis.inner / first_axis_.length});
  }
  if (column_passes_.empty()) add_pass({rows, 1, 1});
  for (Index k = 0; kind != FftKind::fourier && k < rows; ++k) {
    const Complex phase = root_of_unity(k, 4 * rows);
    phases_.insert(phases_.end(), {phase.real(), phase.imag()});
  }
}

Fft::Place Fft::place(Index k) const {
  const auto [outer, length, inner] = first_axis_;
  if (split_ > 0) {
    const Index k1 = k % length, k2 = k / length;
    if (k1 < row_) return {last().lines.place(k2, k1), false};
    return {last().lines.place(inner - 1 - k2, length - k1), true};
  }
  const bool mirrored = k / inner % length >= row_;
  for (Index a = 0; mirrored && a < std::ssize(chosen_axes_); ++a) {
    const Axis& axis = chosen_axes_[a];
    const Index along = k / axis.inner % axis.length;
    if (along > 0) k += (axis.length - 2 * along) * axis.inner;
  }
  return {last().lines.place(k / inner / length * inner + k % inner, k / inner % length), mirrored};
}

Index Fft::row_of(Index line) const {
  return kind_ == FftKind::fourier ? line : first_.lines.folded_line(line);
}

void Fft::run_passes(In in, const Visitor& visit, Back back, Out out, Workspace& workspace) const {
  const auto array = workspace.borrow(first_axis_.outer * first_axis_.inner * row_pitch_, Field::complex);
  double* work = array.values().data();
  const Index middle = std::ssize(column_passes_) - 1;
  if (!in.empty()) {
    to_rows(in.data(), work, workspace);
    for (Index k = 0; k < middle; ++k) transform_columns(column_passes_[k], true, work, workspace);
  }
  visit_tiles(!in.empty(), visit, !out.empty(), work, workspace);
  if (!out.empty()) {
    for (Index k = middle - 1; k >= 0; --k) transform_columns(column_passes_[k], false, work, workspace);
    from_rows(work, back, out.data(), workspace);
  }
}

void Fft::to_rows(const double* in, double* work, Workspace& workspace) const {
  const Lines& lines = first_.lines;
  const Index doubles = lines.length() * width(field_);
  const bool in_place = lines.contiguous() && LineFft::can_use(in) && doubles % 2 == 0;
  share(lines.tiles(), lines.work(), lines.room() + 2 * row_pitch_, workspace, [&](Index t, double* scratch) {
    const Lines::Tile tile = lines.tile(t);
    if (kind_ != FftKind::fourier) {
      lines.gather_folded(in, odd_sign(), tile, scratch);
    } else if (!in_place) {
      lines.gather(in, tile, scratch);
    }
    double* spectrum = scratch + lines.room();
    for (Index k = 0; k < tile.count; ++k) {
      const Index j = row_of(tile.first + k);
      double* row = work + 2 * j * row_pitch_;
      const double* line = in_place ? in + tile.offset + k * doubles : scratch + k * lines.pitch();
      first_.fft.forward(line, twiddles_ ? spectrum : row);
      if (twiddles_) twiddles_->apply(j, false, spectrum, row);
    }
  });
}

void Fft::from_rows(double* work, Back back, double* out, Workspace& workspace) const {
  const Lines& lines = first_.lines;
  const Index doubles = lines.length() * width(field_);
  const bool in_place = lines.contiguous() && LineFft::can_use(out) && doubles % 2 == 0;
  // The inverse counts each frequency twice, except those that are their own mirror image.
  const auto weigh = [factor = back == Back::adjoint ? 2 : 1](double* frequency) {
    frequency[0] *= factor;
    frequency[1] = 0;
  };
  share(lines.tiles(), lines.work(), lines.room() + 2 * row_pitch_, workspace, [&](Index t, double* scratch) {
    const Lines::Tile tile = lines.tile(t);
    for (Index k = 0; k < tile.count; ++k) {
      const Index j = row_of(tile.first + k);
      double* row = work + 2 * j * row_pitch_;
      double* spectrum = twiddles_ ? scratch + lines.room() : row;
      if (twiddles_) twiddles_->apply(j, true, row, spectrum);
      if (field_ == Field::real) weigh(spectrum);
      if (field_ == Field::real && doubles % 2 == 0) weigh(spectrum + doubles);
      first_.fft.backward(spectrum, in_place ? out + tile.offset + k * doubles : scratch + k * lines.pitch());
    }
    if (kind_ != FftKind::fourier) {
      lines.scatter_folded(scratch, odd_sign(), tile, out);
    } else if (!in_place) {
      lines.scatter(scratch, tile, out);
    }
  });
}

void Fft::transform_columns(const Pass& pass, bool forward, double* work, Workspace& workspace) const {
  const Lines& lines = pass.lines;
  share(lines.tiles(), lines.work(), 2 * lines.room(), workspace, [&](Index t, double* before) {
    const Lines::Tile tile = lines.tile(t);
    double* after = before + lines.room();
    lines.gather(work, tile, before);
    for (Index at = 0; at < tile.count * lines.pitch(); at += lines.pitch()) {
      forward ? pass.fft.forward(before + at, after + at) : pass.fft.backward(before + at, after + at);
    }
    lines.scatter(after, tile, work);
  });
}

void Fft::visit_tiles(bool forward, const Visitor& visit, bool backward, double* work,
                      Workspace& workspace) const {
  const Lines& lines = last().lines;
  const LineFft& fft = last().fft;
  const Index n = lines.length(), pitch = lines.pitch();
  share(lines.tiles(), lines.work(), 2 * lines.room(), workspace, [&](Index t, double* result) {
    const Lines::Tile tile = lines.tile(t);
    const Index end = n > 1 ? tile.count * pitch : 0;  // A line of one entry is its own transform.
    double* spectrum = result + lines.room();
    if (forward) {
      lines.gather(work, tile, n > 1 ? result : spectrum);
      for (Index at = 0; at < end; at += pitch) {
        fft.forward(result + at, spectrum + at);
        if (!phases_.empty()) multiply_entries(spectrum + at, phases_.data(), false, n, spectrum + at);
      }
    }
    visit(t, spectrum, result);
    if (backward) {
      for (Index at = 0; at < end; at += pitch) {
        if (!phases_.empty()) multiply_entries(result + at, phases_.data(), true, n, result + at);
        fft.backward(result + at, spectrum + at);
      }
      lines.scatter(n > 1 ? spectrum : result, tile, work);
    }
  });
}

}  // namespace ellone::detail
