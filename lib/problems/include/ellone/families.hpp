/// The random problems of the first-order papers, at any size. Each depends on its arguments alone.
/// Sizes that do not fit together throw std::invalid_argument.
#pragma once

#include <cstdint>
#include <ellone/operators.hpp>
#include <ellone/problem.hpp>

namespace ellone::families {

/// A problem, and the x that its data were made from.
struct Instance {
  Problem problem;
  Vector truth;
};

/// Lu's dantzig: orthonormal Gaussian rows, `spikes` entries of ±1, noise of deviation 0.005, and δ = 0.003.
Instance spike_selector(Index rows, Index cols, Index spikes, std::uint64_t seed);

/// Fu's bp: a standard normal A with cols/2 rows, and cols/10 standard normal entries.
Instance gaussian_pursuit(Index cols, std::uint64_t seed);

/// Fu's ncm: a unit diagonal, and the other entries uniform on [−1, 1].
Problem uniform_correlations(Index order, std::uint64_t seed);

/// Yi's qcbp: a standard normal A with cols/20 rows, 2·cols/5 standard normal entries, and noise of length
/// σ = 0.1. The truth is far too dense to be the solution.
Instance crowded_pursuit(Index cols, std::uint64_t seed);

/// Lu, Pong and Zhang's dantzig, with column norms: a Gaussian A, `nonzeros` entries of size 1 + |N(0, 1)|,
/// noise of deviation `noise`, and δ = noise·√(2 ln cols).
Instance regression_selector(Index rows, Index cols, Index nonzeros, double noise, Normalize normalize,
                             std::uint64_t seed);

/// decode: a standard normal A and message, with gross errors in `errors` of the measurements.
Instance corrupted_message(Index rows, Index cols, Index errors, std::uint64_t seed);

}  // namespace ellone::families
