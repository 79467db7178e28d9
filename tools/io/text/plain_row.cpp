#include <algorithm>
#include <array>
#include <charconv>
#include <io/text/plain_row.hpp>
#include <io/text/words.hpp>

namespace ellone::io {
namespace {

constexpr std::array powers_of_ten{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                   1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

/// Returns the end of the number, or null if there is none.
const char* take_number(const char* const first, const char* const end, char mark, double& value) {
  const bool negative = first != end && *first == '-';
  const char* next = first + (negative ? 1 : 0);
  std::uint64_t digits = 0;
  const auto take_digits = [&] {
    const char* const start = next;
    for (; next != end && is_digit(*next); ++next) digits = 10 * digits + (*next - '0');
    return next - start;
  };
  const Index whole = take_digits();
  if (whole == 0) return nullptr;
  Index decimals = 0;
  if (mark != 0 && next != end && *next == mark) {
    ++next;
    if ((decimals = take_digits()) == 0) return nullptr;
  }
  const bool has_exponent = next != end && (*next == 'e' || *next == 'E');
  if (!has_exponent && whole + decimals < std::ssize(powers_of_ten)) {
    // Both operands are exact, so the quotient is correctly rounded: Clinger, "How to Read Floating Point
    // Numbers Accurately".
    value = static_cast<double>(static_cast<Index>(digits)) / powers_of_ten[decimals] * (negative ? -1 : 1);
    return next;
  }
  if (has_exponent) {
    next += next + 1 != end && is_one_of(next[1], "+-") ? 2 : 1;
    take_digits();
  }
  std::array<char, 40> spelling;
  const Index length = next - first;
  if (length > std::ssize(spelling)) return nullptr;
  const char* start = first;
  if (mark == ',') {
    std::replace_copy(first, next, spelling.data(), ',', '.');
    start = spelling.data();
  }
  const auto parsed = std::from_chars(start, start + length, value);
  return parsed.ec == std::errc() && parsed.ptr == start + length ? next : nullptr;
}

}  // namespace

bool take_plain_row(std::string_view& text, Index count, char separator, char mark, detail::Buffer& values) {
  const char *next = text.data(), *const end = next + text.size();
  for (Index j = 0; j < count; ++j) {
    if (j > 0 && (next == end || *next++ != separator)) return false;
    while (next != end && *next == ' ') ++next;
    double value = 0;
    if ((next = take_number(next, end, mark, value)) == nullptr) return false;
    values.push_back(value);
  }
  while (next != end && !is_line_end(*next)) {
    if (*next != ' ' && *next != separator) return false;
    ++next;
  }
  text = {next, end};
  take_line(text);
  return true;
}

}  // namespace ellone::io
