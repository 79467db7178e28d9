#include <ellone/solve.hpp>

#include "parameter_text.hpp"

#define FIELD(path) \
  [](auto& options) -> auto& { return options.path; }  // NOLINT(bugprone-macro-parentheses)

namespace ellone {

std::span<const MethodParameter> method_parameters() {
  using detail::choice;
  using detail::parameter;
  static const std::vector<MethodParameter> table{
      parameter("ipm-sigma1", "factor by which a predictor aims to reduce mu after a long step",
                {Method::ipm}, FIELD(ipm.sigma1)),
      parameter("ipm-sigma2", "the same after a short step", {Method::ipm}, FIELD(ipm.sigma2)),
      parameter("ipm-sigma3", "the same for a corrector", {Method::ipm}, FIELD(ipm.sigma3)),
      parameter("ipm-short-step", "a step of at most this length is short", {Method::ipm},
                FIELD(ipm.short_step)),
      parameter("ipm-corrector-step", "a step of at most this length is followed by a corrector",
                {Method::ipm}, FIELD(ipm.corrector_step)),
      parameter("ipm-cg-tolerance", "least reduction of a Newton system's residual", {Method::ipm},
                FIELD(ipm.cg_tolerance)),
      parameter("ipm-cg-iterations", "CG iterations for one Newton system; doubles when too few",
                {Method::ipm}, FIELD(ipm.cg_iterations)),
      parameter("ipm-precondition", "use the diagonal preconditioner", {Method::ipm},
                FIELD(ipm.precondition)),
  };
  return table;
}

}  // namespace ellone
