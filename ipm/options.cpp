#include "errors.hpp"
#include "interior_point.hpp"

namespace ellone::detail {

void validate(const IpmOptions& options) {
  const auto require_fraction = [](const char* name, double value) {
    require(0 < value && value < 1, name, " must be between 0 and 1, but is ", value);
  };
  const auto require_order = [](const char* name, double value, const char* next_name, double next) {
    require(value <= next, name, " must not exceed ", next_name, ", but they are ", value, " and ", next);
  };
  require_fraction("ipm-sigma1", options.sigma1);
  require_fraction("ipm-sigma2", options.sigma2);
  require(0 < options.sigma3 && options.sigma3 <= 1, "ipm-sigma3 must be above 0 and at most 1, but is ",
          options.sigma3);
  require_order("ipm-sigma1", options.sigma1, "ipm-sigma2", options.sigma2);
  require_order("ipm-sigma2", options.sigma2, "ipm-sigma3", options.sigma3);
  require_fraction("ipm-short-step", options.short_step);
  require_fraction("ipm-corrector-step", options.corrector_step);
  require_order("ipm-corrector-step", options.corrector_step, "ipm-short-step", options.short_step);
  require_fraction("ipm-cg-tolerance", options.cg_tolerance);
  require(options.cg_iterations > 0, "ipm-cg-iterations must be positive, but is ", options.cg_iterations);
}

}  // namespace ellone::detail
