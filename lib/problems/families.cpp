#include <cmath>
#include <ellone/families.hpp>

#include "draws.hpp"
#include "errors.hpp"
#include "kernels.hpp"

namespace ellone::families {
namespace {

using namespace detail;

/// Ax + factor·noise.
Vector measured(const Operator& A, const Vector& x, double factor, const Vector& noise) {
  Vector b = A->apply(x);
  add_scaled(factor, noise.values(), b.values());
  return b;
}

}  // namespace

Instance spike_selector(Index rows, Index cols, Index spikes, std::uint64_t seed) {
  const Operator A = gaussian(rows, cols, seed, Normalize::orthonormal_rows);
  const Vector x = sparse_signs(cols, spikes, seed);
  return {dantzig(A, measured(A, x, 0.005, white_noise(rows, seed)), 0.003), x};
}

Instance gaussian_pursuit(Index cols, std::uint64_t seed) {
  const Operator A = gaussian(cols / 2, cols, seed);
  const Vector x = sparse_normal(cols, cols / 10, seed);
  return {bp(A, A->apply(x)), x};
}

Problem uniform_correlations(Index order, std::uint64_t seed) {
  require(order > 0 && order < Index{1} << 30U, "the order must be from 1 to 2^30, but is ", order);
  Vector C(order * order);
  const Out entries = C.values();
  for (Index i = 0; i < order; ++i) {
    entries[i * order + i] = 1;
    for (Index j = 0; j < i; ++j)
      entries[i * order + j] = entries[j * order + i] = 2 * random_uniform(seed, i, j) - 1;
  }
  return ncm(std::move(C));
}

Instance crowded_pursuit(Index cols, std::uint64_t seed) {
  constexpr double sigma = 0.1;
  const Operator A = gaussian(cols / 20, cols, seed);
  const Vector x = sparse_normal(cols, 2 * cols / 5, seed), noise = white_noise(A->rows(), seed);
  return {qcbp(A, measured(A, x, sigma / norm(A->rows(), noise.values()), noise), sigma), x};
}

Instance regression_selector(Index rows, Index cols, Index nonzeros, double noise, Normalize normalize,
                             std::uint64_t seed) {
  require(noise >= 0 && std::isfinite(noise), "the noise must be finite and not negative, but is ", noise);
  const Operator A = gaussian(rows, cols, seed, normalize);
  const Vector x = scattered(cols, nonzeros, seed, [=](Index k) {
    return random_sign(seed, k, stream::signs) * (1 + std::abs(random_normal(seed, k, stream::sizes)));
  });
  const double delta = noise * std::sqrt(2 * std::log(static_cast<double>(cols)));
  Problem problem = dantzig(A, measured(A, x, noise, white_noise(rows, seed)), delta);
  problem.column_norms = true;
  return {std::move(problem), x};
}

Instance corrupted_message(Index rows, Index cols, Index errors, std::uint64_t seed) {
  const Operator A = gaussian(rows, cols, seed);
  const Vector x = white_noise(cols, seed);
  const double typical_measurement = std::sqrt(static_cast<double>(cols));
  return {decode(A, measured(A, x, typical_measurement, sparse_normal(rows, errors, seed))), x};
}

}  // namespace ellone::families
