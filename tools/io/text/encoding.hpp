/// From the bytes of a text file to UTF-8.
#pragma once

#include <string>
#include <string_view>

namespace ellone::io {

/// Takes UTF-8, UTF-16 or UTF-32 and drops a byte-order mark. Other text is read as Windows-1252, which
/// can change the spelling of a name but never a number. Throws if the bytes are not text.
std::string decode_text(std::string bytes);

/// A whole file, decoded.
std::string read_text(const std::string& path);

/// Valid UTF-8 with spaces for control characters, cut with "…" after `most` characters.
std::string printable(std::string_view text, std::size_t most = std::string_view::npos);

}  // namespace ellone::io
