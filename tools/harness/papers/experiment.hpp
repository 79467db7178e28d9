/// The papers' experiments, each as a function that returns our figures beside the published ones.
#pragma once

#include <algorithm>
#include <cstdint>
#include <ellone/vector.hpp>
#include <functional>
#include <io/plot/plot.hpp>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ellone::harness {

using Row = std::vector<double>;

/// Stands for a figure that the paper does not give, or that a run did not reach.
inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

struct Table {
  std::vector<std::string> columns;
  std::vector<Row> rows;
  /// What the columns mean, and where the experiment departs from the paper's.
  std::string note;
  /// Without panels unless the experiment draws.
  io::Figure figure;

  /// Our figure in a named column, and the published one to its right. Both throw std::out_of_range.
  double ours(Index row, std::string_view column) const { return rows.at(row).at(position(column)); }
  double published(Index row, std::string_view column) const { return rows.at(row).at(position(column) + 1); }

  Row column(std::size_t k) const {
    Row figures(rows.size());
    std::ranges::transform(rows, figures.begin(), [=](const Row& row) { return row.at(k); });
    return figures;
  }

  std::size_t position(std::string_view column) const {
    return std::find(columns.begin(), columns.end(), column) - columns.begin();
  }
};

/// In aligned columns, without the note. A missing figure is a dash.
std::string to_text(const Table& table);

/// How much of an experiment to run.
struct Effort {
  /// How many of the paper's sizes, from the smallest.
  Index sizes = 1;
  /// Figures are averaged over the seeds from 0 up to this.
  Index seeds = 1;
  /// In seconds, for each solve.
  double time_limit = std::numeric_limits<double>::infinity();
  /// Told what is about to run. May be empty.
  std::function<void(const std::string&)> progress;
};

struct Experiment {
  std::string name;
  std::string summary;
  std::function<Table(const Effort&)> run;
  Effort quick, full;
  bool draws = false;
};

std::span<const Experiment> experiments();
/// Throws std::invalid_argument, listing the names, if there is none of this name.
const Experiment& experiment_named(std::string_view name);

/// Entry by entry, the mean of `trial(seed)` over the effort's seeds. `what` goes to its progress callback.
Row mean_over_seeds(const Effort& effort, const std::string& what,
                    const std::function<Row(std::uint64_t)>& trial);

/// The first `effort.sizes` of a paper's rows, or all of them.
template <class Rows>
auto chosen_rows(const Rows& published, const Effort& effort) {
  return std::span(published).first(std::min<std::size_t>(effort.sizes, published.size()));
}

// In files named after the papers' authors.
std::vector<Experiment> fgz_sparco_experiments();
std::vector<Experiment> fgz_newton_experiments();
std::vector<Experiment> fgz_phase_experiments();
std::vector<Experiment> lu_experiments();
std::vector<Experiment> fu_experiments();
std::vector<Experiment> yi_experiments();
std::vector<Experiment> lu_pong_zhang_experiments();

}  // namespace ellone::harness
