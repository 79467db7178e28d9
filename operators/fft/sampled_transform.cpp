#include "fft/sampled_transform.hpp"

namespace ellone::detail {
namespace {

Index size_of(const SampledTransform::Definition& definition) {
  return checked_size(definition.shape, "a transform");
}

}  // namespace

SampledTransform::SampledTransform(Definition definition, Field field)
    : Builtin(definition.sampling.rows ? std::ssize(*definition.sampling.rows) : size_of(definition),
              size_of(definition), field),
      definition_(std::move(definition)) {
  const Sampling& sampling = definition_.sampling;
  double together = 1;
  for (const Index axis : definition_.axes) together *= static_cast<double>(definition_.shape[axis]);
  scale_ = sampling.scale / std::sqrt(together);
  if (sampling.distinct) traits_.row_gram = gram(square(sampling.scale));
  if (rows() == cols()) traits_.column_gram = traits_.row_gram;
}

Operator SampledTransform::fused(const Sampling& after) const {
  Definition definition = definition_;
  Sampling& sampling = definition.sampling;
  sampling.scale *= after.scale;
  sampling.distinct = sampling.distinct && after.distinct;
  if (after.rows && sampling.rows) {
    std::vector<Index> rows = *after.rows;
    for (Index& row : rows) row = selected(row);
    sampling.rows = std::make_shared<const std::vector<Index>>(std::move(rows));
  } else if (after.rows) {
    sampling.rows = after.rows;
  }
  return with(std::move(definition));
}

}  // namespace ellone::detail
