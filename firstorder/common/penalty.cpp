#include "common/penalty.hpp"

#include "entries.hpp"
#include "prox.hpp"
#include "weights.hpp"

namespace ellone::detail {

void shrink(const Model& model, In u, double t, Out x) {
  with_entries(model, [&](auto e) {
    for_each(model.entries.size, [=](Index i) {
      const double excess = larger(e.pull(u, i) - t * e.weight(i), 0);
      if constexpr (e.width == 2) {
        const double factor = excess > 0 ? excess / e.modulus(u, i) : 0;
        x[2 * i] = factor * u[2 * i] + 0.0;
        x[2 * i + 1] = factor * u[2 * i + 1] + 0.0;
      } else {
        x[i] = std::copysign(excess, u[i]) + 0.0;
      }
    });
  });
}

double dual_to_primal_ratio(const Model& model, double operator_norm) {
  // Aᵀy has up to m entries as large as their weights, and ‖x‖ is at least about ‖b‖/‖A‖.
  const auto rank = static_cast<double>(std::min(model.ys.global_size, model.xs.global_size));
  return typical_weight(model) * std::sqrt(rank) * operator_norm / model.b_norm;
}

}  // namespace ellone::detail
