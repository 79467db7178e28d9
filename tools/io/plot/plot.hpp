/// Charts as SVG.
#pragma once

#include <ellone/vector.hpp>
#include <optional>
#include <string>
#include <vector>

namespace ellone::io {

enum class Style { line, step, stem, scatter };

/// Points that are not finite, or not positive on a logarithmic axis, leave a gap. A long series is
/// thinned to what the pixels can show, keeping its extremes.
struct Series {
  /// For the legend; empty leaves it out.
  std::string name;
  /// Empty means 0, 1, 2, ...
  std::vector<double> x;
  std::vector<double> y;
  Style style = Style::line;
  /// Half the length of each point's error bar; may be empty.
  std::vector<double> error;
  /// A place in the palette, so that a method keeps its colour across panels. By default, the next.
  std::optional<int> colour;
  bool dashed = false;
};

struct Axis {
  std::string label;
  bool log = false;
  /// By default the data decide.
  std::optional<double> min;
  std::optional<double> max;
};

/// A labelled vertical line.
struct Marker {
  std::string label;
  double x = 0;
};

/// Values shown as colours, beneath any series.
struct HeatMap {
  Index rows = 0;
  Index cols = 0;
  /// Row-major, `channels` to a cell.
  std::vector<double> values;
  /// A picture has row 0 at the top, square pixels, grey levels and no axes. Otherwise row 0 is at the
  /// bottom, the cells fill the axes' `min` to `max` (by default 0 to cols or rows), and a colour bar is
  /// drawn.
  bool picture = false;
  /// 3 for a colour picture.
  Index channels = 1;
  /// The values at the two ends of the colour scale. By default the data decide.
  std::optional<double> min;
  std::optional<double> max;
};

struct Panel {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series;
  std::vector<Marker> markers;
  std::optional<HeatMap> heat_map;
};

struct Figure {
  std::string title;
  std::vector<Panel> panels;
  /// Panels side by side.
  int columns = 2;
};

/// A whole SVG document. Any text is safe to pass.
std::string to_svg(const Figure& figure);

}  // namespace ellone::io
