/// A test problem as a folder of files. docs/harness.md has the layout.
#pragma once

#include <ellone/collection.hpp>
#include <string>

namespace ellone::harness {

/// `collection::generate`, after making sure that the problem fits in memory.
collection::TestProblem generate_problem(const std::string& name, const collection::Settings& settings);

/// Creates the folder if need be, and writes all of the files or none. A problem that was written there
/// before is replaced. Any other file stays, and if it is in the way, std::invalid_argument names it.
void write_problem(const collection::TestProblem& problem, const collection::Settings& settings,
                   const std::string& folder);

bool holds_problem(const std::string& folder);

/// As in levels.json and on the command line. Throws std::invalid_argument, listing the names.
Formulation formulation_named(const std::string& name);

/// Only operator.json and b.npy must be there, or C.npy for ncm. Of the description, `op` alone is filled.
collection::TestProblem read_problem(const std::string& folder);

}  // namespace ellone::harness
