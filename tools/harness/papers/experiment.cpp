#include <harness/papers/experiment.hpp>

#include "errors.hpp"

namespace ellone::harness {

std::span<const Experiment> experiments() {
  static const std::vector<Experiment> all = [] {
    std::vector<Experiment> list;
    for (const auto paper : {fgz_sparco_experiments, fgz_newton_experiments, fgz_phase_experiments,
                             lu_experiments, fu_experiments, yi_experiments, lu_pong_zhang_experiments}) {
      for (Experiment& experiment : paper()) list.push_back(std::move(experiment));
    }
    return list;
  }();
  return all;
}

const Experiment& experiment_named(std::string_view name) {
  std::string known;
  for (const Experiment& experiment : experiments()) {
    if (experiment.name == name) return experiment;
    known += (known.empty() ? "" : ", ") + experiment.name;
  }
  detail::throw_invalid(detail::join("there is no experiment '", name, "'; the experiments are ", known));
}

Row mean_over_seeds(const Effort& effort, const std::string& what,
                    const std::function<Row(std::uint64_t)>& trial) {
  detail::require(effort.seeds > 0, "the number of seeds must be positive, but is ", effort.seeds);
  Row mean;
  for (Index seed = 0; seed < effort.seeds; ++seed) {
    if (effort.progress) effort.progress(detail::join(what, ", seed ", seed));
    const Row figures = trial(seed);
    mean.resize(figures.size());
    for (std::size_t k = 0; k < mean.size(); ++k) mean[k] += figures[k];
  }
  for (double& figure : mean) figure /= static_cast<double>(effort.seeds);
  return mean;
}

}  // namespace ellone::harness
