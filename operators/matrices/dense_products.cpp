/// The kernels are real. A complex vector is two planes, one for each part of the result, and a complex
/// matrix is a real one with lines twice as long.
#include "matrices/dense_products.hpp"

#include "pack.hpp"
#include "share.hpp"

namespace ellone::detail {
namespace {

/// The doubles in a cache line, and the sums that a kernel keeps in registers.
constexpr Index block = 8;
/// Products stream more doubles in the time that it takes to wake a thread than other passes do.
constexpr Index streaming = 2;

Index doubles_in_line(const DenseLines& m) { return m.length * width(m.field); }

/// A vector, ready to meet lines entry by entry.
class Planes {
 public:
  Planes(const DenseLines& m, ConstVectorRef x, Workspace& workspace)
      : length_(doubles_in_line(m)),
        parts_(workspace.borrow(x.is_complex() ? 2 * length_ : 0)),
        live_(workspace.borrow(length_ / block)),
        data_(x.is_complex() ? parts_.values().data() : x.values().data()) {
    if (x.is_complex()) separate(m, x.values());
    const Index second = x.is_complex() ? length_ : 0;
    for (Index i = 0; i + block <= length_; i += block) {
      bool any = false;
      for (Index j = i; j < i + block && !any; ++j) any = data_[j] != 0 || data_[second + j] != 0;
      live_.values()[count_] = static_cast<double>(i);
      count_ += any;
    }
  }

  /// The doubles that are read from each line.
  Index work() const { return count_ * block + length_ % block; }

  /// out[P·r + p] = line r · plane p.
  template <Index P, Index R>
  void dots(const double* lines, Index stride, double* out) const {
    Pack sums[R][P];
#pragma GCC unroll 8
    for (Index k = 0; k < R * P; ++k) sums[k / P][k % P] = Pack{};
    for (const double start : live_.values().first(count_)) {
      const auto i = static_cast<Index>(start);
      for (Index at = i; at < i + block; at += 4) {
#pragma GCC unroll 8
        for (Index r = 0; r < R; ++r) {
          const Pack entries = load(lines + r * stride + at);
          for (Index p = 0; p < P; ++p) sums[r][p] += entries * load(data_ + p * length_ + at);
        }
      }
    }
#pragma GCC unroll 8
    for (Index k = 0; k < R * P; ++k) out[k] = sum(sums[k / P][k % P]);
    for (Index i = length_ / block * block; i < length_; ++i) {
      for (Index k = 0; k < R * P; ++k) out[k] += lines[k / P * stride + i] * data_[k % P * length_ + i];
    }
  }

 private:
  void separate(const DenseLines& m, In x) {
    const Out re = parts_.values().first(length_), im = parts_.values().last(length_);
    if (m.field == Field::real) {
      return for_each(m.length, [=](Index i) {
        re[i] = x[2 * i];
        im[i] = x[2 * i + 1];
      });
    }
    for_each(m.length, [=, sign = m.conjugate ? -1.0 : 1.0](Index i) {
      re[2 * i] = x[2 * i];
      re[2 * i + 1] = -sign * x[2 * i + 1];
      im[2 * i] = x[2 * i + 1];
      im[2 * i + 1] = sign * x[2 * i];
    });
  }

  Index length_;
  Workspace::Loan parts_, live_;
  const double* data_;
  Index count_ = 0;
};

/// Sums of multiples of lines. Each group of lines has its own, and they are added up in order.
class Sums {
 public:
  /// Borrows for `most_groups`, so that a later product with fewer zeros allocates nothing.
  Sums(const DenseLines& m, Field field, Index groups, Index most_groups, Workspace& workspace)
      : m_(m),
        planes_(width(field)),
        groups_(groups),
        pitch_(round_up(doubles_in_line(m), 2 * block)),
        sums_(workspace.borrow(most_groups * planes_ * pitch_)) {}

  void clear(Index group, Index first, Index last) const {
    for (Index p = 0; p < planes_; ++p) std::fill(plane(group, p) + first, plane(group, p) + last, 0.0);
  }

  /// Adds factors[P·r + p] times line r to plane p, over [first, last).
  template <Index P, Index R>
  void add(Index group, std::array<const double*, R> lines, std::array<double, R * P> factors, Index first,
           Index last) const {
    double *re = plane(group, 0), *im = plane(group, P - 1);
    ELLONE_INDEPENDENT
    for (Index i = first; i < last; ++i) {
      double a = re[i], b = im[i];
#pragma GCC unroll 8
      for (Index r = 0; r < R; ++r) {
        a += factors[P * r] * lines[r][i];
        b += factors[P * r + P - 1] * lines[r][i];
      }
      re[i] = a;
      if constexpr (P == 2) im[i] = b;
    }
  }

  void finish(Out out) const {
    const Index size = planes_ * pitch_;
    const Out total = sums_.values().first(size);
    for (Index g = 1; g < groups_; ++g) add_scaled(1, sums_.values().subspan(g * size, size), total);
    if (planes_ == 1) return copy(total.first(out.size()), out);
    const In re = total.first(pitch_), im = total.last(pitch_);
    if (m_.field == Field::real) {
      return for_each(m_.length, [=](Index i) {
        out[2 * i] = re[i];
        out[2 * i + 1] = im[i];
      });
    }
    for_each(m_.length, [=, sign = m_.conjugate ? -1.0 : 1.0](Index i) {
      out[2 * i] = re[2 * i] - sign * im[2 * i + 1];
      out[2 * i + 1] = im[2 * i] + sign * re[2 * i + 1];
    });
  }

