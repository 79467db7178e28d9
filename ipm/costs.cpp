#include "costs.hpp"

#include "certificate.hpp"

namespace ellone::detail {

Costs::Costs(const Model& model)
    : space_(model.xs), weights_(model.weights), lowest_(model.nonnegative ? 0 : -infinity) {
  const bool waived = is_unpenalised(model);
  const bool forbidden = model.formulation == Formulation::lasso && model.level == 0;
  if (waived || forbidden || (model.nonnegative && weights_.empty())) {
    own_weights_.resize(space_.size);
    const double factor = waived ? 0 : forbidden ? infinity : 1;
    detail::for_each(space_.size, [&](Index i) {
      const double w = model.weight(i);
      own_weights_[i] = w == 0 || w == infinity ? w : factor * w;
    });
    weights_ = own_weights_;
  }
  const auto [bounds, free, penalised] = reduce<1, 2>([](Index, Cost cost) {
    return std::array{(cost.has_u() ? 1.0 : 0.0) + (cost.has_v() ? 1.0 : 0.0), cost.is_free() ? 1.0 : 0.0,
                      cost.has_u() && cost.w > 0 ? 1.0 : 0.0};
  });
  bounds_ = bounds;
  any_free_ = free > 0;
  any_penalised_ = penalised > 0;
}

bool is_given(const Space& space, In v) {
  const Space first(v.empty() ? 0 : 1, space.global_size, space.offset, space.reducer);
  return reduce<0, 1>(first, [](Index) { return std::array{1.0}; })[0] > 0;
}

}  // namespace ellone::detail
