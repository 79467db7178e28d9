/// §3 of Lu, Pong and Zhang, "An Alternating Direction Method for Finding Dantzig Selectors".
#include <array>
#include <cmath>
#include <ellone/families.hpp>
#include <harness/papers/paper_rule.hpp>

#include "errors.hpp"

namespace ellone::harness {
namespace {

struct Figures {
  double iterations, rho_squared, rho_squared_before_refit;
};

/// Row i has (n, p, s) = (i + 1)·(720, 2560, 80).
struct Published {
  Normalize normalize;
  double sigma;
  std::vector<Figures> rows;
};

// clang-format off
const std::array<Published, 4> tables{{
    {Normalize::columns, 0.01,
     {{13, 1.8, 49.2}, {12, 1.6, 58.2}, {27, 1.5, 47.7}, {28, 1.5, 52.7}, {26, 1.5, 55.0},
      {28, 1.6, 56.2}, {28, 1.6, 58.9}, {32, 1.5, 58.0}, {37, 1.5, 57.6}, {39, 1.5, 57.5}}},
    {Normalize::columns, 0.05,
     {{60, 1.4, 36.0}, {50, 1.4, 43.7}, {39, 1.4, 45.7}, {49, 1.5, 50.7}, {52, 1.4, 49.9},
      {56, 1.4, 48.9}, {57, 1.5, 53.1}, {60, 1.4, 50.9}, {60, 1.4, 49.9}, {64, 1.5, 53.1}}},
    {Normalize::orthonormal_rows, 0.01,
     {{32, 5.0, 84.2}, {28, 4.3, 100.1}, {25, 5.0, 102.0}, {26, 5.1, 113.7}, {25, 4.9, 110.0},
      {26, 5.0, 110.5}, {25, 4.6, 112.9}, {25, 4.9, 114.5}, {23, 4.9, 117.5}, {24, 4.8, 116.8}}},
    {Normalize::orthonormal_rows, 0.05,
     {{165, 4.9, 88.9}, {149, 5.1, 97.4}, {137, 5.1, 98.4}, {129, 4.9, 108.4}, {145, 5.4, 108.3},
      {132, 5.1, 107.4}, {125, 4.9, 108.6}, {115, 4.9, 110.4}, {133, 5.4, 117.3}, {119, 5.0, 114.8}}}}};
// clang-format on

/// The ratio (8).
double error_ratio(const Vector& estimate, const Vector& truth, double sigma) {
  double ideal = 0;
  for (const double entry : truth.values()) ideal += std::min(entry * entry, sigma * sigma);
  return squared_distance(estimate.values(), truth.values()) / ideal;
}

/// Least squares on the entries above the threshold. The paper refits an iterate that proves nothing, which
/// the `debias` option does not.
Vector second_stage(const Problem& problem, const Vector& selector, double threshold) {
  Problem least_squares = bpdn(problem.A, problem.b, 0);
  least_squares.weights = selector;
  for (double& w : least_squares.weights.values())
    w = std::abs(w) > threshold ? 0 : std::numeric_limits<double>::infinity();
  return solve(least_squares, {{.tolerance = 1e-10}}).x;
}

Row trial(const Published& paper, const families::Instance& instance, const Effort& effort) {
  const Problem& problem = instance.problem;
  const bool unit_columns = paper.normalize == Normalize::columns;
  const double tolerance = unit_columns ? 1e-3 : 2e-4, p = static_cast<double>(problem.A->cols());
  Options options;
  options.method = Method::adm;
  options.adm = {.mu = (unit_columns ? 10 / std::sqrt(p) : 1) / problem.parameter,
                 .inner_tolerance = tolerance / 10,
                 .max_step = 1};
  Vector selector;
  stop_when(options, [&](const Iteration& iteration) {
    selector = iteration.x;
    return iteration.paper_residual <= tolerance;
  });
  const Result result = solve_within(effort, problem, options);
  return {figure_if(Status::interrupted, result, result.iterations),
          error_ratio(second_stage(problem, selector, 2 * paper.sigma), instance.truth, paper.sigma),
          error_ratio(selector, instance.truth, paper.sigma)};
}

Table tabulate(const Published& paper, const Effort& effort) {
  Table table{{"n", "p", "s", "iterations", "paper", "rho2", "paper", "rho2_orig", "paper"}};
  for (const Figures& published : chosen_rows(paper.rows, effort)) {
    const Index multiple = std::ssize(table.rows) + 1, n = 720 * multiple, p = 2560 * multiple,
                s = 80 * multiple;
    const Row ours = mean_over_seeds(effort, detail::join("p = ", p), [&](std::uint64_t seed) {
      return trial(paper, families::regression_selector(n, p, s, paper.sigma, paper.normalize, seed), effort);
    });
    table.rows.push_back({static_cast<double>(n), static_cast<double>(p), static_cast<double>(s), ours[0],
                          published.iterations, ours[1], published.rho_squared, ours[2],
                          published.rho_squared_before_refit});
  }
  table.note =
      "adm with the paper's parameters and stopping rule. rho2_orig is the squared error over an oracle's, "
      "and "
      "rho2 the same after a refit on the entries above 2σ.";
  return table;
}

}  // namespace

std::vector<Experiment> lu_pong_zhang_experiments() {
  std::vector<Experiment> list;
  list.reserve(std::size(tables));
  for (const Published& paper : tables) {
    list.push_back({detail::join("adm-table", list.size() + 1),
                    detail::join("Lu, Pong and Zhang: ",
                                 paper.normalize == Normalize::columns ? "unit columns" : "orthonormal rows",
                                 ", σ = ", paper.sigma),
                    [&paper](const Effort& effort) { return tabulate(paper, effort); },
                    {1, 3},
                    {10, 10}});
  }
  return list;
}

}  // namespace ellone::harness
