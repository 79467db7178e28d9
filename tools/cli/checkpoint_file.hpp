/// The file of --checkpoint. docs/mpi.md gives its format, which does not depend on the number of processes.
#pragma once

#include <ellone/problem.hpp>
#include <io/json.hpp>
#include <io/slices.hpp>
#include <optional>
#include <string>

namespace ellone::cli {

struct SavedRun {
  Vector x, dual;
  double lambda = 0;
  /// Of all the runs that led here.
  Index products = 0;
};

/// Every call is collective.
class CheckpointFile {
 public:
  /// Takes one product, by which it recognises A.
  CheckpointFile(std::string path, const Problem& problem, io::Processes processes);

  /// Nothing if there is no file. Refuses one that is damaged, or is not of this problem.
  std::optional<SavedRun> read() const;
  /// Replaces the file whole.
  void write(const SavedRun& run) const;

 private:
  SavedRun read_slices() const;
  void require_own(const io::JsonObject& header) const;

  std::string path_;
  io::Processes processes_;
  Space x_space_, dual_space_;
  Field x_field_, dual_field_;
  /// The fields that must match exactly.
  io::JsonObject identity_;
  /// ⟨u, Av⟩ and ‖Av‖ for fixed random u and v, which match to rounding.
  double probe_ = 0, probe_norm_ = 0;
};

}  // namespace ellone::cli
