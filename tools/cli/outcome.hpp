/// What a command found, and the two ways of telling it.
#pragma once

#include <ellone/statistics.hpp>
#include <string>
#include <vector>

namespace ellone::cli {

enum class Task { solve, path, cross_validation };

/// The summary and the report read no x and no dual, so those may be slices, or gone.
struct Outcome {
  Formulation formulation = Formulation::bp;
  Task task = Task::solve;
  Index rows = 0;
  Index cols = 0;
  /// One for each channel, or for each λ of a path.
  std::vector<Fit> fits;
  /// Without its path, which is `fits`.
  CrossValidation validation;
  /// The place in `fits` of the λ that cross-validation chose.
  Index chosen = 0;
  /// The entries of a wavelet basis's coarsest band that went unpenalised.
  Index unpenalized_coarse = 0;
  /// Taken by the runs before this one, if it went on from a checkpoint.
  Index earlier_products = 0;
  /// Besides those of the fits.
  std::vector<std::string> warnings;
};

/// The figures of the run as a whole, without vectors. The work adds up, and the worst status, gap and
/// violation count. Channels add their objectives and non-zeros; a path gives those of its last or chosen λ.
Fit overall(const Outcome& outcome);

int exit_status(Status status);

/// A few lines for people.
std::string summary(const Outcome& outcome, const FitOptions& options);

/// JSON for programs.
std::string report(const Outcome& outcome, const FitOptions& options);

}  // namespace ellone::cli
