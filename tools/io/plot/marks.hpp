/// Drawing the data of a panel.
#pragma once

#include <io/plot/plot.hpp>
#include <io/plot/scale.hpp>
#include <io/plot/svg.hpp>

namespace ellone::io {

inline double x_of(const Series& series, std::size_t k) {
  return series.x.empty() ? static_cast<double>(k) : series.x[k];
}

/// `place` in the palette gives the colour, unless the series has its own.
void draw_series(Svg& svg, const Series& series, int place, const Scale& x, const Scale& y, const Box& area);

/// The short stroke or dot that stands for a series in the legend.
void draw_key(Svg& svg, const Series& series, int place, Point centre);

/// The values at the two ends of the colour scale.
Extent colour_range(const HeatMap& map);

void draw_heat_map(Svg& svg, const HeatMap& map, const Box& box);

}  // namespace ellone::io
