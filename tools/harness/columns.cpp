#include <fmt/core.h>

#include <algorithm>
#include <harness/columns.hpp>

namespace ellone::harness {

std::string in_columns(const std::vector<Cells>& lines, std::size_t names) {
  std::vector<std::size_t> widths(lines.at(0).size());
  for (const Cells& line : lines) {
    for (std::size_t k = 0; k < line.size(); ++k) widths.at(k) = std::max(widths.at(k), line[k].size());
  }
  std::string text;
  for (const Cells& line : lines) {
    for (std::size_t k = 0; k < line.size(); ++k) {
      if (k > 0) text += "  ";
      text +=
          k < names ? fmt::format("{:<{}}", line[k], widths[k]) : fmt::format("{:>{}}", line[k], widths[k]);
    }
    text += '\n';
  }
  return text;
}

}  // namespace ellone::harness
