#pragma once

#include <cli/job.hpp>
#include <cli/outcome.hpp>

namespace ellone::cli {

/// Solves each channel, follows the path or cross-validates. The options' limits hold for the whole.
/// Uses up the job's starting points.
Outcome solve_job(Job& job, bool one_standard_error);

}  // namespace ellone::cli
