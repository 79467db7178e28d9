// Separates a tone from a click, with two thirds of the samples missing: A = R [Cᵀ I].
#include <cmath>
#include <cstdio>
#include <ellone/ellone.hpp>
#include <random>

int main() {
  using namespace ellone;
  constexpr Index n = 1024;
  std::mt19937 random(1);
  std::vector<Index> kept;
  for (Index i = 0; i < n; ++i) {
    if (random() % 3 == 0) kept.push_back(i);
  }
  const Operator A = product({select(n, kept), hstack({adjoint(dct({n})), identity(n)})});

  const Index tone = 37, click = n + kept[100];
  Vector truth(2 * n);
  truth[tone] = 5;
  truth[click] = -1;
  const Result result = solve(bp(A, A->apply(truth)));

  std::printf("tone %.4f, click %.4f\n", result.x[tone], result.x[click]);
  const bool found = result.nonzeros == 2 && std::abs(result.x[click] + 1) < 1e-4;
  return result.status == Status::optimal && found ? 0 : 1;
}
