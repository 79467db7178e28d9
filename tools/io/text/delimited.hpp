/// Tables of numbers as delimited text.
#pragma once

#include <io/array.hpp>
#include <io/table.hpp>
#include <string>

namespace ellone::io {

/// What the caller is going to do with a file, which can settle what the text alone leaves open.
struct Wanted {
  enum Kind { anything, vector, matrix } kind = anything;
  /// The name of a column that the header should have.
  std::string column;
  /// A cell such as NA, or an empty one, is read as NaN instead of being refused.
  bool gaps = false;
};

struct Table {
  Array array;
  Labels labels;
};

/// `text` is UTF-8. A fault is reported with its line, its column and its cause.
Table parse_delimited(std::string_view text, const Wanted& wanted = {});

/// A vector has one entry a line. Otherwise the last axis runs along the line.
void write_delimited(const std::string& path, const Array& array, const Labels& labels, char separator);

}  // namespace ellone::io
