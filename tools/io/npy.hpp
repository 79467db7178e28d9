/// NumPy's .npy format, versions 1 to 3, whole or in slices.
#pragma once

#include <io/array.hpp>
#include <io/bytes.hpp>
#include <string>

namespace ellone::io {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

struct NpyHeader {
  Shape shape;
  Order order = Order::row_major;
  NumberType type;
  /// Bytes before the first entry.
  Index offset = 0;
};

/// Leaves `input` at the first entry. Throws if fewer bytes follow than the header promises.
NpyHeader read_npy_header(Input& input);
NpyHeader read_npy_header(const std::string& path);

/// `count` entries from entry `first` on, in the file's order.
Vector read_npy_slice(const std::string& path, Index first, Index count);

/// The bytes that precede the entries.
std::string npy_header(const Shape& shape, Order order, NumberType type);
/// For entries stored as a Vector stores them.
std::string npy_header(const Shape& shape, Order order, Field field);

Array read_npy(Input& input);
void write_npy(const std::string& path, const Array& array);

}  // namespace ellone::io
