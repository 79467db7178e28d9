#include "engine.hpp"

#include "subgradient.hpp"

namespace ellone::detail {

Iterate::Iterate(Model& model) : x(model.xs.size), r(model.ys.size), g(model.xs.size) { clear(model); }

void Iterate::clear(Model& model) {
  fill(0, x);
  copy(model.b, r);
  copy(model.correlations(), g);
  if (!shifted) return;
  add_scaled(1, shift, r);
  add_scaled(1, shift_image, g);
}

void Iterate::refresh(Model& model) {
  model.residual(x, r);
  if (shifted) add_scaled(1, shift, r);
  model.adjoint(r, g);
}

Assessment assessment(const Model& model, const Iterate& iterate, const EntrySums& sums) {
  const In b = model.b, r = iterate.r, shift = iterate.shifted ? In(iterate.shift) : r;
  const double share = iterate.shifted ? 1 : 0;
  const auto [misfit, by, yy, alignment] = reduce<4>(model.ys, [=](Index i) {
    const double residual = r[i] - share * shift[i];
    return std::array{residual * residual, b[i] * r[i], r[i] * r[i], residual * r[i]};
  });
  return {.measures = {.penalty = sums.penalty,
                       .residual = std::sqrt(misfit),
                       .peak = sums.peak + 0 * sums.slope_squares,  // Keeps a NaN that the maximum lost.
                       .free_part = sums.free_part,
                       .by = by,
                       .y_norm = std::sqrt(yy)},
          .support = sums.support,
          .slope = std::sqrt(sums.largest_slope_square),
          .mean_slope = std::sqrt(sums.slope_squares / std::max(sums.support, 1.0)),
          .alignment = alignment};
}

Assessment assess(const Model& model, const Iterate& iterate, double typical_weight) {
  const In x = iterate.x, g = iterate.g;
  const double lambda = iterate.lambda, bound = zero_bound(model);
  const auto sums = with_entries(model, [&](auto e) {
    using Value = Entry<decltype(e)::width>;
    return reduce<4, 2>(model.entries, [=](Index i) {
      const Value gi = Value::load(g, i);
      const Subgradient<decltype(e)::width> s(Value::load(x, i), gi, threshold(lambda, e.weight(i)),
                                              e.mirror);
      return entry_terms(s, gi.modulus(), e.weight(i), bound, typical_weight);
    });
  });
  return assessment(model, iterate, {sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]});
}

}  // namespace ellone::detail
