#include <ellone/solve.hpp>

#include "parameter_text.hpp"

#define FIELD(path) \
  [](auto& options) -> auto& { return options.path; }  // NOLINT(bugprone-macro-parentheses)

namespace ellone {

std::span<const MethodParameter> method_parameters() {
  using detail::choice;
  using detail::parameter;
  static const std::vector<MethodParameter> table{
      // parameter("ipm-sigma1", "help", {Method::ipm}, FIELD(ipm.sigma1)),
  };
  return table;
}

}  // namespace ellone
