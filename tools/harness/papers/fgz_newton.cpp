/// Figures 2 and 3 of Fountoulakis, Gondzio and Zhlobich, "Matrix-free Interior Point Method for Compressed
/// Sensing Problems": what the preconditioner does to the Newton systems.
#include <cmath>
#include <dense.hpp>
#include <ellone/collection.hpp>
#include <errors.hpp>
#include <harness/papers/paper_rule.hpp>
#include <interior_point.hpp>

namespace ellone::harness {
namespace {

using namespace detail;

Result solve_through(const Problem& problem, const Effort& effort, const NewtonSolver& solver,
                     const IpmOptions& ipm = {}, double tolerance = 1e-6) {
  const RunOptions options{.tolerance = tolerance, .time_limit = effort.time_limit};
  Meter meter(options);
  Model model(problem, meter);
  Monitor monitor(model);
  try {
    interior_point(monitor, ipm, solver);
  } catch (const Stop& stop) {
    return monitor.finish(stop.status);
  }
  return monitor.finish(Status::stalled);
}

/// Forms AᵀA + D, which the method itself never does.
class NewtonMatrix {
 public:
  explicit NewtonMatrix(const Operator& A) : n_(A->cols()), gram_(n_ * n_), entries_(n_ * n_) {
    std::vector<Index> all;
    for (Index j = 0; j < n_; ++j) all.push_back(j);
    Vector columns(A->rows() * n_);
    Workspace workspace;
    A->read_columns(all, columns, workspace);
    outer_square(MatrixOut{columns.values().data(), A->rows(), n_}, Transpose::yes, {gram_.data(), n_, n_});
  }

  /// Valid until the next call. The experiments have no infinite weights, so D is finite.
  MatrixOut operator()(const NewtonSystem& system) {
    copy(gram_, entries_);
    const MatrixOut H{entries_.data(), n_, n_};
    for (Index i = 0; i < n_; ++i) H(i, i) += system.diagonal[i];
    return H;
  }

