// Finds the steps in a noisy signal. A is the running sum, given by two functions, and x holds the jumps.
#include <cmath>
#include <cstdio>
#include <ellone/ellone.hpp>
#include <numeric>

int main() {
  constexpr int n = 200;
  ellone::Index calls = 0;
  const auto forward = [&](std::span<const double> x, std::span<double> y) {
    ++calls;
    std::partial_sum(x.begin(), x.end(), y.begin());
  };
  const auto adjoint = [&](std::span<const double> y, std::span<double> x) {
    ++calls;
    std::partial_sum(y.rbegin(), y.rend(), x.rbegin());
  };
  std::vector<double> b(n);
  for (int i = 0; i < n; ++i) b[i] = (50 <= i && i < 120 ? 2 : 0) + 0.01 * std::sin(i * i);

  ellone::Options options;
  options.tolerance = 1e-8;
  options.callback = [](const ellone::Iteration& now) {
    std::printf("gap %.1e after %.4f s\n", now.gap, now.seconds);
    return true;
  };
  const ellone::Operator A = ellone::from_callbacks(n, n, forward, adjoint);
  const ellone::Result result = ellone::solve(ellone::bpdn(A, b, 0.5), options);

  std::printf("jumps of %.2f at 50 and %.2f at 120\n", result.x[50], result.x[120]);
  const bool found = std::abs(result.x[50] - 2) < 0.1 && std::abs(result.x[120] + 2) < 0.1;
  return result.status == ellone::Status::optimal && found && result.products == calls ? 0 : 1;
}
