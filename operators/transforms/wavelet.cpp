/// The wavelet transform in any number of dimensions. A level filters a few slabs along its first axis
/// and finishes each along the others while it is in cache, so it reads and writes its box only once.
#include "share.hpp"
#include "transforms/wavelet_step.hpp"

namespace ellone {
namespace detail {
namespace {

Index low_length(Index n) { return (n + 1) / 2; }

Shape low_box(Shape box) {
  for (Index& n : box) n = low_length(n);
  return box;
}

/// The entries in one slab along an axis.
Index slab_size(const Shape& box, std::size_t axis) {
  Index size = 1;
  for (std::size_t a = axis + 1; a < box.size(); ++a) size *= box[a];
  return size;
}

/// Where entry k of `box` lies in an array of `shape` that starts at the same corner, or −1 if outside.
Index position(Index k, const Shape& box, const Shape& shape) {
  Index at = 0;
  for (Index a = std::ssize(box) - 1, stride = 1; a >= 0; k /= box[a], stride *= shape[a--]) {
    if (k % box[a] >= shape[a]) return -1;
    at += k % box[a] * stride;
  }
  return at;
}

/// A stretch of a slab: where it starts when the slab is contiguous, in a slab of the coefficients, and in
/// one of the low band (−1 if it is not in that band).
struct Run {
  Index dense, coefficient, low, length;
};

/// A level's output. The band that is low on every axis lies apart, as the next level's input.
template <Index Width, class Real>
struct Bands {
  Real* all;
  Index slab;
  std::span<const Run> runs;
  Real* low = nullptr;
  Index low_slab = 0, low_slabs = 0;

  Real* at(Index i, const Run& run) const {
    if (i < low_slabs && run.low >= 0) return low + Width * (i * low_slab + run.low);
    return all + Width * (i * slab + run.coefficient);
  }
};

class Level {
 public:
  Level(const WaveletStep& step, const Shape& shape, Shape box) : step_(step), box_(std::move(box)) {
    const Shape low = low_box(box_);
    for (std::size_t a = 0; a < box_.size(); ++a) {
      slabs_.push_back(slab_size(box_, a));
      room_ += 3 * round_up(slabs_[a], 8);
    }
    coefficient_slab_ = slab_size(shape, 0);
    low_slab_ = slab_size(low, 0);
    for (Index k = 0; k < slabs_[0]; k += box_.back()) {
      const Index at = position(k, box_, shape), low_at = position(k, box_, low);
      const Index split = low_at >= 0 ? low.back() : 0;
      if (split > 0) runs_.push_back({k, at, low_at, split});
      if (split < box_.back()) runs_.push_back({k + split, at + split, -1, box_.back() - split});
    }
  }

  Index size() const { return box_[0] * slabs_[0]; }

  /// Analyses x if it is constant, and otherwise synthesises it. A null `low` lies among the coefficients.
  template <Index Width, class Signal, class Real>
  void run(Signal* x, Real* coefficients, Real* low, Workspace& workspace) const {
    const Bands<Width, Real> bands{coefficients, coefficient_slab_, runs_,
                                   low,          low_slab_,         low ? low_length(box_[0]) : 0};
    share(pieces(0), Width * size(), Width * room_, workspace,
          [&](Index piece, double* scratch) { run_piece(0, piece, x, bands, scratch); });
  }

 private:
  bool is_last(std::size_t axis) const { return axis + 1 == box_.size(); }
  Index pieces(std::size_t axis) const {
    return is_last(axis) ? WaveletStep::pieces(box_[axis]) : low_length(box_[axis]);
  }

  /// The axes from `axis` on, between two contiguous slabs.
  template <Index Width, class Signal, class Real>
  void run_axes(std::size_t axis, Signal* x, Real* coefficients, double* scratch) const {
    const Run whole{0, 0, -1, slabs_[axis]};
    const Bands<Width, Real> bands{coefficients, slabs_[axis], {&whole, 1}};
    for (Index piece = 0; piece < pieces(axis); ++piece) run_piece(axis, piece, x, bands, scratch);
  }

  template <Index Width>
  void run_piece(std::size_t axis, Index p, const double* x, const Bands<Width, double>& out,
                 double* scratch) const {
    const Index n = box_[axis], pairs = n / 2, lows = low_length(n), slab = Width * slabs_[axis];
    if (is_last(axis))
      return step_.analyse_line<Width>(x, n, p, out.low ? out.low : out.all, out.all + Width * lows);
    const Index room = Width * round_up(slabs_[axis], 8);
    double *low = scratch, *high = low + room, *done = high + room;
    const auto finish = [&](const double* filtered, Index i) {
      run_axes<Width>(axis + 1, filtered, done, done + room);
      for (const Run& run : out.runs)
        std::copy_n(done + Width * run.dense, Width * run.length, out.at(i, run));
    };
    if (p == pairs) return finish(x + (n - 1) * slab, p);
    WaveletStep::Rows rows;
    for (Index t = 0; t < step_.taps(); ++t) rows[t] = x + wrap(2 * p + t - step_.shift(), 2 * pairs) * slab;
    step_.analyse(rows, slab, low, high);
    finish(low, p);
    finish(high, lows + p);
  }

