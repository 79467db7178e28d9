/// Convolution as a product of spectra. A zero boundary is a periodic one on a padded array.
#include "fft/fft.hpp"
#include "share.hpp"

namespace ellone {
namespace detail {
namespace {

/// The first length from n on with small factors, most of them 2.
Index fast_length(Index n) {
  Index best = largest_size * 4;
  for (Index length : {1, 3, 5, 9, 15}) {
    while (length < n) length *= 2;
    best = std::min(best, length);
  }
  return best;
}

struct Kernel {
  Vector entries;
  Shape shape;
  std::vector<Index> center;
  bool periodic;

  /// Adds the response to an impulse at position j of an array of shape `of` into `out`, of shape `into`.
  /// Taps that fall outside wrap around, or else are dropped.
  void add_response(const Shape& of, Index j, const Shape& into, bool wraps, VectorRef out) const {
    for (Index tap = 0; tap < entries.size(); ++tap) {
      Index target = 0, stride = 1, taps_left = tap, j_left = j;
      bool inside = true;
      for (Index a = std::ssize(shape) - 1; a >= 0; --a) {
        const Index shift = taps_left % shape[a] - center[a], i = j_left % of[a] + shift;
        inside = inside && (periodic || std::abs(shift) < of[a]) && (wraps || (0 <= i && i < into[a]));
        target += wrap(i, into[a]) * stride;
        stride *= into[a];
        taps_left /= shape[a];
        j_left /= of[a];
      }
      if (inside) add_to_entry(out, target, entry(entries, tap));
    }
  }

  /// The columns' squared norms under a zero boundary. Each column holds a box of taps around the centre,
  /// so sums that run outwards from it give them all without cancellation.
  Buffer clipped_squares(const Shape& of) const {
    Buffer squares(entries.size());
    for (Index tap = 0; tap < entries.size(); ++tap) squares[tap] = std::norm(entry(entries, tap));
    Shape current = shape;
    for (Index a = 0; a < std::ssize(shape); ++a) {
      const auto [outer, taps, inner] = axis_of(current, a);
      const Index n = current[a] = of[a], c = center[a];
      Buffer next(outer * n * inner);
      for (Index line = 0; line < outer * inner; ++line) {
        const Index o = line / inner, i = line % inner;
        double* sums = &squares[o * taps * inner + i];
        for (Index k = c - 1; k >= 0; --k) sums[k * inner] += sums[(k + 1) * inner];
        for (Index k = c + 2; k < taps; ++k) sums[k * inner] += sums[(k - 1) * inner];
        for (Index j = 0; j < n; ++j) {
          const Index first = std::max<Index>(0, c - j), last = std::min(taps, n + c - j) - 1;
          next[(o * n + j) * inner + i] = sums[first * inner] + (last > c ? sums[last * inner] : 0);
        }
      }
      squares = std::move(next);
    }
    return squares;
  }
};

class Convolution final : public Builtin {
 public:
  Convolution(const Shape& shape, Index size, Kernel kernel)
      : Builtin(size, size, kernel.entries.field()),
        shape_(shape),
        padded_(shape),
        kernel_(std::move(kernel)) {
    for (std::size_t a = 0; !kernel_.periodic && a < shape.size(); ++a) {
      const Index reach = std::max(kernel_.center[a], kernel_.shape[a] - 1 - kernel_.center[a]);
      if (reach > 0) padded_[a] = fast_length(shape[a] + std::min(reach, shape[a] - 1));
    }
    padded_size_ = checked_size(padded_, "convolution");
  }

 private:
  enum class Filter { forward, adjoint, normal };

  struct Plan {
    Fft fft;
    Buffer response;  ///< The kernel's spectrum over its size, tile by tile.
  };

  /// `field` is the signal's.
  const Plan& plan(Field field) const {
    return plans_[width(field) - 1].get([&] {
      Plan made{
          Fft(padded_, transformed_axes(padded_, {}, "convolution"), field, FftKind::fourier, planning_)};
      const Index room = made.fft.tile_room();
      made.response.resize(made.fft.tiles() * room);
      Vector impulse(padded_size_, field);
      kernel_.add_response(shape_, 0, padded_, true, impulse);
      const auto keep = [&](Index tile, const double* spectrum, double* /*result*/) {
        scale(1 / static_cast<double>(padded_size_), In(spectrum, room),
              Out(made.response).subspan(tile * room, room));
      };
      Workspace workspace;
      made.fft.run(impulse.values(), keep, Fft::Back::inverse, {}, workspace);
      return made;
    });
  }

