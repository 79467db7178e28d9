/// Makes a field of Options into a MethodParameter.
#pragma once

#include <algorithm>
#include <charconv>
#include <ellone/solve.hpp>
#include <type_traits>

#include "errors.hpp"

namespace ellone::detail {

/// A number or a switch. `field` is a generic lambda that returns a reference to it, given the options.
template <class FieldOf>
MethodParameter parameter(const std::string& name, std::string help, std::vector<Method> methods,
                          FieldOf field) {
  using Value = std::decay_t<decltype(field(std::declval<Options&>()))>;
  const auto get = [=](const Options& options) -> std::string {
    if constexpr (std::is_same_v<Value, bool>) return field(options) ? "on" : "off";
    return join(field(options));
  };
  const auto set = [=](Options& options, std::string_view text) {
    if constexpr (std::is_same_v<Value, bool>) {
      const bool on = text == "on" || text == "true" || text == "1";
      require(on || text == "off" || text == "false" || text == "0", name, " must be on or off, but is '",
              text, "'");
      field(options) = on;
    } else {
      const char* const last = text.data() + text.size();
      const auto [end, error] = std::from_chars(text.data(), last, field(options));
      require(error == std::errc() && end == last, name, " must be a",
              std::is_integral_v<Value> ? " whole" : "", " number, but is '", text, "'");
    }
  };
  return {name, std::move(help), std::move(methods), get, set};
}

/// An enumeration, whose values are named in order by `choices`.
template <class FieldOf>
MethodParameter choice(const std::string& name, const std::string& help, std::vector<Method> methods,
                       const std::vector<std::string>& choices, FieldOf field) {
  using Value = std::decay_t<decltype(field(std::declval<Options&>()))>;
  std::string listed;
  for (const std::string& word : choices) listed += (listed.empty() ? "" : ", ") + word;
  const auto get = [=](const Options& options) {
    return choices.at(static_cast<std::size_t>(field(options)));
  };
  const auto set = [=](Options& options, std::string_view text) {
    const auto found = std::find(choices.begin(), choices.end(), text);
    require(found != choices.end(), name, " must be one of ", listed, ", but is '", text, "'");
    field(options) = static_cast<Value>(found - choices.begin());
  };
  return {name, help + ": " + listed, std::move(methods), get, set};
}

}  // namespace ellone::detail
