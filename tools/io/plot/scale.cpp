#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <io/plot/scale.hpp>

namespace ellone::io {
namespace {

/// Leaves room to subtract one value from another, and to add a margin.
constexpr double largest = 1e300;

bool can_show(double value, bool log) { return std::abs(value) <= largest && (!log || value >= 1 / largest); }

/// The least of 1, 2 and 5 times a power of ten that is at least `step`.
double round_step(double step) {
  const double power = std::pow(10, std::floor(std::log10(step)));
  return power * (step <= power ? 1 : step <= 2 * power ? 2 : step <= 5 * power ? 5 : 10);
}

/// "2e-6" rather than "2e-06".
std::string label(double value, int digits) {
  const std::string text = fmt::format("{:.{}g}", value + 0.0, std::max(digits, 5));
  const std::size_t e = text.find('e');
  return e == std::string::npos ? text
                                : fmt::format("{}e{}", text.substr(0, e), std::stoi(text.substr(e + 1)));
}

}  // namespace

void Extent::include(double value) {
  if (!can_show(value, log)) return;
  low = std::min(low, value);
  high = std::max(high, value);
}

Scale::Scale(const Axis& axis, const Extent& data, double from, double to)
    : log_(axis.log), from_(from), to_(to) {
  const bool has_data = data.low <= data.high;
  low_ = has_data ? transformed(data.low) : 0;
  high_ = has_data ? transformed(data.high) : 1;
  const double margin = 0.04 * (high_ - low_);
  low_ = axis.min && can_show(*axis.min, log_) ? transformed(*axis.min) : low_ - margin;
  high_ = axis.max && can_show(*axis.max, log_) ? transformed(*axis.max) : high_ + margin;
  const double size = std::max(std::abs(low_), std::abs(high_));
  if (high_ - low_ > std::max(1e-12 * size, 1 / largest)) return;
  const double spread = log_ || size < 1 / largest ? 1 : size / 2;
  high_ = low_ + spread;
  low_ -= spread;
}

double Scale::transformed(double value) const { return log_ ? std::log10(value) : value; }

double Scale::operator()(double value) const {
  if (!can_show(value, log_)) return std::numeric_limits<double>::quiet_NaN();
  // Renderers drop a path that strays too far.
  return from_ + (to_ - from_) * std::clamp((transformed(value) - low_) / (high_ - low_), -1e3, 1e3);
}

std::vector<Tick> Scale::even_ticks(double low, double high, int count) const {
  const double step = round_step((high - low) / count), first = std::ceil(low / step - 1e-9);
  const int digits =
      1 + static_cast<int>(std::ceil(std::log10(std::max(std::abs(low), std::abs(high)) / step)));
  std::vector<Tick> ticks;
  for (int k = 0; k <= count && first + k <= high / step + 1e-9; ++k) {
    const double value = (first + k) * step;
    if (can_show(value, log_)) ticks.push_back({(*this)(value), label(value, digits)});
  }
  return ticks;
}

std::vector<Tick> Scale::ticks(int count) const {
  if (!log_) return even_ticks(low_, high_, count);
  const double decades = high_ - low_;
  if (decades < 1) return even_ticks(std::pow(10, low_), std::pow(10, high_), count);
  const int stride = static_cast<int>(std::ceil(decades / (count + 1)));
  std::vector<Tick> ticks;
  for (int power = static_cast<int>(std::floor(low_)); power <= high_ + 1e-9; ++power) {
    for (const double factor : std::array{1, 2, 5}) {
      const double value = factor * std::pow(10, power), place = std::log10(value);
      const bool wanted = power % stride == 0 && (factor == 1 || decades < 2.2);
      if (!wanted || place < low_ - 1e-9 || place > high_ + 1e-9 || !can_show(value, true)) continue;
      ticks.push_back(
          {(*this)(value), power < -2 && decades > 2.2 ? fmt::format("1e{}", power) : label(value, 1)});
    }
  }
  return ticks;
}

}  // namespace ellone::io