  void do_apply(ConstVectorRef x, VectorRef y, Workspace& workspace) const override {
    run(Filter::forward, x, y, workspace);
  }
  void do_apply_adjoint(ConstVectorRef y, VectorRef x, Workspace& workspace) const override {
    run(Filter::adjoint, y, x, workspace);
  }
  bool do_apply_normal(ConstVectorRef x, VectorRef z, Workspace& workspace) const override {
    if (padded_size_ != cols() || !fields_match(x.field(), z.field())) return false;
    run(Filter::normal, x, z, workspace);
    return true;
  }

  void run(Filter filter, ConstVectorRef in, VectorRef out, Workspace& workspace) const {
    const Plan& p = plan(in.field());
    const Index room = p.fft.tile_room();
    const auto multiply = [&](Index tile, const double* spectrum, double* result) {
      const double* h = &p.response[tile * room];
      multiply_entries(spectrum, h, filter == Filter::adjoint, room / 2, result);
      if (filter != Filter::normal) return;
      multiply_entries(result, h, true, room / 2, result);
      const Out twice_divided(result, room);
      scale(static_cast<double>(padded_size_), twice_divided, twice_divided);
    };
    if (padded_size_ == cols())
      return p.fft.run(in.values(), multiply, Fft::Back::inverse, out.values(), workspace);
    const auto padded = workspace.borrow(padded_size_, in.field());
    const Out array = padded.values();
    fill(0, array);
    for_each_row(in.field(), [&](Index at, Index padded_at, Index count) {
      std::copy_n(&in.values()[at], count, &array[padded_at]);
    });
    p.fft.run(array, multiply, Fft::Back::inverse, array, workspace);
    for_each_row(in.field(), [&](Index at, Index padded_at, Index count) {
      std::copy_n(&array[padded_at], count, &out.values()[at]);
    });
  }

  /// Calls `body` with where each row starts in the array and in the padded one, and its length, in doubles.
  template <class Body>
  void for_each_row(Field field, const Body& body) const {
    const Index count = cols() / shape_.back(), length = shape_.back() * width(field);
    share_runs(count, workers_for(count, cols()), [&](Index first, Index last, Index /*worker*/) {
      for (Index row = first; row < last; ++row) {
        Index padded_at = 0, stride = padded_.back() * width(field);
        for (Index a = std::ssize(shape_) - 2, left = row; a >= 0;
             left /= shape_[a], stride *= padded_[a--]) {
          padded_at += left % shape_[a] * stride;
        }
        body(row * length, padded_at, length);
      }
    });
  }

  bool do_read_columns(std::span<const Index> indices, VectorRef out,
                       Workspace& /*workspace*/) const override {
    fill(0, out.values());
    for (Index k = 0; k < std::ssize(indices); ++k) {
      kernel_.add_response(shape_, indices[k], shape_, kernel_.periodic, out.segment(k * rows(), rows()));
    }
    return true;
  }

  bool do_column_norms(std::span<double> norms) const override {
    if (kernel_.periodic) {
      Vector column(rows(), field());
      kernel_.add_response(shape_, 0, shape_, true, column);
      fill(norm(std::ssize(column.values()), column.values()), norms);
    } else {
      const Buffer squares = kernel_.clipped_squares(shape_);
      for_each(cols(), [=, s = In(squares)](Index j) { norms[j] = std::sqrt(s[j]); });
    }
    return true;
  }

  Shape shape_, padded_;
  Index padded_size_;
  Kernel kernel_;
  FftPlanning planning_ = fft_planning();
  std::array<Lazy<Plan>, 2> plans_;
};

}  // namespace
}  // namespace detail

Operator convolution(const Shape& shape, ConstVectorRef kernel, const Shape& kernel_shape,
                     const ConvolutionOptions& options) {
  using detail::require;
  const Index size = detail::checked_size(shape, "convolution");
  const Index taps = detail::checked_size(kernel_shape, "convolution's kernel");
  require(kernel_shape.size() == shape.size(), "convolution: the kernel has ", kernel_shape.size(),
          " axes, but the shape has ", shape.size());
  require(kernel.size() == taps, "convolution: the kernel has ", kernel.size(),
          " entries, but its shape has ", taps);
  detail::require_finite(kernel, "the kernel");
  std::vector<Index> center = options.center;
  for (std::size_t a = 0; options.center.empty() && a < shape.size(); ++a)
    center.push_back(kernel_shape[a] / 2);
  require(center.size() == shape.size(), "convolution: the center has ", center.size(),
          " entries, but the shape has ", shape.size(), " axes");
  for (std::size_t a = 0; a < shape.size(); ++a) {
    require(0 <= center[a] && center[a] < kernel_shape[a], "convolution: the center is ", center[a],
            " on axis ", a, ", but must be from 0 to ", kernel_shape[a] - 1);
  }
  return std::make_shared<detail::Convolution>(
      shape, size,
      detail::Kernel{Vector(kernel), kernel_shape, center, options.boundary == Boundary::periodic});
}

}  // namespace ellone
