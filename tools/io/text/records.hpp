/// Splitting delimited text into records and cells.
#pragma once

#include <ellone/vector.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace ellone::io {

/// As a separator: any run of spaces and tabs.
inline constexpr char blanks = ' ';
/// As a separator: each line is one cell.
inline constexpr char no_separator = '\n';

struct Cell {
  /// Trimmed, and without its outer quotes.
  std::string_view text;
  /// The quotation mark around it, or 0.
  char quote = 0;

  /// With doubled quotes made single.
  std::string name() const;
};

/// The text that is still to be read, and the number of its first line.
struct Cursor {
  std::string_view rest;
  Index line = 1;
};

struct Record {
  Cursor start;
  std::vector<Cell> cells;
  /// The last comment since the record before, with its marker.
  std::string_view comment;
  bool follows_gap = false;

  /// The cells up to the last that is not empty.
  Index width() const;
};

/// Reads one cell, and stops at the separator or the end of the line.
Cell take_cell(Cursor& cursor, char separator);

/// Reads the next record that is neither a comment nor all empty cells. False at the end.
bool next_record(Cursor& cursor, char separator, Record& record);

/// The first few records.
std::vector<Record> sample_records(Cursor cursor, char separator);

}  // namespace ellone::io
