#include <algorithm>
#include <errors.hpp>
#include <io/array.hpp>
#include <io/limits.hpp>

namespace ellone::io {
namespace {

/// Copies a row-major array into the row-major array that has its axes reversed.
template <class Scalar>
void reverse_axes(const Shape& shape, std::span<const Scalar> from, std::span<Scalar> to) {
  constexpr Index tile = 32;  // Both sides of a tile stay in the first-level cache.
  const Index first = shape.front(), last = shape.back(), middle = std::ssize(from) / (first * last);
  for (Index k = 0; k < middle; ++k) {
    Index reversed = 0;
    for (Index axis = std::ssize(shape) - 2, rest = k; axis > 0; rest /= shape[axis--]) {
      reversed = reversed * shape[axis] + rest % shape[axis];
    }
    for (Index i0 = 0; i0 < first; i0 += tile) {
      for (Index j0 = 0; j0 < last; j0 += tile) {
        for (Index i = i0; i < std::min(i0 + tile, first); ++i) {
          for (Index j = j0; j < std::min(j0 + tile, last); ++j) {
            to[(j * middle + reversed) * first + i] = from[(i * middle + k) * last + j];
          }
        }
      }
    }
  }
}

}  // namespace

bool Array::is_vector() const {
  return std::ranges::count_if(shape, [](Index length) { return length > 1; }) <= 1;
}

Array as_array(Vector values) { return {{values.size()}, std::move(values)}; }

Array with_order(Array array, Order order) {
  if (array.order != order && !array.is_vector() && !array.values.empty()) {
    Shape stored = array.shape;
    if (array.order == Order::column_major) std::ranges::reverse(stored);
    const Vector from = std::move(array.values);
    array.values = Vector(from.size(), from.field());
    if (from.is_complex()) {
      reverse_axes(stored, from.as<Complex>(), array.values.as<Complex>());
    } else {
      reverse_axes(stored, from.values(), array.values.values());
    }
  }
  array.order = order;
  return array;
}

Array to_dense(Data data, const std::string& name) {
  if (auto* array = std::get_if<Array>(&data)) return std::move(*array);
  const auto& sparse = std::get<SparseMatrix>(data);
  const Shape shape{sparse.rows, sparse.cols};
  const Index parts = width(sparse.values.field());
  require_memory(8.0 * parts * sparse.rows * sparse.cols,
                 name + ", as a dense " + to_text(shape) + " array,");
  Array dense{shape, Vector(sparse.rows * sparse.cols, sparse.values.field())};
  for (Index k = 0; k < sparse.values.size(); ++k) {
    const Index place = sparse.row[k] * sparse.cols + sparse.col[k];
    for (Index p = 0; p < parts; ++p) {
      dense.values.values()[place * parts + p] += sparse.values.values()[k * parts + p];
    }
  }
  return dense;
}

Shape squeezed(Shape shape, std::size_t axes) {
  for (auto axis = shape.begin(); axis != shape.end() && shape.size() > axes;) {
    axis = *axis == 1 ? shape.erase(axis) : axis + 1;
  }
  return shape;
}

std::string to_text(const Shape& shape) {
  std::string text;
  for (const Index length : shape) text += detail::join(text.empty() ? "" : " × ", length);
  return shape.empty() ? "1" : text;
}

std::string position_text(const Shape& shape, Order order, Index k) {
  if (Array{shape}.is_vector()) return std::to_string(k);
  Shape position(shape.size());
  for (std::size_t step = 0; step < shape.size(); ++step) {
    const std::size_t axis = order == Order::column_major ? step : shape.size() - 1 - step;
    position[axis] = k % shape[axis];
    k /= shape[axis];
  }
  std::string text;
  for (const Index i : position) text += detail::join(text.empty() ? "(" : ", ", i);
  return text + ")";
}

}  // namespace ellone::io
