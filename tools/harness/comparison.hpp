/// Methods against problems.
#pragma once

#include <ellone/collection.hpp>
#include <ellone/solve.hpp>
#include <io/plot/plot.hpp>

namespace ellone::harness {

/// A problem of the collection, or a folder.
struct Source {
  std::string name;
  bool is_folder = false;
};

/// A word names a problem's folder, a problem, the set "quick" or "sparco", or a folder of problems'
/// folders: the first of these that fits. Throws std::invalid_argument if none does.
std::vector<Source> find_sources(const std::vector<std::string>& words);

struct Comparison {
  std::vector<Source> sources;
  collection::Settings settings;
  /// Empty means each problem's own.
  std::vector<Formulation> formulations;
  /// Empty means all that offer the formulation.
  std::vector<Method> methods;
  /// For every solve. Its interrupt flag also ends the comparison.
  Options options;
  /// Told what is about to run. May be empty.
  std::function<void(const std::string&)> progress;
};

struct Run {
  std::string problem, formulation, method;
  /// A Status by name, "refused" if the method or the problem does not offer the formulation, or "error".
  std::string status;
  /// Without its vectors. Absent if nothing was solved, and then `message` says why.
  std::optional<Result> result;
  std::string message;
  /// ‖x − x_true‖/‖x_true‖.
  std::optional<double> error;
};

/// Whatever goes wrong with one problem or solve becomes its Run, and the others go on.
std::vector<Run> compare(const Comparison& comparison);

std::string to_table(const std::vector<Run>& runs);
std::string to_csv(const std::vector<Run>& runs);
std::string to_json(const std::vector<Run>& runs);

/// By products and by seconds, the share of the problems that each method proves within a factor of the
/// best. Dolan and Moré, "Benchmarking Optimization Software with Performance Profiles".
io::Figure performance_profile(const std::vector<Run>& runs);

}  // namespace ellone::harness
