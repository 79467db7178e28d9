#pragma once

#include <string>
#include <vector>

namespace ellone::harness {

using Cells = std::vector<std::string>;

/// Lines of equally many cells, in columns. The first `names` columns are aligned left, and the others right.
std::string in_columns(const std::vector<Cells>& lines, std::size_t names = 0);

}  // namespace ellone::harness
