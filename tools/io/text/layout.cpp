#include <algorithm>
#include <errors.hpp>
#include <io/text/layout.hpp>
#include <io/text/numbers.hpp>
#include <io/text/words.hpp>
#include <span>

namespace ellone::io {
namespace {

using Records = std::span<const Record>;

bool is_number(const Cell& cell) { return parse_number(cell.text).has_value(); }

/// Has a letter, and is neither a number, nor a mistyped one, nor a missing one.
bool is_word(const Cell& cell) {
  const std::string_view text = cell.text;
  const Index letters = std::ranges::count_if(text, [](char c) { return is_letter(c) || !is_ascii(c); });
  if (letters == 0 || is_number(cell) || is_missing(text)) return false;
  return !(is_digit(text[0]) || is_one_of(text[0], "+-.(")) || letters > 3 || cell.quote != 0;
}

/// Whether the first cells count up from `first`.
bool counts_rows(Records rows, Index first) {
  return std::ranges::all_of(rows,
                             [&](const Record& row) { return parse_index(row.cells[0].text) == first++; });
}

/// How many cells are numbers, if those are 0, 1, 2, ..., as pandas labels columns that have no names.
Index numbered_columns(const Record& record) {
  Index count = 0;
  for (const Cell& cell : record.cells) {
    if (is_number(cell) && parse_index(cell.text) != count++) return 0;
  }
  return count;
}

/// pandas writes every float with a point or an exponent.
bool are_floats(Records rows, const Record& header) {
  return !rows.empty() && std::ranges::all_of(rows, [&](const Record& row) {
    for (Index j = 0; j < std::min(row.width(), header.width()); ++j) {
      if (is_number(header.cells[j]) && parse_index(row.cells[j].text)) return false;
    }
    return true;
  });
}

/// Whether a record is a title or a header, given those `below` it. A row of data with one bad cell is not.
bool is_heading(const Record& record, Records below, const Wanted& wanted) {
  const auto& cells = record.cells;
  const Index words = std::ranges::count_if(cells, is_word),
              numbers = std::ranges::count_if(cells, is_number);
  if (numbers == 0) return words > 0;
  if (below.empty()) return false;
  const auto is_wanted = [&](const Cell& cell) { return is_word(cell) && cell.name() == wanted.column; };
  if (std::ranges::any_of(cells, is_wanted)) return true;
  if (cells[0].text.empty()) {
    const bool quoted = cells[0].quote != 0 && below[0].cells.back().quote == 0;
    return quoted || words > 0 || is_word(below[0].cells[0]) ||
           numbered_columns(record) == record.width() - 1;
  }
  if (numbered_columns(record) >= 3 && are_floats(below, record)) return true;
  const auto as_wide = [&](const Record& row) { return row.width() == record.width(); };
  const bool above_header = std::ranges::none_of(below[0].cells, is_number) && below[0].width() > 1;
  return words > 0 && (above_header || (words >= numbers && !as_wide(below[0]) && !as_wide(below.back())));
}

/// Empty cells at the end of the first row are a trailing separator, unless another record fills them.
Index row_width(Records rows, const Record* header) {
  Index width = std::max<Index>(rows[0].width(), 1);
  const auto widen = [&](const Record& other) {
    if (other.width() <= std::ssize(rows[0].cells)) width = std::max(width, other.width());
  };
  std::ranges::for_each(rows, widen);
  if (header != nullptr) widen(*header);
  return width;
}

/// A decimal comma is a reason to quote a cell that is no name.
bool has_quoted_name(const Record& row) {
  const Cell& first = row.cells[0];
  return first.quote != 0 && row.cells.back().quote == 0 && !(contains(first.text, ',') && is_number(first));
}

/// R's write.table quotes the names of rows, or numbers them from 1, and gives them no heading.
bool has_r_row_names(Records rows, const Record* header, char separator) {
  if (header == nullptr) return std::ranges::all_of(rows, has_quoted_name) && counts_rows(rows, 1);
  if (std::ranges::all_of(rows, has_quoted_name) || is_word(rows[0].cells[0])) return true;
  if (!counts_rows(rows, 1) || rows[0].follows_gap) return false;
  // A title of one word less than the row has cells would look the same.
  detail::require(rows.size() > 3 || (separator != blanks && header->width() > 1), "line ",
                  header->start.line,
                  ": this is either a title, or a header above numbered rows; start a title with '#'");
  return true;
}

std::vector<std::string> names_in(const Record& record) {
  std::vector<std::string> names;
  for (Index j = 0; j < record.width(); ++j) names.push_back(record.cells[j].name());
  return names;
}

/// NumPy's savetxt writes its header as a comment.
std::vector<std::string> commented_names(std::string_view comment, char separator, Index width) {
  if (comment.size() < 2 || !is_one_of(comment[0], "#%")) return {};
  Cursor cursor{comment.substr(1)};
  Record record;
  if (!next_record(cursor, separator, record) || record.width() != width) return {};
  if (std::ranges::none_of(record.cells, is_word) || record.cells[0].text.empty()) return {};
  return names_in(record);
}

void read_header(const Record& header, Records rows, char separator, Layout& layout) {
  if (header.width() == layout.width) {
    layout.names = names_in(header);
    layout.has_row_names = layout.width > 1 && (layout.names[0].empty() || layout.names[0] == "Unnamed: 0");
  } else if (header.width() + 1 == layout.width && has_r_row_names(rows, &header, separator)) {
    layout.names = names_in(header);
    layout.names.insert(layout.names.begin(), "");
    layout.has_row_names = true;
  } else {
    const bool is_title = header.width() == 1 || separator == blanks || rows[0].follows_gap;
    detail::require(is_title, "line ", rows[0].start.line, " has ", layout.width, " cells, expected ",
                    header.width(), " as in the header on line ", header.start.line);
  }
}

}  // namespace

Layout find_layout(Cursor cursor, char separator, const Wanted& wanted) {
  const std::vector<Record> sample = sample_records(cursor, separator);
  detail::require(!sample.empty(), "is empty, expected numbers");
  Records rows = sample;
  const Record* header = nullptr;
  for (; !rows.empty() && is_heading(rows[0], rows.subspan(1), wanted); rows = rows.subspan(1)) {
    // What follows a full header is a row, so that a row of text is reported and not skipped.
    const bool follows_header = header != nullptr && !rows[0].follows_gap && separator != blanks &&
                                header->width() > 1 && header->width() == sample.back().width();
    if (follows_header && std::ranges::none_of(header->cells, is_number)) break;
    header = rows.data();
  }
  detail::require(!rows.empty(), "line ", sample.back().start.line, ": found only text, such as ",
                  quote(sample.back().cells[0].text), ", expected rows of numbers");

  Layout layout{rows[0].start, row_width(rows, header)};
  if (header != nullptr) read_header(*header, rows, separator, layout);
  if (layout.names.empty()) {
    layout.names = commented_names(rows[0].comment, separator, layout.width);
    layout.has_row_names = layout.width > 1 && has_r_row_names(rows, nullptr, separator);
  }
  // Named coefficients, as we write them, read back as a vector.
  if (wanted.kind != Wanted::matrix && layout.width == 2 && !layout.names.empty()) {
    const auto named = [](const Record& row) { return is_word(row.cells[0]) || has_quoted_name(row); };
    layout.has_row_names |= std::ranges::all_of(rows, named);
  }
  return layout;
}

}  // namespace ellone::io
