// The distance from the origin to a half-plane: min t with ‖(u, v)‖ ≤ t, 3u + 4v − s = 10 and s ≥ 0.
#include <cmath>
#include <cstdio>
#include <ellone/ellone.hpp>

int main() {
  using Kind = ellone::Cone::Kind;
  const ellone::ConeProgram program{.A = ellone::dense(1, 4, {0, 3, 4, -1}),
                                    .b = {10},
                                    .c = {1, 0, 0, 0},
                                    .cones = {{Kind::second_order, 3}, {Kind::nonnegative, 1}}};
  const ellone::Result result = ellone::solve(program);

  std::printf("distance %.4f at (%.4f, %.4f)\n", result.objective, result.x[1], result.x[2]);
  return result.status == ellone::Status::optimal && std::abs(result.objective - 2) < 1e-4 ? 0 : 1;
}
