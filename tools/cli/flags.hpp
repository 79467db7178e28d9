/// The flags of the commands that solve or apply, and what they ask for apart from files.
#pragma once

#include <cli/arguments.hpp>
#include <ellone/statistics.hpp>
#include <vector>

namespace ellone::cli {

/// The flags that say what A is.
FlagGroup operator_flags();

/// All flags of a formulation's command.
std::vector<FlagGroup> solve_flags(Formulation formulation);

/// The problem without A, b or weights. Its parameter is 0 if none was given.
Problem problem_from(Formulation formulation, const Arguments& arguments);

/// The options, without a starting point or a callback.
CrossValidationOptions options_from(Formulation formulation, const Arguments& arguments);

/// Sets the tolerance, the limits and the threads that flags give.
void read_limits(const Arguments& arguments, Options& options);

/// 0 unless --threads is given.
int threads_from(const Arguments& arguments);

bool asks_for_cross_validation(const Arguments& arguments);

/// Whether the formulation has a parameter, and no flag gives it or has it chosen.
bool lacks_parameter(Formulation formulation, const Arguments& arguments);

}  // namespace ellone::cli
