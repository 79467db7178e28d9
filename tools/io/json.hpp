/// JSON values, so that one source file alone has to compile the JSON library.
#pragma once

#include <cstdint>
#include <ellone/vector.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace ellone::io {

struct Json;
using JsonList = std::vector<Json>;
/// Fields keep their order.
using JsonObject = std::vector<std::pair<std::string, Json>>;
/// A whole number is an Index wherever it fits in one.
using JsonValue =
    std::variant<std::monostate, bool, Index, std::uint64_t, double, std::string, JsonList, JsonObject>;

struct Json : JsonValue {
  using JsonValue::JsonValue;

  /// Null unless the value has this type.
  template <class T>
  const T* get() const {
    return std::get_if<T>(static_cast<const JsonValue*>(this));
  }
};

/// Throws std::invalid_argument for a fault of syntax, a repeated field, or brackets nested too deeply.
Json parse_json(std::string_view text, int max_depth);

/// Indented. Numbers read back exactly, and those that are not finite become null.
std::string json_text(const Json& value);

}  // namespace ellone::io
