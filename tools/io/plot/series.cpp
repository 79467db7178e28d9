#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <io/plot/marks.hpp>
#include <map>
#include <set>

namespace ellone::io {
namespace {

/// The first seven are Okabe and Ito's, which stay distinct to colour-blind eyes.
constexpr std::array palette{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9",
                             "#000000", "#7b4fb0", "#8c8c00", "#8c564b", "#808080", "#b00040"};

std::string stroke(const Series& series, int place, double width, bool dashed = false) {
  return fmt::format(R"(stroke="{}" stroke-width="{}" stroke-linejoin="round" {})",
                     palette[static_cast<unsigned>(series.colour.value_or(place)) % palette.size()], width,
                     dashed ? R"(stroke-dasharray="6 4")" : R"(stroke-linecap="round")");
}

bool shows(Point point) { return !std::isnan(point.x) && !std::isnan(point.y); }

/// A curve that keeps, of consecutive points in one column of pixels, the first, the last and the two
/// extremes. That draws the same pixels: Jugel, Jerzak, Hackenbroich and Markl, "M4: A Visualization-Oriented
/// Time Series Data Aggregation".
class Curve {
 public:
  void add(Point point) {
    if (!shows(point)) {
      broken_ = true;
      return;
    }
    if (count_ == 0 || std::floor(point.x) != std::floor(first_.x)) {
      flush();
      // The empty segment lets a point between two gaps show.
      append_command(commands_, broken_ ? 'M' : 'L', point);
      if (broken_) commands_ += "h0";
      first_ = top_ = bottom_ = point;
    }
    if (point.y < top_.y) top_ = point;
    if (point.y > bottom_.y) bottom_ = point;
    last_ = point;
    broken_ = false;
    ++count_;
  }

  std::string finish() && {
    flush();
    return std::move(commands_);
  }

 private:
  void flush() {
    if (count_ > 2) {
      append_command(commands_, 'L', top_.x < bottom_.x ? top_ : bottom_);
      append_command(commands_, 'L', top_.x < bottom_.x ? bottom_ : top_);
    }
    if (count_ > 1) append_command(commands_, 'L', last_);
    count_ = 0;
  }

  std::string commands_;
  Point first_, top_, bottom_, last_;
  Index count_ = 0;
  bool broken_ = true;
};

/// Vertical strokes, merged within each column of pixels.
class Bars {
 public:
  void add(Point from, double to) {
    if (!shows(from) || std::isnan(to)) return;
    Bar& bar = bars_.try_emplace(std::lround(from.x), Bar{from.x, to, to}).first->second;
    bar.top = std::min({bar.top, from.y, to});
    bar.bottom = std::max({bar.bottom, from.y, to});
  }

  std::string commands() const {
    std::string commands;
    for (const auto& [column, bar] : bars_) {
      append_command(commands, 'M', {bar.x, bar.top});
      append_command(commands, 'L', {bar.x, bar.bottom});
    }
    return commands;
  }

 private:
  struct Bar {
    double x, top, bottom;
  };
  std::map<long, Bar> bars_;
};

/// Empty strokes with round ends, at most one in each square of two pixels.
class Dots {
 public:
  void add(Point point) {
    if (!shows(point) || !taken_.emplace(std::lround(point.x / 2), std::lround(point.y / 2)).second) return;
    append_command(commands_, 'M', point);
    commands_ += "h0";
  }
  const std::string& commands() const { return commands_; }
  double diameter() const { return taken_.size() > 300 ? 2.5 : 5.5; }

 private:
  std::set<std::pair<long, long>> taken_;
  std::string commands_;
};

}  // namespace

void draw_series(Svg& svg, const Series& series, int place, const Scale& x, const Scale& y, const Box& area) {
  const auto or_bottom = [&](double pixel) { return std::isnan(pixel) ? area.bottom() : pixel; };
  Curve curve;
  Bars bars;
  Dots dots;
  for (std::size_t k = 0; k < series.y.size(); ++k) {
    const double value = series.y[k];
    const Point point{x(x_of(series, k)), y(value)};
    if (!series.error.empty() && shows(point))
      bars.add({point.x, y(value + series.error[k])}, or_bottom(y(value - series.error[k])));
    if (series.style == Style::step && k > 0) curve.add({point.x, y(series.y[k - 1])});
    if (series.style == Style::line || series.style == Style::step) {
      curve.add(point);
    } else if (series.style == Style::scatter || value != 0) {
      dots.add(point);
    }
    if (series.style == Style::stem && value != 0) bars.add(point, or_bottom(y(0)));
  }
  if (series.style == Style::stem)
    svg.line({area.left, or_bottom(y(0))}, {area.right(), or_bottom(y(0))}, R"(stroke="#888")");
  svg.path(bars.commands(), stroke(series, place, 1));
  svg.path(std::move(curve).finish(), stroke(series, place, series.y.size() > 2000 ? 1 : 1.7, series.dashed));
  svg.path(dots.commands(), stroke(series, place, dots.diameter()));
}

void draw_key(Svg& svg, const Series& series, int place, Point centre) {
  const bool dot = series.style == Style::scatter || series.style == Style::stem;
  const double reach = dot ? 0 : 9;
  svg.line({centre.x - reach, centre.y}, {centre.x + reach, centre.y},
           stroke(series, place, dot ? 6 : 2, series.dashed && !dot));
}

}  // namespace ellone::io
