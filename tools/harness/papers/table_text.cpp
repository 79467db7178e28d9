#include <fmt/format.h>

#include <cmath>
#include <harness/papers/experiment.hpp>

namespace ellone::harness {
namespace {

/// Three significant digits, or all that stand before the point.
std::string cell(double figure) {
  if (std::isnan(figure)) return "-";
  return std::abs(figure) >= 100 ? fmt::format("{:.0f}", figure) : fmt::format("{:.3g}", figure);
}

}  // namespace

std::string to_text(const Table& table) {
  std::vector<std::vector<std::string>> lines{table.columns};
  for (const Row& row : table.rows) {
    std::transform(row.begin(), row.end(), std::back_inserter(lines.emplace_back()), cell);
  }
  std::vector<std::size_t> widths(table.columns.size());
  for (const auto& line : lines) {
    for (std::size_t k = 0; k < line.size(); ++k) widths.at(k) = std::max(widths.at(k), line[k].size());
  }
  std::string text;
  for (const auto& line : lines) {
    for (std::size_t k = 0; k < line.size(); ++k)
      text += fmt::format("{:>{}}", line[k], widths[k] + (k > 0 ? 2 : 0));
    text += '\n';
  }
  return text;
}

}  // namespace ellone::harness
