#include <doctest/doctest.h>

#include <ellone/operators.hpp>
#include <thread>

namespace ellone {
namespace {

std::vector<Operator> build() {
  return {product({select(16384, {1, 77, 9000}), dct({16384})}), dst({151}), fourier({12, 35}),
          convolution({20, 9}, Vector{1, 2, 3, 4}, {2, 2}, {.boundary = Boundary::zero})};
}

std::vector<double> use(const std::vector<Operator>& operators) {
  std::vector<double> results;
  for (const Operator& a : operators) {
    Vector x(a->cols());
    x[5] = 1;
    const Vector z = a->apply_adjoint(a->apply(x));
    results.insert(results.end(), z.values().begin(), z.values().end());
  }
  return results;
}

TEST_CASE("four threads build, share, use and destroy FFT operators") {
  const std::vector<double> serial = use(build());
  const std::vector<Operator> shared = build();  // Unused so far, so the threads race to plan them.
  std::vector<int> agreements(4);
  std::vector<std::thread> threads;
  threads.reserve(agreements.size());
  for (int& count : agreements) {
    threads.emplace_back([&] {
      for (int round = 0; round < 3; ++round) count += (use(shared) == serial) + (use(build()) == serial);
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (const int count : agreements) CHECK(count == 6);
}

}  // namespace
}  // namespace ellone
