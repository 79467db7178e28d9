/// From data to pixels, along one axis.
#pragma once

#include <io/plot/plot.hpp>
#include <limits>

namespace ellone::io {

/// The least and greatest of the values that an axis can show.
struct Extent {
  bool log = false;
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value);
};

struct Tick {
  double pixel;
  std::string label;
};

class Scale {
 public:
  /// The axis' own limits, or else the data's with a margin, map to the pixels `from` and `to`.
  Scale(const Axis& axis, const Extent& data, double from, double to);

  /// NaN for a value that the axis cannot show.
  double operator()(double value) const;
  /// About `count` round values.
  std::vector<Tick> ticks(int count) const;

 private:
  double transformed(double value) const;
  std::vector<Tick> even_ticks(double low, double high, int count) const;

  bool log_;
  /// Logarithms, on such an axis.
  double low_, high_;
  double from_, to_;
};

}  // namespace ellone::io
