#include <cstdio>
#include <ellone/ellone.hpp>

int main() {
  const auto forward = [](auto x, auto y) { y[0] = x[0] + x[2], y[1] = x[1] + x[2]; };
  const auto adjoint = [](auto y, auto x) { x[0] = y[0], x[1] = y[1], x[2] = y[0] + y[1]; };
  const auto result = ellone::solve(ellone::bp(ellone::from_callbacks(2, 3, forward, adjoint), {4, 4}));
  std::printf("x = %g %g %g\n", result.x[0], result.x[1], result.x[2]);
  return result.status != ellone::Status::optimal;
}
