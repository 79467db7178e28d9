/// The fast path of the text reader.
#pragma once

#include <ellone/vector.hpp>
#include <string_view>

namespace ellone::io {

/// Appends a line of exactly `count` unquoted real numbers whose decimal mark is `mark` (0 for none), and
/// removes it from `text`. On anything else it returns false, and may have appended some.
bool take_plain_row(std::string_view& text, Index count, char separator, char mark, detail::Buffer& values);

}  // namespace ellone::io
