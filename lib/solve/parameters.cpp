#include <ellone/solve.hpp>

#include "parameter_text.hpp"

#define FIELD(path) \
  [](auto& options) -> auto& { return options.path; }  // NOLINT(bugprone-macro-parentheses)

namespace ellone {

std::span<const MethodParameter> method_parameters() {
  using detail::choice;
  using detail::parameter;
  static const std::vector<Method> vns{Method::vns1, Method::vns2, Method::vns3, Method::vns4};
  static const std::vector<Method> ppa{Method::srppa, Method::ppa_cm, Method::lppa}, srppa{Method::srppa};
  static const std::vector<Method> admm{Method::admm}, adm{Method::adm};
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

      parameter("vns-restart", "drop the momentum whenever it has done its work", vns, FIELD(vns.restart)),
      parameter("vns-rescale", "normalise A, and balance the primal against the dual", vns,
                FIELD(vns.rescale)),
      parameter("vns-track-residual", "measure the paper's residual at every iteration", vns,
                FIELD(vns.track_residual)),
      parameter("vns-cg-reduction", "how far CG shrinks a projection's residual", vns,
                FIELD(vns.cg_reduction)),

      choice("ppa-order", "which variable moves first", srppa, {"primal-dual", "dual-primal"},
             FIELD(ppa.order)),
      choice("ppa-metric", "the corrector's G", srppa, {"g1", "g2"}, FIELD(ppa.metric)),
      choice("ppa-adaptation", "Adaptation-I or -II", srppa, {"auto", "residual", "balance"},
             FIELD(ppa.adaptation)),
      parameter("ppa-r", "x's first proximal weight; 0 chooses it", ppa, FIELD(ppa.r)),
      parameter("ppa-s", "the multipliers' first proximal weight; 0 chooses it", ppa, FIELD(ppa.s)),
      parameter("ppa-mu", "rs/‖A‖² where a weight is chosen; 0 for the variant's own", ppa, FIELD(ppa.mu)),
      parameter("ppa-gamma", "the relaxation, between 0 and 2", ppa, FIELD(ppa.gamma)),
      parameter("ppa-kappa", "the step length at which Adaptation-I halves r and s", srppa, FIELD(ppa.kappa)),
      parameter("ppa-tau1", "how far x's residual may exceed the multipliers'", srppa, FIELD(ppa.tau1)),
      parameter("ppa-tau2", "how far the multipliers' residual may exceed x's", srppa, FIELD(ppa.tau2)),
      parameter("ppa-max-adjustments", "the most halvings by Adaptation-I, or iterations of Adaptation-II",
                srppa, FIELD(ppa.max_adjustments)),

      choice("admm-projection", "how to project on the graph of A", admm,
             {"auto", "closed-form", "cholesky", "cg"}, FIELD(admm.projection)),
      parameter("admm-rho", "the first penalty; 0 chooses it", admm, FIELD(admm.rho)),
      parameter("admm-balance", "adjust the penalty to keep the residuals level", admm, FIELD(admm.balance)),
      parameter("admm-graph-scale", "the change in Ax that counts as a unit change in x; 0 chooses it", admm,
                FIELD(admm.graph_scale)),
      parameter("admm-cg-reduction", "how far CG shrinks a projection's residual", admm,
                FIELD(admm.cg_reduction)),

      parameter("adm-mu", "the penalty; 0 chooses it", adm, FIELD(adm.mu)),
      parameter("adm-inner-tolerance",
                "end subproblems by the paper's rule at this value; 0 by relative progress", adm,
                FIELD(adm.inner_tolerance)),
      parameter("adm-max-step", "the longest spectral step", adm, FIELD(adm.max_step)),
      parameter("adm-eta", "the line search's shortening factor", adm, FIELD(adm.eta)),
      parameter("adm-sigma", "the line search's share of the predicted decrease", adm, FIELD(adm.sigma)),
      parameter("adm-memory", "how many earlier values the line search compares with", adm,
                FIELD(adm.memory)),
  };
  return table;
}

}  // namespace ellone
