#include "draws.hpp"

#include <algorithm>
#include <numeric>

#include "errors.hpp"

namespace ellone::detail {
namespace {

template <class Draw>
Vector sparse_draws(Index size, Index count, std::uint64_t seed, Field field, const Draw& draw) {
  const std::vector<Index> places = random_places(size, count, seed);
  const Index parts = width(field);
  Vector x(size, field);
  for (Index k = 0; k < count * parts; ++k) x.values()[places[k / parts] * parts + k % parts] = draw(k);
  return x;
}

}  // namespace

std::vector<Index> random_places(Index size, Index count, std::uint64_t seed) {
  require(count >= 0 && count <= size, "a vector of ", size, " entries cannot have ", count,
          " non-zero ones");
  std::vector<Index> order(size);
  std::iota(order.begin(), order.end(), 0);
  for (Index k = 0; k < count; ++k) {
    const double offset = random_uniform(seed, k, stream::places) * static_cast<double>(size - k);
    std::swap(order[k], order[std::min(k + static_cast<Index>(offset), size - 1)]);
  }
  return {order.begin(), order.begin() + count};
}

std::vector<Index> random_subset(Index size, Index count, std::uint64_t seed) {
  std::vector<Index> places = random_places(size, count, seed);
  std::ranges::sort(places);
  return places;
}

Vector sparse_normal(Index size, Index count, std::uint64_t seed, Field field) {
  return sparse_draws(size, count, seed, field,
                      [=](Index k) { return random_normal(seed, k, stream::sizes); });
}

Vector sparse_signs(Index size, Index count, std::uint64_t seed, Field field) {
  return sparse_draws(size, count, seed, field, [=](Index k) { return random_sign(seed, k, stream::signs); });
}

Vector white_noise(Index size, std::uint64_t seed, Field field) {
  Vector noise(size, field);
  for (Index i = 0; double& value : noise.values()) value = random_normal(seed, i++, stream::noises);
  return noise;
}

}  // namespace ellone::detail
