#include <algorithm>
#include <cmath>
#include <errors.hpp>
#include <io/bytes.hpp>
#include <io/limits.hpp>
#include <io/text/numbers.hpp>
#include <io/text/sparse_text.hpp>
#include <io/text/words.hpp>

namespace ellone::io {
namespace {

using detail::require;

enum class Symmetry { general, symmetric, skew, hermitian };

class Parser {
 public:
  explicit Parser(std::string_view text) : rest_(text) {
    while (!rest_.empty() && words_.empty()) read_line();
    require(!words_.empty(), "is empty, expected a matrix");
    const std::string banner = lower_case(words_);
    std::string_view words = banner;
    require(take_word(words, "% \t") == "matrixmarket" && take_word(words) == "matrix", "line ", line_,
            ": expected a banner such as '%%MatrixMarket matrix coordinate real general'");
    sparse_ = choose(words, {"array", "coordinate"}) == 1;
    const Index type = choose(words, {"complex", "pattern", "real", "double", "integer", "unsigned-integer"});
    field_ = type == 0 ? Field::complex : Field::real;
    pattern_ = type == 1;
    symmetry_ = static_cast<Symmetry>(choose(words, {"general", "symmetric", "skew-symmetric", "hermitian"}));
    require(sparse_ || !pattern_, "line ", line_, ": an array cannot be a pattern, expected 'coordinate'");
  }

  Data parse() {
    require(next_line(), "is cut off: expected a line with the matrix's size");
    constexpr Index most = Index{1} << 56;
    rows_ = index("a number of rows", 0, most);
    cols_ = index("a number of columns", 0, most);
    require(symmetry_ == Symmetry::general || rows_ == cols_, "line ", line_,
            ": expected a square matrix, found ", rows_, " × ", cols_);
    count_ = sparse_ ? index("a number of entries", 0, most) : entry_count({rows_, cols_});
    if (!sparse_ && symmetry_ != Symmetry::general)
      count_ = (count_ + (symmetry_ == Symmetry::skew ? -rows_ : rows_)) / 2;
    end_line();
    require(count_ <= std::ssize(rest_) / 2 + 1, "is cut off: line ", line_, " promises ", count_,
            " entries, but only ", rest_.size(), " bytes follow");
    Data data = sparse_ ? Data(coordinates()) : Data(columns());
    if (next_line())
      detail::throw_invalid(
          detail::join("line ", line_, ": expected the file to end after ", count_, " entries"));
    return data;
  }

 private:
  Index choose(std::string_view& words, const std::vector<std::string>& choices) const {
    const std::string_view word = take_word(words);
    const auto found = std::ranges::find(choices, word);
    require(found != choices.end(), "line ", line_, ": expected one of ", quote_list(choices), ", found ",
            quote(word));
    return found - choices.begin();
  }

  void read_line() {
    words_ = trim(take_line(rest_));
    ++line_;
  }

  bool next_line() {
    while (!rest_.empty()) {
      read_line();
      if (!words_.empty() && !is_one_of(words_[0], "%#")) return true;
    }
    return false;
  }

  void start_entry(Index k) { require(next_line(), "is cut off: expected ", count_, " entries, found ", k); }

  void end_line() {
    const std::string_view extra = take_word(words_);
    if (extra.empty() || is_one_of(extra[0], "%#")) return;
    detail::throw_invalid(detail::join("line ", line_, ": expected the line to end, found ", quote(extra)));
  }

  Index index(const char* what, Index least, Index most) {
    const std::string_view word = take_word(words_);
    const auto whole = parse_index(word);
    const double value = whole ? static_cast<double>(*whole) : require_real(word, line_);
    if (value < static_cast<double>(least) || value > static_cast<double>(most) ||
        value != std::floor(value)) {
      detail::throw_invalid(detail::join("line ", line_, ": expected ", what, " from ", least, " to ", most,
                                         ", found ", quote(word)));
    }
    return whole.value_or(static_cast<Index>(value));
  }

  Complex value() {
    const double re = pattern_ ? 1 : require_real(take_word(words_), line_);
    const double im = field_ == Field::complex ? require_real(take_word(words_), line_) : 0;
    end_line();
    return {re, im};
  }

  Complex mirrored(Complex value) const {
    return symmetry_ == Symmetry::skew ? -value : symmetry_ == Symmetry::hermitian ? std::conj(value) : value;
  }

