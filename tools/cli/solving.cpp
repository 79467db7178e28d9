#include <algorithm>
#include <cli/solving.hpp>

namespace ellone::cli {
namespace {

/// Each channel gets an equal share of what the ones before it left, so that a limit starves none.
std::vector<Fit> solve_channels(Job& job) {
  const FitOptions& whole = job.options;
  std::vector<Fit> fits;
  Iteration done;
  for (const Problem& problem : job.problems) {
    const Index left = std::ssize(job.problems) - std::ssize(fits);
    FitOptions options = whole;
    options.max_products = (whole.max_products - done.products) / left;
    options.time_limit = std::max(0.0, whole.time_limit - done.seconds) / left;
    if (!job.starts.empty()) options.x0 = std::move(job.starts[fits.size()]);
    if (whole.callback) {
      options.callback = [&](Iteration now) {
        now.iteration += done.iteration;
        now.products += done.products;
        now.seconds += done.seconds;
        return whole.callback(now);
      };
    }
    const Fit& last = fits.emplace_back(fit(problem, options));
    done.iteration += last.iterations;
    done.products += last.products;
    done.seconds += last.seconds;
  }
  return fits;
}

}  // namespace

Outcome solve_job(Job& job, bool one_standard_error) {
  const Problem& first = job.problems[0];
  const Shape& shape = job.measurement.signal_shape;
  Outcome outcome{.formulation = first.formulation,
                  .task = job.task,
                  .rows = first.A ? first.A->rows() : shape[0],
                  .cols = first.A ? first.A->cols() : shape[1],
                  .unpenalized_coarse = job.unpenalized_coarse,
                  .warnings = job.measurement.warnings};
  if (job.task == Task::solve && !job.checkpointing) {
    outcome.fits = solve_channels(job);
    return outcome;
  }
  if (!job.starts.empty()) job.options.x0 = std::move(job.starts[0]);
  if (job.checkpointing) {
    solve_with_checkpoints(first, job.options, *job.checkpointing, {}, outcome);
    return outcome;
  }
  if (job.task == Task::path) {
    outcome.fits = fit_path(first, job.options);
    return outcome;
  }
  outcome.validation = cross_validate(first, job.options);
  outcome.fits = std::move(outcome.validation.path);
  outcome.chosen = one_standard_error ? outcome.validation.one_standard_error : outcome.validation.best;
  return outcome;
}

}  // namespace ellone::cli