  template <Index Width>
  void run_piece(std::size_t axis, Index p, double* x, const Bands<Width, const double>& in,
                 double* scratch) const {
    const Index n = box_[axis], pairs = n / 2, lows = low_length(n), slab = Width * slabs_[axis];
    if (is_last(axis))
      return step_.synthesise_line<Width>(in.low ? in.low : in.all, in.all + Width * lows, n, p, x);
    const Index room = Width * round_up(slabs_[axis], 8);
    double *even = scratch, *odd = even + room;
    const auto finish = [&](const double* filtered, Index i) {
      run_axes<Width>(axis + 1, x + i * slab, filtered, odd + room);
    };
    if (p == pairs) {
      for (const Run& run : in.runs) std::copy_n(in.at(p, run), Width * run.length, even + Width * run.dense);
      return finish(even, n - 1);
    }
    for (const Run& run : in.runs) {
      WaveletStep::Rows rows;
      for (Index t = 0; t < step_.taps(); ++t) rows[t] = in.at(t % 2 * lows + wrap(p - t / 2, pairs), run);
      step_.synthesise(rows, Width * run.length, even + Width * run.dense, odd + Width * run.dense);
    }
    finish(even, wrap(2 * p - step_.shift(), 2 * pairs));
    finish(odd, wrap(2 * p + 1 - step_.shift(), 2 * pairs));
  }

  const WaveletStep& step_;
  Shape box_;
  std::vector<Index> slabs_;
  std::vector<Run> runs_;
  Index coefficient_slab_, low_slab_, room_ = 0;
};

/// The box that each level transforms, and last the coarsest band's. Levels stop at a single entry.
std::vector<Shape> boxes_of(Shape shape, Index levels) {
  checked_size(shape, "wavelet");
  require(levels >= 0, "wavelet: levels must not be negative, but is ", levels);
  std::erase(shape, 1);
  std::vector<Shape> boxes{shape};
  while (std::ssize(boxes) <= levels && low_box(boxes.back()) != boxes.back())
    boxes.push_back(low_box(boxes.back()));
  return boxes;
}

class Wavelet final : public Builtin {
 public:
  Wavelet(Index size, const std::vector<Shape>& boxes, const std::vector<double>& filter)
      : Builtin(size, size), step_(filter) {
    set_grams(1);
    for (std::size_t k = 0; k + 1 < boxes.size(); ++k) levels_.emplace_back(step_, boxes[0], boxes[k]);
  }

 private:
  void do_apply(ConstVectorRef x, VectorRef y, Workspace& workspace) const override {
    run(x.values().data(), y.values().data(), x.field(), workspace);
  }
  void do_apply_adjoint(ConstVectorRef y, VectorRef x, Workspace& workspace) const override {
    run(x.values().data(), y.values().data(), x.field(), workspace);
  }

  template <class Signal, class Real>
  void run(Signal* x, Real* coefficients, Field field, Workspace& workspace) const {
    const Index count = std::ssize(levels_);
    const auto odd = workspace.borrow(count > 1 ? levels_[1].size() : 0, field);
    const auto even = workspace.borrow(count > 2 ? levels_[2].size() : 0, field);
    const auto box = [&](Index k) { return (k % 2 == 1 ? odd : even).values().data(); };
    for (Index step = 0; step < count; ++step) {
      const Index k = std::is_const_v<Signal> ? step : count - 1 - step;
      Signal* signal = k == 0 ? x : box(k);
      Real* low = k + 1 < count ? box(k + 1) : nullptr;
      field == Field::complex ? levels_[k].run<2>(signal, coefficients, low, workspace)
                              : levels_[k].run<1>(signal, coefficients, low, workspace);
    }
  }

  WaveletStep step_;
  std::vector<Level> levels_;
};

}  // namespace
}  // namespace detail

Operator wavelet(const Shape& shape, std::string_view family, Index levels) {
  const std::vector<double> filter = detail::daubechies(family);
  const std::vector<Shape> boxes = detail::boxes_of(shape, levels);
  const Index size = detail::checked_size(shape, "wavelet");
  return boxes.size() == 1 ? identity(size) : std::make_shared<detail::Wavelet>(size, boxes, filter);
}

Index max_wavelet_levels(const Shape& shape, std::string_view family) {
  const Index taps = std::ssize(detail::daubechies(family));
  const Shape box = detail::boxes_of(shape, 0)[0];
  Index levels = 0;
  for (Index n = box.empty() ? 0 : *std::min_element(box.begin(), box.end()); n / 2 >= taps - 1; n /= 2)
    ++levels;
  return levels;
}

std::vector<Index> coarsest_band(const Shape& shape, Index levels) {
  const std::vector<Shape> boxes = detail::boxes_of(shape, levels);
  std::vector<Index> positions(boxes[0].empty() ? 1 : detail::checked_size(boxes.back(), "wavelet"));
  for (Index k = 0; k < std::ssize(positions); ++k)
    positions[k] = detail::position(k, boxes.back(), boxes[0]);
  return positions;
}

}  // namespace ellone