  Array columns() {
    require_memory(8.0 * width(field_) * rows_ * cols_, "a " + to_text({rows_, cols_}) + " array");
    Array array{{rows_, cols_}, Vector(rows_ * cols_, field_), Order::column_major};
    const auto put = [&](Index i, Index j, Complex entry) {
      double* place = &array.values.values()[(j * rows_ + i) * width(field_)];
      place[0] = entry.real();
      if (field_ == Field::complex) place[1] = entry.imag();
    };
    for (Index j = 0, k = 0; k < count_; ++j) {
      const Index first = symmetry_ == Symmetry::general ? 0 : symmetry_ == Symmetry::skew ? j + 1 : j;
      for (Index i = first; i < rows_; ++i) {
        start_entry(k++);
        const Complex entry = value();
        if (symmetry_ != Symmetry::general) put(j, i, mirrored(entry));
        put(i, j, entry);
      }
    }
    return array;
  }

  SparseMatrix coordinates() {
    const Index room = symmetry_ == Symmetry::general ? count_ : 2 * count_;
    require_memory(8.0 * (2 + width(field_)) * room, detail::join("a matrix of ", room, " entries"));
    SparseMatrix matrix{rows_, cols_};
    detail::Buffer values;
    matrix.row.reserve(room);
    matrix.col.reserve(room);
    values.reserve(room * width(field_));
    const auto put = [&](Index i, Index j, Complex entry) {
      matrix.row.push_back(i);
      matrix.col.push_back(j);
      values.push_back(entry.real());
      if (field_ == Field::complex) values.push_back(entry.imag());
    };
    bool below = false, above = false;
    for (Index k = 0; k < count_; ++k) {
      start_entry(k);
      const Index i = index("a row", 1, rows_) - 1, j = index("a column", 1, cols_) - 1;
      const Complex entry = value();
      put(i, j, entry);
      if (symmetry_ == Symmetry::general || i == j) continue;
      put(j, i, mirrored(entry));
      (i > j ? below : above) = true;
      require(!(below && above), "line ", line_,
              ": has entries on both sides of the diagonal, expected one triangle or 'general'");
    }
    matrix.values = Vector(std::move(values), field_);
    return matrix;
  }

  std::string_view rest_, words_;
  Index line_ = 0, rows_ = 0, cols_ = 0, count_ = 0;
  bool sparse_ = false, pattern_ = false;
  Field field_ = Field::real;
  Symmetry symmetry_ = Symmetry::general;
};

/// `matrix` gives each entry's place, or is null for a dense array.
void write_entries(const std::string& path, const std::string& size, const Vector& values,
                   const SparseMatrix* matrix) {
  FileOutput output(path);
  output.write(detail::join("%%MatrixMarket matrix ", matrix != nullptr ? "coordinate " : "array ",
                            values.is_complex() ? "complex" : "real", " general\n", size, "\n"));
  const Index parts = width(values.field());
  std::string line;
  for (Index k = 0; k < values.size(); ++k) {
    line = matrix != nullptr ? detail::join(matrix->row[k] + 1, " ", matrix->col[k] + 1, " ") : "";
    for (Index p = 0; p < parts; ++p) {
      append_number(line, values.values()[k * parts + p]);
      line += p + 1 < parts ? ' ' : '\n';
    }
    output.write(line);
  }
  output.close();
}

}  // namespace

bool is_matrix_market(std::string_view text) {
  text = trim(text.substr(0, 256));
  return text.starts_with('%') && lower_case(take_word(text, "% \t\r\n")) == "matrixmarket";
}

Data parse_matrix_market(std::string_view text) { return Parser(text).parse(); }

void write_matrix_market(const std::string& path, const Array& array) {
  const Index rows = array.shape.size() == 2 ? array.shape[0] : array.values.size();
  const Index cols = array.shape.size() == 2 ? array.shape[1] : 1;
  write_entries(path, detail::join(rows, " ", cols), with_order(array, Order::column_major).values, nullptr);
}

void write_matrix_market(const std::string& path, const SparseMatrix& matrix) {
  write_entries(path, detail::join(matrix.rows, " ", matrix.cols, " ", matrix.values.size()), matrix.values,
                &matrix);
}

}  // namespace ellone::io
