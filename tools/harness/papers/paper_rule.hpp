#pragma once

#include <ellone/solve.hpp>
#include <harness/papers/experiment.hpp>

namespace ellone::harness {

inline Result solve_within(const Effort& effort, const Problem& problem, Options options) {
  options.time_limit = effort.time_limit;
  return solve(problem, options);
}

/// Leaves the decision to stop to a paper's rule: no certificate is accepted before it holds.
inline void stop_when(Options& options, std::function<bool(const Iteration&)> rule) {
  options.tolerance = 1e-15;
  options.callback = [rule = std::move(rule)](const Iteration& iteration) { return !rule(iteration); };
}

/// The figure, or `missing` if the run ended in another way.
template <class Number>
double figure_if(Status expected, const Result& result, Number figure) {
  return result.status == expected ? static_cast<double>(figure) : missing;
}

inline double squared_distance(std::span<const double> u, std::span<const double> v) {
  double sum = 0;
  for (std::size_t i = 0; i < u.size(); ++i) sum += (u[i] - v[i]) * (u[i] - v[i]);
  return sum;
}

}  // namespace ellone::harness
