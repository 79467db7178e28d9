#include <algorithm>
#include <cli/basis.hpp>
#include <cmath>
#include <collective.hpp>
#include <errors.hpp>
#include <io/description.hpp>
#include <io/limits.hpp>
#include <numbers>
#include <numeric>

namespace ellone::cli {
namespace {

using detail::require;

/// Whether one of the cells with sides of 2^level holds no known entry. The last along an axis may be longer.
bool has_hole(const Shape& shape, std::span<const Index> known, const Space& across, Index level) {
  Shape cells = shape;
  for (Index& count : cells) count = std::max<Index>(1, count >> level);
  std::vector<double> seen(io::entry_count(cells));
  for (Index place : known) {
    Index cell = 0;
    for (std::size_t k = shape.size(); k-- > 0; place /= shape[k]) {
      cell = cell * cells[k] + std::min(place % shape[k] >> level, cells[k] - 1);
    }
    seen[cell] = 1;
  }
  if (across.reducer) across.reducer->reduce(seen, 0);
  return std::ranges::count(seen, 0.0) > 0;
}

/// On photographs few levels give the best quality, so stop once the coarsest band has a 256th of the
/// entries. But that band is unpenalised and would swing freely inside a hole, so it must span the holes.
Index usual_levels(const Shape& shape, const std::string& family, std::span<const Index> known,
                   const Space& across) {
  const Index axes = std::max<Index>(1, std::ranges::count_if(shape, [](Index n) { return n > 1; }));
  const Index most = max_wavelet_levels(shape, family);
  Index levels = std::min((8 + axes - 1) / axes, most);
  if (!detail::anywhere(across, !known.empty())) return levels;
  while (levels < most && has_hole(shape, known, across, levels - 1)) ++levels;
  return levels;
}

Index levels_or(const Arguments& arguments, Index otherwise) {
  return arguments.has("levels") ? arguments.integer("levels", 1) : std::max<Index>(1, otherwise);
}

Operator harmonic_transform(const std::string& name, const Shape& shape, const Shape& axes = {}) {
  return name == "dct" ? dct(shape, axes) : name == "dst" ? dst(shape, axes) : fourier(shape, axes);
}

/// A tight frame: the transform of each of many sine windows that overlap by half. Windows reach past the
/// signal's ends, where the synthesis is cut off, so the ends are covered as well as the middle.
Basis windowed_basis(const std::string& name, const Shape& shape, Index length) {
  require(length % 2 == 0, "--window is ", length, "; expected an even number");
  const Index hop = length / 2;
  Shape framed, padded, axes;
  for (const Index n : shape) {
    const Index windows = (n + hop - 1) / hop + 1;
    framed.insert(framed.end(), {windows, length});
    padded.push_back((windows + 1) * hop);
    axes.push_back(std::ssize(framed) - 1);
  }
  io::require_vectors(framed, 8, detail::join("--window ", length));

  std::vector<std::vector<Index>> covered(shape.size()), inside(shape.size());
  std::vector<double> taper{1};
  for (std::size_t axis = 0; axis < shape.size(); ++axis) {
    for (Index k = 0; k < framed[2 * axis] * length; ++k)
      covered[axis].push_back(k / length * hop + k % length);
    inside[axis].resize(shape[axis]);
    std::iota(inside[axis].begin(), inside[axis].end(), hop);
    std::vector<double> window(length), longer;
    for (Index k = 0; k < length; ++k) window[k] = std::sin(std::numbers::pi * (k + 0.5) / length);
    for (const double height : taper) {
      for (std::size_t k = 0; k < covered[axis].size(); ++k) longer.push_back(height * window[k % length]);
    }
    taper = std::move(longer);
  }
  const Index size = io::entry_count(padded);
  return {
      product({select(size, grid_places(padded, inside)), adjoint(select(size, grid_places(padded, covered))),
               diagonal(taper), adjoint(harmonic_transform(name, framed, axes))}),
      framed};
}

}  // namespace

bool is_wavelet(const std::string& name) { return name == "haar" || name.starts_with("db"); }

Index transform_levels(const Arguments& arguments, const Shape& shape, const std::string& family) {
  return levels_or(arguments, max_wavelet_levels(shape, family));
}

Index basis_levels(const Arguments& arguments, const Shape& shape, std::span<const Index> known,
                   const Space& across) {
  return levels_or(arguments, usual_levels(shape, arguments.text("basis"), known, across));
}

Operator named_transform(const std::string& name, const Shape& shape, const Arguments& arguments) {
  if (name == "identity") return identity(io::entry_count(shape));
  if (name == "hadamard") return hadamard(io::entry_count(shape));
  if (is_wavelet(name)) return wavelet(shape, name, transform_levels(arguments, shape, name));
  return harmonic_transform(name, shape);
}

Basis basis_from(const Arguments& arguments, const Shape& shape, std::span<const Index> known) {
  const std::string& name = arguments.text("basis");
  if (arguments.has("window")) return windowed_basis(name, shape, arguments.integer("window", 2));
  if (!is_wavelet(name)) return {adjoint(harmonic_transform(name, shape)), shape};
  const Index levels = basis_levels(arguments, shape, known);
  return {adjoint(wavelet(shape, name, levels)), shape, coarsest_band(shape, levels)};
}

std::vector<Index> grid_places(const Shape& shape, const std::vector<std::vector<Index>>& indices) {
  std::vector<Index> places{0};
  for (std::size_t axis = 0; axis < shape.size(); ++axis) {
    std::vector<Index> longer;
    longer.reserve(places.size() * indices[axis].size());
    for (const Index place : places) {
      for (const Index i : indices[axis]) longer.push_back(place * shape[axis] + i);
    }
    places = std::move(longer);
  }
  return places;
}

}  // namespace ellone::cli