 private:
  Index n_;
  Buffer gram_, entries_;
};

/// Of H, or of P⁻¹H by way of the symmetric P^(−1/2) H P^(−1/2). Ascending.
Row eigenvalues(MatrixOut H, const NewtonSystem& system, bool preconditioned) {
  Row scales(H.rows, 1), values(H.rows);
  for (Index i = 0; preconditioned && i < H.rows; ++i)
    scales[i] = 1 / std::sqrt(system.rho[i] + system.diagonal[i]);
  for (Index j = 0; j < H.cols; ++j) {
    for (Index i = 0; i < H.rows; ++i) H(i, j) *= scales[i] * scales[j];
  }
  if (!SymmetricEigen(H.rows).decompose(H, values)) values.assign(H.rows, missing);
  return values;
}

Table clustering(const Effort& effort) {
  constexpr std::size_t systems = 20;
  require(effort.seeds == 1, "this experiment follows one run, so it takes one seed");
  const Index n = Index{256} << std::min<Index>(effort.sizes, 4);
  const Problem problem = collection::generate("ipm-dct", {.cols = n}).as(Formulation::bpdn);
  Table table{{"system", "least of H", "largest", "least of P^-1 H", "largest", "% within 0.5 to 2"}};
  for (const char* title : {"Without the preconditioner", "With it"}) {
    table.figure.panels.push_back(
        {title, {"Newton system"}, {"Eigenvalues", true}, {{.style = io::Style::scatter}}});
  }
  NewtonMatrix matrix(problem.A);
  const auto observe = [&](const NewtonSystem& system, Out /*dx*/) {
    if (table.rows.size() == systems) throw Stop{Status::interrupted};
    const double number = table.rows.size() + 1;
    if (effort.progress) effort.progress(join("n = ", n, ", system ", table.rows.size() + 1));
    Row& row = table.rows.emplace_back(Row{number});
    for (const bool preconditioned : {false, true}) {
      const Row values = eigenvalues(matrix(system), system, preconditioned);
      io::Series& series = table.figure.panels[preconditioned ? 1 : 0].series[0];
      series.x.insert(series.x.end(), n, number);
      series.y.insert(series.y.end(), values.begin(), values.end());
      row.insert(row.end(), {values.front(), values.back()});
      const auto near_one = [](double value) { return value >= 0.5 && value <= 2; };
      if (preconditioned) row.push_back(100.0 * std::ranges::count_if(values, near_one) / n);
    }
    return false;
  };
  // A tolerance that cannot be met keeps the run on the central path after it has guessed the support.
  solve_through(problem, effort, observe, {}, 1e-30);
  const Result with = solve_through(problem, effort, {});
  const Result without = solve_through(problem, effort, {}, {.precondition = false});
  table.note =
      join("A is ", problem.A->rows(), " rows of a DCT of size ", n,
           ", and H is our system of order n, where the paper plots its own of order 2n. A run to 1e-6 ends ",
           name(with.status), " after ", with.products, " products, and without the preconditioner ",
           name(without.status), " after ", without.products, ".");
  return table;
}

/// The Newton systems and the seconds of conjugate gradients, then of Cholesky.
Row time_both(const Problem& problem, const Effort& effort) {
  Row figures;
  for (const bool direct : {false, true}) {
    Index systems = 0;
    bool factored = true;
    std::optional<NewtonMatrix> matrix;
    const Result result = solve_through(problem, effort, [&](const NewtonSystem& system, Out dx) {
      ++systems;
      if (!direct) return false;
      if (!matrix) matrix.emplace(problem.A);
      const MatrixOut H = (*matrix)(system);
      factored = factored && cholesky(H);
      if (!factored) return false;
      copy(system.rhs, dx);
      solve_cholesky(H, dx);
      return true;
    });
    figures.push_back(factored ? figure_if(Status::optimal, result, systems) : missing);
    figures.push_back(factored ? figure_if(Status::optimal, result, result.seconds) : missing);
  }
  return figures;
}

Table against_direct(const Effort& effort) {
  Table table{{"n", "CG systems", "CG seconds", "direct systems", "direct seconds"}};
  for (Index k = 0; k < std::min<Index>(effort.sizes, 8); ++k) {
    const Index n = Index{32} << k, m = n / 4;
    Row& row = table.rows.emplace_back(mean_over_seeds(effort, join("n = ", n), [&](std::uint64_t seed) {
      const collection::Settings settings{.seed = seed, .rows = m, .cols = n, .nonzeros = (m + 19) / 20};
      return time_both(collection::generate("ipm-gaussian", settings).as(Formulation::bpdn), effort);
    }));
    row.insert(row.begin(), n);
  }
  const auto both = [&](std::size_t column) {
    return std::vector<io::Series>{{"conjugate gradients", table.column(0), table.column(column)},
                                   {"Cholesky", table.column(0), table.column(column + 2)}};
  };
  table.figure.panels = {{"Time", {"n", true}, {"Seconds", true}, both(2)},
                         {"Steps", {"n", true}, {"Newton systems", false, 0}, both(1)}};
  table.note =
      "bpdn with a Gaussian A of n/4 rows and λ = 0.001, to a proved 1e-6. The direct solver forms AᵀA once "
      "and "
      "factors each system of order n. The paper gives its figures as curves only.";
  return table;
}

}  // namespace

std::vector<Experiment> fgz_newton_experiments() {
  return {{"ipm-spectrum",
           "Fountoulakis, Gondzio, Zhlobich: the Newton systems' eigenvalues",
           clustering,
           {1, 1},
           {4, 1},
           true},
          {"ipm-direct",
           "Fountoulakis, Gondzio, Zhlobich: CG against a direct solve",
           against_direct,
           {6, 3},
           {8, 3},
           true}};
}

}  // namespace ellone::harness