 private:
  double* plane(Index group, Index p) const { return sums_.values().data() + (group * planes_ + p) * pitch_; }

  const DenseLines& m_;
  Index planes_, groups_, pitch_;
  Workspace::Loan sums_;
};

template <Index N>
using Count = std::integral_constant<Index, N>;

/// Calls `kernel(k, Count<P>, Count<R>)` on batches of R lines from k that cover [first, last).
template <class Kernel>
void in_batches(Field field, Index first, Index last, const Kernel& kernel) {
  with_simd([&] {
    with_scalar(field, [&]<class Scalar>(Scalar) {
      constexpr Index P = width(field_of<Scalar>), R = block / P;
      Index k = first;
      for (; k + R <= last; k += R) kernel(k, Count<P>{}, Count<R>{});
      for (; k < last; ++k) kernel(k, Count<P>{}, Count<1>{});
    });
  });
}

/// Shares `lines` among `parts` in whole batches, and gives the start of one part.
Index batch_boundary(Index lines, Index part, Index parts) {
  return std::min(lines, divide_up(lines, block) * part / parts * block);
}

/// Depends on the sizes alone. Each group costs about two more lines' worth of traffic.
Index groups_for(Index lines, Index length) {
  if (lines < 64 || lines * length < 2 * streaming * work_per_thread) return 1;
  return std::clamp<Index>(lines / 512 * 2, 2, 16);
}

}  // namespace

void multiply_along_lines(const DenseLines& m, ConstVectorRef x, VectorRef out, Workspace& workspace) {
  const Planes planes(m, x, workspace);
  const Index stride = m.stride * width(m.field);
  const Index parts = workers_for(divide_up(m.count, block), m.count * planes.work() / streaming);
  parallel_for(parts, [&](Index part) {
    const Index first = batch_boundary(m.count, part, parts), last = batch_boundary(m.count, part + 1, parts);
    in_batches(x.field(), first, last, [&]<Index P, Index R>(Index k, Count<P>, Count<R>) {
      planes.dots<P, R>(m.data + k * stride, stride, &out.values()[P * k]);
    });
  });
}

void multiply_across_lines(const DenseLines& m, ConstVectorRef x, VectorRef out, Workspace& workspace) {
  const Index w = width(x.field()), length = doubles_in_line(m), stride = m.stride * width(m.field);
  const In factors = x.values();
  const auto list = workspace.borrow(m.count);
  const Out live = list.values();
  Index count = 0;
  for (Index k = 0; k < m.count; ++k) {
    live[count] = static_cast<double>(k);
    count += (factors[w * k] != 0) | (factors[w * k + w - 1] != 0);
  }
  // Stretches keep the sums in cache, and give threads work when there are few groups.
  const Index groups = groups_for(count, length), workers = workers_for(length, count * length / streaming);
  const Index stretches = round_up(divide_up(length, 8192), divide_up(workers, groups));
  const Sums sums(m, x.field(), groups, groups_for(m.count, length), workspace);
  share_runs(groups * stretches, workers, [&](Index first_task, Index last_task, Index /*worker*/) {
    for (Index task = first_task; task < last_task; ++task) {
      const Index g = task / stretches, s = task % stretches;
      const Index from = batch_boundary(length, s, stretches), to = batch_boundary(length, s + 1, stretches);
      sums.clear(g, from, to);
      const Index first = batch_boundary(count, g, groups), last = batch_boundary(count, g + 1, groups);
      in_batches(x.field(), first, last, [&]<Index P, Index R>(Index k, Count<P>, Count<R>) {
        std::array<const double*, R> lines;
        std::array<double, R * P> scales;
        for (Index r = 0; r < R; ++r) {
          const auto line = static_cast<Index>(live[k + r]);
          lines[r] = m.data + line * stride;
          for (Index p = 0; p < P; ++p) scales[P * r + p] = factors[P * line + p];
        }
        sums.add<P, R>(g, lines, scales, from, to);
      });
    }
  });
  sums.finish(out.values());
}

void multiply_along_and_across(const DenseLines& m, ConstVectorRef x, VectorRef out, Workspace& workspace) {
  const Planes planes(m, x, workspace);
  const Index groups = groups_for(m.count, m.length);
  const Sums sums(m, x.field(), groups, groups, workspace);
  parallel_for(groups, [&](Index g) {
    sums.clear(g, 0, m.length);
    const Index first = batch_boundary(m.count, g, groups), last = batch_boundary(m.count, g + 1, groups);
    in_batches(x.field(), first, last, [&]<Index P, Index R>(Index k, Count<P>, Count<R>) {
      std::array<const double*, R> lines;
      std::array<double, R * P> scales;
      for (Index r = 0; r < R; ++r) lines[r] = m.data + (k + r) * m.stride;
      planes.dots<P, R>(lines[0], m.stride, scales.data());
      sums.add<P, R>(g, lines, scales, 0, m.length);
    });
  });
  sums.finish(out.values());
}

}  // namespace ellone::detail
