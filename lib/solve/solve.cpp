#include <ellone/solve.hpp>

#include "collective.hpp"
#include "errors.hpp"
#include "methods.hpp"
#include "spread.hpp"
#include "validation.hpp"
#include "zero_bounds.hpp"

namespace ellone {
namespace detail {
namespace {

/// The smallest λ at which every penalised entry is zero: the largest correlation with what remains of b
/// after the unpenalised columns have fitted it.
double largest_lambda(Model& model, const Problem& problem, const Options& options) {
  const Buffer zero(model.xs.size);
  model.level = 1;
  if (!model.has_zero_weights) return measure(model, {zero, model.b, model.b, model.correlations()}).peak;

  Problem unpenalised = problem;
  unpenalised.lambda_is_ratio = false;
  unpenalised.parameter = 0;
  for (double& w : unpenalised.weights.values()) w = w == 0 ? 0 : infinity;
  Model fit_model(unpenalised, model.meter());
  Monitor fit(fit_model);
  entry_of(Method::automatic).run(fit, options);
  if (!fit.finished()) throw Stop{Status::stalled};
  Buffer g(model.xs.size);
  model.adjoint(fit.best_y(), g);
  return fit.best().dual_scale * measure(model, {zero, model.b, fit.best_y(), g}).peak;
}

/// Proves x = 0 optimal where it is, so that no method meets b = 0 or a bound that is never active.
bool prove_zero(Monitor& monitor) {
  Model& model = monitor.model();
  const Buffer zero(model.xs.size);
  const bool dantzig = model.formulation == Formulation::dantzig;
  const Point point = dantzig ? Point{zero, model.correlations(), zero, zero}
                              : Point{zero, model.b, model.b, model.correlations()};
  Measures measures = measure(model, point);
  if (has_zero_bounds(model) && norm_inf(model.xs, model.correlations()) > 0) measures.by = 0;
  return monitor.estimate(measures).error() <= monitor.tolerance() && monitor.prove(zero, point.y);
}

Result solve_by(const MethodEntry& entry, const Problem& problem, const Options& options) {
  require(problem.A != nullptr, info(problem.formulation).name, " needs an operator A");
  Meter meter(options, shared_space(*problem.A));
  Model model(problem, meter);
  Monitor monitor(model);
  Status reason = Status::stalled;
  bool level_is_known = !problem.lambda_is_ratio;
  try {
    if (options.check_adjoint && problem.A->traits().user_defined) require_adjoint(model);
    require_moderate_correlations(model);
    if (problem.lambda_is_ratio) model.level = problem.parameter * largest_lambda(model, problem, options);
    level_is_known = true;
    if (!prove_zero(monitor)) {
      if (entry.method != Method::automatic) meter.enter(name(entry.method));
      entry.run(monitor, options);
    }
  } catch (const Stop& stop) {
    reason = stop.status;
  }
  Result result = monitor.finish(reason);
  if (!level_is_known) {  // The run ended before the ratio became a λ, so there is nothing to measure.
    result.status = reason;
    result.parameter = result.objective = result.gap = std::numeric_limits<double>::quiet_NaN();
  }
  return result;
}

}  // namespace
}  // namespace detail

Result solve(const Problem& problem, const Options& options) {
  if (problem.A && detail::shared_space(*problem.A).reducer) detail::require_spreadable(problem, options);
  const detail::MethodEntry& entry = detail::entry_for(options.method, problem);
  detail::require(options.cache_megabytes >= 0, "cache_megabytes must not be negative, but is ",
                  options.cache_megabytes);
  if (problem.formulation == Formulation::ncm) return entry.run_ncm(problem, options);
  if (!options.black_box) return detail::solve_by(entry, problem, options);
  Problem hidden = problem;
  hidden.A = black_box(problem.A);
  return detail::solve_by(entry, hidden, options);
}

}  // namespace ellone
