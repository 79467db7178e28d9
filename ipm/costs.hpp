#pragma once

#include "model.hpp"

namespace ellone::detail {

/// What the objective and the sign constraint say about one entry of x.
struct Cost {
  double w;
  bool is_signed;

  /// Neither penalised nor bounded.
  bool is_free() const { return is_signed && w == 0; }
  /// Whether the positive part u, or the negative part v, is a variable with a bound.
  bool has_u() const { return w < infinity && !is_free(); }
  bool has_v() const { return is_signed && has_u(); }
};

/// The weights that the method works with: the problem's, unless λ = 0 waives them or a radius of 0 makes
/// them infinite.
class Costs {
 public:
  explicit Costs(const Model& model);
  Costs(const Costs&) = delete;
  Costs& operator=(const Costs&) = delete;

  /// The number of variables with a bound: the paper's 2n.
  double bounds() const { return bounds_; }
  bool any_free() const { return any_free_; }
  bool any_penalised() const { return any_penalised_; }

  /// The kernels' `reduce` over x, with `body(i, cost)`. The case without weights is compiled on its own.
  template <std::size_t Sums, std::size_t Maxima = 0, class Body>
  std::array<double, Sums + Maxima> reduce(const Body& body) const {
    if (weights_.empty()) {
      return detail::reduce<Sums, Maxima>(space_, [=](Index i) { return body(i, Cost{1, true}); });
    }
    return detail::reduce<Sums, Maxima>(space_, [body, w = weights_, lowest = lowest_](Index i) {
      return body(i, Cost{w[i], lowest < 0});
    });
  }

  /// Likewise for `for_each`.
  template <class Body>
  void for_each(const Body& body) const {
    if (weights_.empty()) return detail::for_each(space_.size, [=](Index i) { body(i, Cost{1, true}); });
    detail::for_each(space_.size, [body, w = weights_, lowest = lowest_](Index i) {
      body(i, Cost{w[i], lowest < 0});
    });
  }

 private:
  Space space_;
  Buffer own_weights_;
  In weights_;
  /// The lower bound on x: a number, because a loop that reads a bool does not vectorise.
  double lowest_;
  double bounds_ = 0;
  bool any_free_ = false, any_penalised_ = false;
};

/// Whether any process holds a part of an optional vector. One that owns nothing cannot tell by itself.
bool is_given(const Space& space, In v);

}  // namespace ellone::detail
