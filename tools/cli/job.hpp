/// Loading: from flags and files to problems that are ready to solve.
#pragma once

#include <cli/arguments.hpp>
#include <cli/checkpoint.hpp>
#include <cli/measurement.hpp>
#include <cli/outcome.hpp>
#include <ellone/statistics.hpp>
#include <string>
#include <vector>

namespace ellone::cli {

struct Job {
  Task task = Task::solve;
  /// One for each colour or sound channel. They differ in b alone.
  std::vector<Problem> problems;
  /// Empty, or one for each problem.
  std::vector<Vector> starts;
  CrossValidationOptions options;
  std::optional<Checkpointing> checkpointing;
  /// For ncm, only the shapes are set.
  Measurement measurement;
  /// Of b.
  io::Origin origin;
  /// Of A's columns, if a table named them.
  std::vector<std::string> names;
  /// The entries of a wavelet basis's coarsest band that go unpenalised.
  Index unpenalized_coarse = 0;

  Field x_field() const;
  Field b_field() const;
};

/// Throws std::invalid_argument, naming the file or flag, for bad input or a problem that cannot fit in
/// memory.
Job load_job(Formulation formulation, const Arguments& arguments);

}  // namespace ellone::cli
