/// The parameters of the first-order papers' methods, under the papers' symbols. No default depends on the
/// units of A and b. docs/methods.md lists the settings that give each paper's method exactly.
#pragma once

#include <ellone/vector.hpp>
#include <limits>

namespace ellone {

/// Lu's variant of Nesterov's smooth method.
struct VnsOptions {
  /// Drops the momentum whenever it has done its work, which makes the convergence linear on most problems.
  bool restart = true;
  /// Normalises A, and balances the primal variables against the dual ones at the start and at each restart.
  bool rescale = true;
  /// Measures `Iteration::paper_residual` at every iteration, for two more products with the cone
  /// program's operator. Otherwise it is renewed only as often as the certificate.
  bool track_residual = false;
  /// The factor by which warm-started conjugate gradients shrink the residual of a projection.
  double cg_reduction = 1e-3;
};

/// Fu's relaxed proximal point method, and the two fixed-step methods before it.
struct PpaOptions {
  enum class Order { primal_dual, dual_primal };
  /// The corrector's norm: G = H, or G = MH⁻¹Mᵀ.
  enum class Metric { g1, g2 };
  /// `residual` is Adaptation-I, which raises r and s until a step is safe. `balance` is Adaptation-II,
  /// which trades r against s. `automatic` takes the second for ncm and otherwise the first.
  enum class Adaptation { automatic, residual, balance };

  // The self-adaptive method alone reads these three.
  Order order = Order::dual_primal;
  Metric metric = Metric::g1;
  Adaptation adaptation = Adaptation::automatic;

  /// The first proximal weights of x and of the multipliers. 0 chooses one so that rs = μ‖A‖².
  double r = 0, s = 0;
  /// 0 means 1.01 for PPA-CM, 0.1 for Adaptation-I, and otherwise 0.65.
  double mu = 0;
  /// The relaxation, between 0 and 2.
  double gamma = 1.2;
  /// Adaptation-I halves r and s when the best step along the corrector's direction is this long.
  double kappa = 5;
  /// How far apart the primal and the dual residual may be before r and s change in different ways.
  double tau1 = 5, tau2 = 5;
  /// How often Adaptation-I may halve r and s, and for how many iterations Adaptation-II acts. Convergence
  /// needs a limit.
  Index max_adjustments = 30;
};

/// Yi's alternating direction method of multipliers in graph form.
struct AdmmOptions {
  /// How to project on the graph of A. `automatic` takes the closed form where AAᵀ = cI, a Cholesky factor
  /// up to 2,048 real rows, and conjugate gradients beyond.
  enum class Projection { automatic, closed_form, cholesky, conjugate_gradients };

  Projection projection = Projection::automatic;
  /// The first penalty. 0 chooses it from the data.
  double rho = 0;
  /// Adjusts ρ, ever more rarely, to keep the primal and the dual residual level.
  bool balance = true;
  /// A change of this size in Ax counts as much as a unit change in x. 0 chooses it from the data.
  double graph_scale = 0;
  /// The factor by which warm-started conjugate gradients shrink the residual of a projection.
  double cg_reduction = 1e-3;
};

/// Lu, Pong and Zhang's alternating direction method, with its nonmonotone gradient method inside.
struct AdmOptions {
  /// The penalty. 0 chooses it from the data.
  double mu = 0;
  /// Ends a subproblem by the paper's rule, at this value. 0 asks each for the same relative progress.
  double inner_tolerance = 0;
  /// The longest spectral step. If it is finite, it is also each subproblem's first.
  double max_step = std::numeric_limits<double>::infinity();
  /// The line search shortens a step by η, wants the share σ of the predicted decrease, and compares with
  /// the worst of the present value and the M before it.
  double eta = 0.5, sigma = 1e-4;
  Index memory = 1;
};

}  // namespace ellone
