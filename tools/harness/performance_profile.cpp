#include <algorithm>
#include <harness/comparison.hpp>
#include <kernels.hpp>
#include <map>

namespace ellone::harness {
namespace {

using Cost = double (*)(const Result&);

io::Panel profile(const std::vector<Run>& runs, const std::string& title, Cost cost) {
  const auto price = [=](const Run& run) {
    return run.result->status == Status::optimal ? cost(*run.result) : detail::infinity;
  };
  std::map<std::pair<std::string, std::string>, double> best;
  for (const Run& run : runs) {
    if (!run.result) continue;
    double& least = best.try_emplace({run.problem, run.formulation}, detail::infinity).first->second;
    least = std::min(least, price(run));
  }

  io::Panel panel{
      title, {"Factor over the best method", true, 0.9}, {"Share of the problems", false, 0, 1.03}};
  double widest = 2;
  for (const Run& run : runs) {
    if (!run.result) continue;
    auto series = std::ranges::find(panel.series, run.method, &io::Series::name);
    if (series == panel.series.end())
      series = panel.series.insert(series, {run.method, {1}, {}, io::Style::step});
    if (price(run) == detail::infinity) continue;
    series->x.push_back(price(run) / best.at({run.problem, run.formulation}));
    widest = std::max(widest, series->x.back());
  }
  panel.x.max = 1.2 * widest;
  for (io::Series& series : panel.series) {
    std::ranges::sort(series.x);
    for (std::size_t k = 0; k < series.x.size(); ++k)
      series.y.push_back(static_cast<double>(k) / best.size());
    series.x.push_back(*panel.x.max);
    series.y.push_back(series.y.back());
  }
  return panel;
}

}  // namespace

io::Figure performance_profile(const std::vector<Run>& runs) {
  // ncm takes no products, and a ratio needs a positive cost.
  const Cost products = [](const Result& r) {
    return std::max<double>(1, r.products + r.eigendecompositions);
  };
  const Cost seconds = [](const Result& r) { return std::max(1e-9, r.seconds); };
  return {"Problems proved optimal",
          {profile(runs, "Products", products), profile(runs, "Seconds", seconds)}};
}

}  // namespace ellone::harness
