#pragma once

#include <kernels.hpp>

namespace ellone::harness {

inline double length(const Vector& v) { return detail::norm(std::ssize(v.values()), v.values()); }

/// ‖u − v‖, where either may be complex.
inline double distance(const Vector& u, const Vector& v) {
  Vector difference(u.size(), common_field(u.field(), v.field())), other = difference;
  detail::convert(u, difference);
  detail::convert(v, other);
  detail::add_scaled(-1, other.values(), difference.values());
  return length(difference);
}

}  // namespace ellone::harness
