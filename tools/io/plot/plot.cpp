#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <errors.hpp>
#include <io/plot/marks.hpp>
#include <io/plot/plot.hpp>
#include <numeric>

namespace ellone::io {
namespace {

constexpr double panel_width = 520, panel_height = 360, line_height = 17;
constexpr std::string_view frame = R"(fill="none" stroke="#888")", grid = R"(stroke="#e6e6e6")";

void validate(const Panel& panel) {
  for (const Series& series : panel.series) {
    const auto matches = [&](const std::vector<double>& list) {
      return list.empty() || list.size() == series.y.size();
    };
    detail::require(matches(series.x) && matches(series.error), "the series '", series.name,
                    "' needs an x and an error for each y, or none");
  }
  if (const auto& map = panel.heat_map) {
    detail::require(map->rows > 0 && map->cols > 0 && map->channels > 0 &&
                        std::ssize(map->values) == map->rows * map->cols * map->channels,
                    "a heat map needs a value for each of its ", map->rows, " × ", map->cols, " cells");
  }
}

/// The palette's first colour would be lost on a heat map.
int default_colour(const Panel& panel, int place) { return panel.heat_map ? place + 1 : place; }

struct LegendEntry {
  int place;
  Point at;
};

constexpr double key_width = 24, longest_name = 200;

/// Entries flow in lines below the panel, where they hide no data. Those beyond four lines are left out.
std::vector<LegendEntry> lay_out_legend(const Panel& panel) {
  constexpr double left = 56, right = panel_width - 16, most_height = 4 * line_height;
  std::vector<LegendEntry> entries;
  Point at{left, 0};
  for (int place = 0; place < std::ssize(panel.series); ++place) {
    const std::string& name = panel.series[place].name;
    if (name.empty()) continue;
    const double width = key_width + std::min(text_width(name), longest_name + 8);
    if (at.x + width > right) at = {left, at.y + line_height};
    if (at.y >= most_height) break;
    entries.push_back({place, at});
    at.x += width + 14;
  }
  return entries;
}

double legend_height(const Panel& panel) {
  const auto entries = lay_out_legend(panel);
  return entries.empty() ? 0 : entries.back().at.y + line_height;
}

void draw_legend(Svg& svg, const Panel& panel, Point origin) {
  for (const auto& [place, at] : lay_out_legend(panel)) {
    const Point start{origin.x + at.x, origin.y + at.y};
    draw_key(svg, panel.series[place], default_colour(panel, place), {start.x + 9, start.y});
    svg.text({start.x + key_width, start.y + 4}, panel.series[place].name, longest_name, "start");
  }
}

std::pair<Scale, Scale> scales(const Panel& panel, const Box& area) {
  Axis x_axis = panel.x, y_axis = panel.y;
  if (panel.heat_map) {
    x_axis.min = x_axis.min.value_or(0);
    y_axis.min = y_axis.min.value_or(0);
    x_axis.max = x_axis.max.value_or(panel.heat_map->cols);
    y_axis.max = y_axis.max.value_or(panel.heat_map->rows);
  }
  Extent x{x_axis.log}, y{y_axis.log};
  for (const Marker& marker : panel.markers) x.include(marker.x);
  for (const Series& series : panel.series) {
    if (series.style == Style::stem) y.include(0);
    for (std::size_t k = 0; k < series.y.size(); ++k) {
      x.include(x_of(series, k));
      const double error = series.error.empty() ? 0 : series.error[k];
      for (const double value : {series.y[k] - error, series.y[k], series.y[k] + error}) y.include(value);
    }
  }
  return {Scale(x_axis, x, area.left, area.right()), Scale(y_axis, y, area.bottom(), area.top)};
}

void draw_axes(Svg& svg, const Panel& panel, const Scale& x, const Scale& y, const Box& area) {
  for (const Tick& tick : x.ticks(7)) {
    svg.line({tick.pixel, area.top}, {tick.pixel, area.bottom() + 4}, grid);
    svg.text({tick.pixel, area.bottom() + 17}, tick.label, 120, "middle");
  }
  for (const Tick& tick : y.ticks(7)) {
    svg.line({area.left - 4, tick.pixel}, {area.right(), tick.pixel}, grid);
    svg.text({area.left - 7, tick.pixel + 4}, tick.label, 120, "end");
  }
  svg.text({area.left + area.width / 2, area.bottom() + 35}, panel.x.label, area.width, "middle");
  const Point side{area.left - 58, area.top + area.height / 2};
  svg.text(side, panel.y.label, area.height, "middle",
           fmt::format("transform=\"rotate(-90 {:.1f} {:.1f})\"", side.x, side.y));
}

void draw_markers(Svg& svg, const Panel& panel, const Scale& x, const Box& area) {
  double baseline = area.top;
  for (const Marker& marker : panel.markers) {
    const double pixel = x(marker.x);
    if (std::isnan(pixel)) continue;
    svg.line({pixel, area.top}, {pixel, area.bottom()}, R"(stroke="#555" stroke-dasharray="4 3")");
    const bool left_half = pixel < area.left + area.width / 2;
    svg.text({pixel + (left_half ? 5 : -5), baseline += line_height}, marker.label, area.width / 2,
             left_half ? "start" : "end");
  }
}

void draw_colour_bar(Svg& svg, const HeatMap& map, const Box& box) {
  HeatMap bar{.rows = 128, .cols = 1, .values = std::vector<double>(128)};
  std::iota(bar.values.begin(), bar.values.end(), 0);
  draw_heat_map(svg, bar, box);
  const Extent range = colour_range(map);
  for (const Tick& tick :
       Scale({.min = range.low, .max = range.high}, range, box.bottom(), box.top).ticks(5)) {
    svg.text({box.right() + 5, tick.pixel + 4}, tick.label, 60, "start");
  }
}

void draw_picture(Svg& svg, const HeatMap& picture, const Box& room) {
  const auto rows = static_cast<double>(picture.rows), cols = static_cast<double>(picture.cols);
  const double zoom = std::min(room.width / cols, room.height / rows);
  draw_heat_map(svg, picture,
                {room.left + (room.width - zoom * cols) / 2, room.top, zoom * cols, zoom * rows});
}

void draw_panel(Svg& svg, const Panel& panel, Point origin) {
  svg.text({origin.x + panel_width / 2, origin.y + 22}, panel.title, panel_width * 0.85, "middle",
           R"(font-weight="bold")");
  if (panel.heat_map && panel.heat_map->picture) {
    return draw_picture(svg, *panel.heat_map,
                        {origin.x + 10, origin.y + 32, panel_width - 20, panel_height - 40});
  }
  const Box area{origin.x + 76, origin.y + 32, panel_width - (panel.heat_map ? 160 : 100), panel_height - 80};
  const auto [x, y] = scales(panel, area);
  draw_axes(svg, panel, x, y, area);
  if (panel.heat_map) {
    draw_heat_map(svg, *panel.heat_map, area);
    draw_colour_bar(svg, *panel.heat_map, {area.right() + 12, area.top, 14, area.height});
  }
  svg.begin_clip(area);
  for (int place = 0; place < std::ssize(panel.series); ++place) {
    draw_series(svg, panel.series[place], default_colour(panel, place), x, y, area);
  }
  draw_markers(svg, panel, x, area);
  svg.end_clip();
  svg.rectangle(area, frame);
  draw_legend(svg, panel, {origin.x, origin.y + panel_height + 4});
}

}  // namespace

std::string to_svg(const Figure& figure) {
  const Index count = std::ssize(figure.panels),
              columns = std::max<Index>(std::min<Index>(figure.columns, count), 1);
  std::vector<double> tops{figure.title.empty() ? 0.0 : 30.0};
  for (Index k = 0; k < count; ++k) {
    validate(figure.panels[k]);
    tops.resize(k / columns + 2);
    tops.back() = std::max(tops.back(), tops[k / columns] + panel_height + legend_height(figure.panels[k]));
  }
  const double width = panel_width * static_cast<double>(columns);
  Svg svg(width, tops.back() + 6);
  svg.text({width / 2, 22}, figure.title, width * 0.72, "middle", R"(font-size="15" font-weight="bold")");
  for (Index k = 0; k < count; ++k)
    draw_panel(svg, figure.panels[k], {panel_width * static_cast<double>(k % columns), tops[k / columns]});
  return std::move(svg).finish();
}

}  // namespace ellone::io
