#include <bit>
#include <errors.hpp>
#include <io/limits.hpp>
#include <io/npy.hpp>
#include <io/text/words.hpp>

namespace ellone::io {
namespace {

using detail::require;

constexpr char own_byte_order = std::endian::native == std::endian::little ? '<' : '>';
constexpr Index longest_header = 1 << 16;

/// What follows `key` in the header, which is a Python dictionary.
std::string_view value_of(std::string_view dictionary, const std::string& key) {
  std::size_t at = dictionary.find("'" + key + "'");
  if (at == std::string_view::npos) at = dictionary.find('"' + key + '"');
  at = dictionary.find(':', at);
  require(at != std::string_view::npos, "expected '", key, "' in the .npy header");
  return trim(dictionary.substr(at + 1));
}

NumberType parse_type(std::string_view value) {
  require(value.starts_with('\'') || value.starts_with('"'),
          "holds records with named fields, expected numbers");
  const std::string_view code = value.substr(1, value.find(value[0], 1) - 1);
  require(!code.starts_with("|O"), "holds pickled Python objects, expected numbers",
          " (write a sparse matrix with scipy.sparse.save_npz)");
  const Index bytes = code.size() > 2 ? parse_index(code.substr(2)).value_or(0) : 0;
  require(bytes > 0 && bytes <= longest_header && is_one_of(code[0], "<>|=") && is_letter(code[1]),
          "holds entries of type ", quote(code), ", expected booleans, integers, floats or complex numbers");
  return {code[1], static_cast<int>(bytes), is_one_of(code[0], "<>") && code[0] != own_byte_order};
}

Shape parse_shape(std::string_view value) {
  const std::size_t end = value.find(')');
  require(value.starts_with('(') && end != std::string_view::npos, "expected a shape in the .npy header");
  Shape shape;
  // Python 2 wrote long integers with an L.
  for (std::string_view rest = value.substr(1, end - 1); !rest.empty();) {
    const std::string_view word = take_word(rest, ", L");
    if (word.empty()) break;
    const auto length = parse_index(word);
    require(length.has_value(), "expected a length in the .npy header's shape, found ", quote(word));
    shape.push_back(*length);
  }
  return shape;
}

}  // namespace

NpyHeader read_npy_header(Input& input) {
  const Index size = input.remaining();
  require(size >= 8 && input.read(6) == npy_magic,
          "is not a .npy file: expected it to start with \\x93NUMPY");
  const int version = static_cast<unsigned char>(input.read(2)[0]);
  require(version >= 1 && version <= 3, "has .npy version ", version, ", expected 1, 2 or 3");
  Index length = 0;
  for (int shift = 0; const unsigned char byte : input.read(version == 1 ? 2 : 4)) {
    length |= Index{byte} << shift;
    shift += 8;
  }
  require(length <= longest_header, "has a header of ", length, " bytes, expected at most ", longest_header);
  const std::string dictionary = input.read(length);

  const std::string_view fortran = value_of(dictionary, "fortran_order");
  require(fortran.starts_with("True") || fortran.starts_with("False"),
          "expected True or False as fortran_order");
  NpyHeader header{parse_shape(value_of(dictionary, "shape")),
                   fortran.starts_with("True") ? Order::column_major : Order::row_major,
                   parse_type(value_of(dictionary, "descr")), size - input.remaining()};
  input.require_items(entry_count(header.shape), header.type.bytes);
  return header;
}

NpyHeader read_npy_header(const std::string& path) {
  return naming(path, [&] {
    FileInput input(path);
    return read_npy_header(input);
  });
}

Vector read_npy_slice(const std::string& path, Index first, Index count) {
  return naming(path, [&] {
    FileInput input(path);
    const NpyHeader header = read_npy_header(input);
    const Index total = entry_count(header.shape);
    require(first >= 0 && count >= 0 && count <= total - first, "has ", total, " entries, expected ", count,
            " from entry ", first, " on");
    input.skip(first * header.type.bytes);
    return read_numbers(input, header.type, count);
  });
}

std::string npy_header(const Shape& shape, Order order, NumberType type) {
  std::string lengths;
  for (const Index length : shape) lengths += detail::join(lengths.empty() ? "" : ", ", length);
  const char byte_order = type.kind == 'S' || type.bytes == 1 ? '|' : own_byte_order;
  std::string dictionary =
      detail::join("{'descr': '", std::string{byte_order, type.kind}, type.bytes,
                   "', 'fortran_order': ", order == Order::column_major ? "True" : "False", ", 'shape': (",
                   lengths, shape.size() == 1 ? "," : "", "), }");
  // The entries start on a multiple of 64 bytes, after 10 of preamble and a final newline.
  dictionary.append(63 - (dictionary.size() + 10) % 64, ' ').push_back('\n');
  const std::size_t length = dictionary.size();
  return std::string(npy_magic) +
         std::string{1, 0, static_cast<char>(length), static_cast<char>(length >> 8)} + dictionary;
}

std::string npy_header(const Shape& shape, Order order, Field field) {
  return npy_header(shape, order, field == Field::complex ? NumberType{'c', 16} : NumberType{'f', 8});
}

Array read_npy(Input& input) {
  const NpyHeader header = read_npy_header(input);
  return {header.shape, read_numbers(input, header.type, entry_count(header.shape)), header.order,
          Origin{.boolean = header.type.kind == 'b'}};
}

void write_npy(const std::string& path, const Array& array) {
  FileOutput output(path);
  output.write(npy_header(array.shape, array.order, array.values.field()));
  output.write(bytes_of(array.values.values()));
  output.close();
}

}  // namespace ellone::io
