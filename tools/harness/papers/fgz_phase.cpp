/// §5.8 of Fountoulakis, Gondzio and Zhlobich, "Matrix-free Interior Point Method for Compressed Sensing
/// Problems".
#include <array>
#include <cmath>
#include <ellone/collection.hpp>
#include <errors.hpp>
#include <harness/distance.hpp>
#include <harness/papers/paper_rule.hpp>
#include <numbers>

namespace ellone::harness {
namespace {

/// k/m rises to 1 in `steps` steps, or else k does by ones.
struct Grid {
  Index n, steps;
};
constexpr std::array<Grid, 3> grids{{{200, 20}, {1000, 50}, {1000, 900}}};

/// The k/m below which bp recovers a random x from m = δn Gaussian measurements, as n grows. Donoho and
/// Tanner's curve is traced by a threshold z > 0, along which δ falls.
double donoho_tanner(double delta) {
  double low = 0, high = 10, rho = 1;
  for (int halving = 0; halving < 60; ++halving) {
    const double z = (low + high) / 2, tail = std::erfc(z / std::numbers::sqrt2) / 2;
    const double density = std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
    (2 * density / (z + 2 * (density - z * tail)) > delta ? low : high) = z;
    rho = 1 - z * tail / density;
  }
  return rho;
}

double success_rate(Index n, Index m, Index k, const Effort& effort) {
  Options options;
  options.method = Method::ipm;
  const Effort silent{.seeds = effort.seeds};
  return mean_over_seeds(silent, "", [&](std::uint64_t trial) {
    const collection::TestProblem problem = collection::generate(
        "ipm-signs", {.seed = (trial * n + m) * n + k, .rows = m, .cols = n, .nonzeros = k});
    const Vector x = solve_within(effort, problem.as(Formulation::bp), options).x;
    return Row{distance(x, problem.x_true) <= 1e-5 * length(problem.x_true) ? 1.0 : 0.0};
  })[0];
}

/// At each step of k/m. Those beyond three in a row without a success are not tried, and are missing.
Row success_rates(const Grid& grid, Index m, const Effort& effort) {
  const Index steps = std::min(grid.steps, m);
  Row rates(steps, missing);
  for (Index step = 0, failures = 0; step < steps && failures < 3; ++step) {
    rates[step] = success_rate(grid.n, m, (step + 1) * m / steps, effort);
    failures = rates[step] > 0 ? 0 : failures + 1;
  }
  return rates;
}

/// The k/m at which the rate last falls through a half, between its two steps.
double transition(const Row& rates) {
  const auto last = std::find_if(rates.rbegin(), rates.rend(), [](double rate) { return rate >= 0.5; });
  if (last == rates.rend()) return missing;
  const double beyond = last == rates.rbegin() ? 0 : (*last - 0.5) / (*last - *(last - 1));
  return (static_cast<double>(rates.rend() - last) + beyond) / static_cast<double>(rates.size());
}

Table phase_transition(const Effort& effort) {
  constexpr Index columns = 9, cells = 200;
  const Grid grid = chosen_rows(grids, effort).back();
  Table table{{"m/n", "k/m", "Donoho-Tanner"}};
  io::HeatMap map{.rows = cells, .cols = columns, .values = Row(cells * columns), .min = 0, .max = 1};
  for (Index j = 0; j < columns; ++j) {
    const Index m = (j + 1) * grid.n / 10;
    if (effort.progress) effort.progress(detail::join("n = ", grid.n, ", m = ", m));
    const Row rates = success_rates(grid, m, effort);
    const double delta = static_cast<double>(m) / grid.n;
    table.rows.push_back({delta, transition(rates), donoho_tanner(delta)});
    for (Index i = 0; i < cells; ++i) {
      const Index nearest = std::lround((i + 0.5) / cells * rates.size());
      map.values[i * columns + j] = rates[std::max<Index>(nearest - 1, 0)];
    }
  }
  io::Series curve{"Donoho and Tanner"};
  for (Index percent = 5; percent <= 95; ++percent) {
    curve.x.push_back(percent / 100.0);
    curve.y.push_back(donoho_tanner(curve.x.back()));
  }
  const io::Series ours{
      .name = "ipm, half recovered", .x = table.column(0), .y = table.column(1), .colour = 3, .dashed = true};
  table.figure = {"",
                  {{"Share of trials recovered (white: not tried)",
                    {"m/n", false, 0.05, 0.95},
                    {"k/m", false, 0, 1},
                    {curve, ours},
                    {},
                    map}},
                  1};
  table.note = detail::join(
      "The k/m at which ipm's bp recovers half of the signals to 1e-5: k signs, from m rows of a DCT of "
      "size ",
      grid.n, ". The paper's curve, at size 1000, overlaps Donoho and Tanner's.");
  return table;
}

}  // namespace

std::vector<Experiment> fgz_phase_experiments() {
  return {{"ipm-phase",
           "Fountoulakis, Gondzio, Zhlobich: the phase transition",
           phase_transition,
           {1, 10},
           {3, 100},
           true}};
}

}  // namespace ellone::harness
