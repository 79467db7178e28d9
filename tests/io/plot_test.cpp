#include <cmath>
#include <io/plot/plot.hpp>
#include <io/plot/scale.hpp>

#include "scratch.hpp"

namespace ellone::io {
namespace {

bool has(const std::string& text, const char* part) { return text.find(part) != std::string::npos; }

Names tick_labels(const Axis& axis) {
  Names labels;
  for (const Tick& tick : Scale(axis, {}, 0, 100).ticks(5)) labels.push_back(tick.label);
  return labels;
}

TEST_CASE("scales place values and round their ticks") {
  CHECK(Scale({.min = 2, .max = 6}, {}, 100, 0)(3) == 75);
  CHECK(Scale({.log = true, .min = 1, .max = 100}, {}, 0, 100)(10) == 50);
  CHECK(tick_labels({.min = -0.3, .max = 0.45}) == Names{"-0.2", "0", "0.2", "0.4"});
  CHECK(tick_labels({.min = 1e6, .max = 1e6 + 2}) ==
        Names{"1000000", "1000000.5", "1000001", "1000001.5", "1000002"});
  CHECK(tick_labels({.log = true, .min = 1e-9, .max = 2}) == Names{"1e-8", "1e-6", "1e-4", "0.01", "1"});
}

TEST_CASE("any text is escaped") {
  const std::string svg = to_svg({"<script>&\x01\xFF", {{.series = {{"a<b", {}, {1, 2}}}}}});
  CHECK(has(svg, ">&lt;script&gt;&amp; \uFFFD</text>"));
  CHECK(has(svg, ">a&lt;b</text>"));
}

TEST_CASE("a long series is thinned, and keeps its extremes") {
  for (const Style style : {Style::line, Style::step, Style::stem, Style::scatter}) {
    Series series{.y = Doubles(50'000, 0.5), .style = style};
    const auto drawn = [&] { return to_svg({"", {{.y = {.min = 0, .max = 1}, .series = {series}}}}); };
    constexpr const char* three_quarters_up = " 102.0";
    CHECK_FALSE(has(drawn(), three_quarters_up));
    series.y[12'345] = 0.75;
    const std::string svg = drawn();
    CHECK(has(svg, three_quarters_up));
    CHECK(svg.size() < 40'000);
  }
}

TEST_CASE("data that cannot be shown leaves a valid picture") {
  for (const Doubles& y :
       {Doubles{}, Doubles{0, 0}, Doubles{NAN, HUGE_VAL}, Doubles{-1e308, 1e308, 5e-324}, Doubles{3}}) {
    for (const bool log : {false, true}) {
      const std::string svg =
          to_svg({"", {{.x = {.log = log}, .y = {.log = log}, .series = {{.y = y, .error = y}}}}});
      CHECK(svg.ends_with("</svg>\n"));
      CHECK_FALSE((has(svg, "nan") || has(svg, "inf")));
    }
  }
  check_refused([] { to_svg({"", {{.series = {{"a", {1}, {1, 2}}}}}}); }, "needs an x");
  check_refused([] { to_svg({"", {{.heat_map = HeatMap{2, 2, {1}}}}}); }, "a value for each");
}

TEST_CASE("a heat map is embedded as a PNG picture") {
  CHECK(has(to_svg({"", {{.heat_map = HeatMap{1, 600, Doubles(600, 1)}}}}),
            "data:image/png;base64,iVBORw0KGgo"));
}

}  // namespace
}  // namespace ellone::io
