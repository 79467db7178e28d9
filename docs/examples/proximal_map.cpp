// A penalty of one's own: the sum of the lengths of pairs of entries, which keeps or drops each pair whole.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ellone/ellone.hpp>

int main() {
  ellone::Vector truth(60);
  truth[10] = 3;
  truth[11] = -4;

  ellone::ProximalProgram program;
  program.A = ellone::gaussian(20, 60, /*seed=*/1);
  program.b = program.A->apply(truth);
  program.prox = [](std::span<const double> a, double t, std::span<double> x) {
    for (std::size_t i = 0; i < a.size(); i += 2) {
      const double shrink = 1 - t / std::max(t, std::hypot(a[i], a[i + 1]));
      x[i] = shrink * a[i];
      x[i + 1] = shrink * a[i + 1];
    }
  };
  const ellone::Result result = ellone::solve(program);

  std::printf("the pair is (%.3f, %.3f)\n", result.x[10], result.x[11]);
  const bool found = std::hypot(result.x[10] - 3, result.x[11] + 4) < 1e-3;
  return result.status == ellone::Status::optimal && found ? 0 : 1;
}
