/// Checks of the methods' options. They throw std::invalid_argument, naming the option and its value.
#pragma once

#include "errors.hpp"
#include "kernels.hpp"

namespace ellone::detail {

inline void require_between(std::string_view name, double value, double low, double high) {
  require(value > low && value < high, name, " must lie strictly between ", low, " and ", high, ", but is ",
          value);
}

/// For an option that is positive, or 0 to have it chosen.
inline void require_positive_or_automatic(std::string_view name, double value) {
  require(value >= 0 && value < infinity, name, " must be positive and finite, or 0 for automatic, but is ",
          value);
}

}  // namespace ellone::detail
