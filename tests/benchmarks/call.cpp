// Prints the microseconds of one small solve, from a matrix in memory to the result. call.py does the same
// solve from Python, and runs this to compare.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <ellone/ellone.hpp>

int main() {
  constexpr int calls = 200;
  const std::vector<double> entries{1, 0, 1, 0, 1, 1}, b{4, 4};
  double least = std::numeric_limits<double>::infinity();
  for (int round = 0; round < 15; ++round) {
    const auto start = std::chrono::steady_clock::now();
    for (int call = 0; call < calls; ++call)
      ellone::solve(ellone::bpdn(ellone::dense_view(2, 3, entries), b, 1));
    const std::chrono::duration<double, std::micro> time = std::chrono::steady_clock::now() - start;
    least = std::min(least, time.count() / calls);
  }
  std::printf("%g\n", least);
}
