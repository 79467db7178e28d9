#include <algorithm>
#include <cmath>
#include <errors.hpp>
#include <io/limits.hpp>
#include <io/text/layout.hpp>
#include <io/text/numbers.hpp>
#include <io/text/plain_row.hpp>
#include <io/text/words.hpp>

namespace ellone::io {
namespace {

using detail::join;

/// Turns an array pasted from MATLAB, [1 2; 3 4], or from Python, [[1, 2], [3, 4]], into rows.
std::string without_brackets(std::string_view text) {
  std::string rows;
  Index depth = 0;
  const bool nested = trim(trim(text).substr(1)).starts_with('[');
  for (const char c : text) {
    depth += c == '[' ? 1 : c == ']' ? -1 : 0;
    const bool between_rows = nested && (is_line_end(c) || (c == ',' && depth < 2));
    rows += c == ';' || c == ']' ? '\n' : c == '[' || between_rows ? ' ' : c;
  }
  return rows;
}

bool is_bracketed(std::string_view text) {
  text = trim(text);
  return text.starts_with('[') && (text.ends_with(']') || text.ends_with("];"));
}

/// Collects the rows below the header.
class Body {
 public:
  Body(Layout layout, char separator, bool gaps)
      : layout_(std::move(layout)),
        separator_(separator),
        gaps_(gaps),
        cols_(layout_.width - (layout_.has_row_names ? 1 : 0)) {}

  Table read() {
    Cursor cursor = layout_.body;
    reserve(cursor.rest);
    for (Record record;; ++rows_) {
      if (add_plain_row(cursor)) continue;
      if (!next_record(cursor, separator_, record)) break;
      add_row(record);
    }
    check_decimal_marks();
    if (layout_.has_row_names && !layout_.names.empty()) {
      labels_.corner = layout_.names[0];
      layout_.names.erase(layout_.names.begin());
    }
    labels_.columns = std::move(layout_.names);
    const Origin origin{.boolean = booleans_ == rows_ * cols_};
    return {{{rows_, cols_}, Vector(std::move(values_), field_), Order::row_major, origin},
            std::move(labels_)};
  }

 private:
  void reserve(std::string_view text) {
    const char ending = contains(text, '\n') ? '\n' : '\r';
    const Index lines = std::ranges::count(text, ending) + 1, most = std::ssize(text) / 2 + 1;
    const Index count = cols_ > most / lines ? most : lines * cols_;
    require_memory(8.0 * static_cast<double>(count) + static_cast<double>(text.size()), "a table this large");
    values_.reserve(count);
  }

  /// Most rows are plain numbers with the decimal mark seen so far, and take this short cut. False
  /// leaves the row unread.
  bool add_plain_row(Cursor& cursor) {
    if (field_ == Field::complex || cursor.rest.empty()) return false;
    Cursor after = cursor;
    Cell name;
    if (layout_.has_row_names) {
      const char first = cursor.rest[0];
      if (!is_letter(first) && !is_digit(first) && first != '"') return false;
      name = take_cell(after, separator_);
      if (!after.rest.starts_with(separator_)) return false;
      after.rest.remove_prefix(1);
    }
    const char mark = !comma_.empty()  ? (separator_ == ',' || !comma_is_decimal_ ? '\0' : ',')
                      : point_.empty() ? '\0'
                                       : '.';
    const std::size_t size = values_.size();
    if (!take_plain_row(after.rest, cols_, separator_, mark, values_)) {
      values_.resize(size);
      return false;
    }
    if (layout_.has_row_names) labels_.rows.push_back(name.name());
    cursor = {after.rest, after.line + 1};
    return true;
  }

  void add_row(const Record& record) {
    const Index line = record.start.line,
                count = std::min(std::ssize(record.cells), std::max(record.width(), layout_.width));
    if (count != layout_.width) {
      fail(line, std::min(count, layout_.width),
           join("the row has ", count, count == 1 ? " cell" : " cells", ", expected ", layout_.width,
                " as on line ", layout_.body.line));
    }
    if (layout_.has_row_names) labels_.rows.push_back(record.cells[0].name());
    for (Index j = layout_.width - cols_; j < layout_.width; ++j) add_cell(record.cells[j], line, j);
  }

  void add_cell(const Cell& cell, Index line, Index column) {
    auto number = parse_number(cell.text);
    if (!number && gaps_ && is_missing(cell.text)) number = Number{.value = NAN};
    if (!number) fail(line, column, why_not_a_number(cell.text));
    if (separator_ == no_separator && cell.quote == 0 && contains(cell.text, ',')) {
      fail(line, 1, join("the row has more than 1 cell, expected 1 as on line ", layout_.body.line));
    }
    if (std::string& first = number->mark == ',' ? comma_ : point_; number->mark != 0 && first.empty()) {
      first = place(line, column) + ": " + quote(cell.text);
    }
    comma_is_decimal_ |= number->mark == ',' && !number->doubtful;
    booleans_ += number->is_boolean ? 1 : 0;
    if (number->is_complex && field_ == Field::real) make_complex();
    values_.push_back(number->value.real());
    if (field_ == Field::complex) values_.push_back(number->value.imag());
  }

  void make_complex() {
    detail::Buffer parts;
    parts.reserve(2 * values_.capacity());
    for (const double value : values_) parts.insert(parts.end(), {value, 0.0});
    values_ = std::move(parts);
    field_ = Field::complex;
  }

  void check_decimal_marks() const {
    if (comma_.empty()) return;
    detail::require(point_.empty(), comma_, " has a comma where ", point_,
                    " has a point; expected one decimal mark, and no thousands separators");
    // Semicolons are what programs separate cells with when the comma is the decimal mark.
    detail::require(
        comma_is_decimal_ || separator_ == ';', comma_,
        " has either a decimal comma or a thousands separator; save the file with decimal points");
  }

  std::string place(Index line, Index column) const {
    const bool named = column < std::ssize(layout_.names) && !layout_.names[column].empty();
    return join("line ", line, ", column ", column + 1,
                named ? " (" + quote(layout_.names[column]) + ")" : "");
  }

  [[noreturn]] void fail(Index line, Index column, const std::string& cause) const {
    detail::throw_invalid(place(line, column) + ": " + cause);
  }

  Layout layout_;
  char separator_;
  bool gaps_;
  Index cols_;
  Index rows_ = 0;
  Index booleans_ = 0;
  detail::Buffer values_;
  Field field_ = Field::real;
  Labels labels_;
  /// Where each decimal mark was first seen.
  std::string point_, comma_;
  bool comma_is_decimal_ = false;
};

}  // namespace

Table parse_delimited(std::string_view text, const Wanted& wanted) {
  std::string rows;
  Cursor cursor{text};
  char separator = 0;
  if (is_bracketed(text)) {
    cursor.rest = rows = without_brackets(text);
    separator = contains(rows, ',') ? ',' : blanks;
  } else {
    separator = find_separator(cursor, wanted);
  }
  return Body(find_layout(cursor, separator, wanted), separator, wanted.gaps).read();
}

}  // namespace ellone::io
