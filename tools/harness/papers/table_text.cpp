#include <fmt/core.h>

#include <cmath>
#include <harness/columns.hpp>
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
  std::vector<Cells> lines{table.columns};
  for (const Row& row : table.rows) {
    std::transform(row.begin(), row.end(), std::back_inserter(lines.emplace_back()), cell);
  }
  return in_columns(lines);
}

}  // namespace ellone::harness
