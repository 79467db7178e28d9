#include <algorithm>
#include <errors.hpp>
#include <io/bytes.hpp>
#include <io/outputs.hpp>
#include <io/text/delimited.hpp>
#include <io/text/numbers.hpp>
#include <io/text/words.hpp>

namespace ellone::io {
namespace {

std::string header_line(const Labels& labels, char separator) {
  if (labels.columns.empty()) return "";
  std::string line = labels.rows.empty() ? "" : text_cell(labels.corner, separator) + separator;
  for (const std::string& name : labels.columns) line += text_cell(name, separator) + separator;
  line.back() = '\n';
  return line;
}

/// A first row 0, 1, 2 would be read back as the labels that pandas gives to columns.
bool looks_like_labels(const Array& array, Index cols) {
  if (cols < 3 || array.values.is_complex() || array.values.empty()) return false;
  const auto values = array.values.values();
  return values[0] == 0 && values[1] == 1 && values[2] == 2;
}

}  // namespace

std::string text_cell(std::string_view text, char separator) {
  const std::string_view trimmed = trim(text);
  const auto number = parse_number(trimmed);
  // A spreadsheet evaluates a cell that starts like a formula, quoted or not, unless an apostrophe leads.
  const bool formula = !trimmed.empty() && is_one_of(trimmed[0], "=+-@") && !(number && !number->is_complex);
  const bool plain =
      std::ranges::none_of(text, [&](char c) { return c == separator || is_one_of(c, "\"',;|#%/\t\r\n"); });
  if (plain && !formula && !number && trimmed == text && !is_missing(text)) return std::string(text);
  if (text.empty() && separator != ' ') return "";
  std::string cell = formula ? "\"'" : "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

void write_delimited(const std::string& path, const Array& array, const Labels& labels, char separator) {
  if (array.order != Order::row_major && !array.is_vector()) {
    return write_delimited(path, with_order(array, Order::row_major), labels, separator);
  }
  const Index size = array.values.size();
  const bool one_row = array.shape.size() == 2 && array.shape[0] == 1;
  const Index cols = array.is_vector() && !one_row ? 1 : std::max<Index>(array.shape.back(), 1),
              rows = size / cols;
  detail::require(labels.rows.empty() || std::ssize(labels.rows) == rows, "expected a name for each of ",
                  rows, " rows");
  detail::require(labels.columns.empty() || std::ssize(labels.columns) == cols,
                  "expected a name for each of ", cols, " columns");

  FileOutput output(path);
  std::string text = header_line(labels, separator);
  for (Index k = 0; k < size; ++k) {
    if (k % cols == 0 && !labels.rows.empty())
      text += text_cell(labels.rows[k / cols], separator) + separator;
    if (array.values.is_complex()) {
      append_number(text, array.values.as<Complex>()[k]);
    } else {
      append_number(text, array.values[k]);
    }
    if (k == 0 && looks_like_labels(array, cols)) text += ".0";
    text += (k + 1) % cols == 0 ? '\n' : separator;
    if (text.size() < 1 << 16) continue;
    output.write(text);
    text.clear();
  }
  output.write(text);
  output.close();
}

}  // namespace ellone::io
