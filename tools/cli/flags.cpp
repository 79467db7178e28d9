#include <fmt/core.h>

#include <algorithm>
#include <cli/checkpoint.hpp>
#include <cli/flags.hpp>

namespace ellone::cli {
namespace {

using enum Formulation;

std::vector<std::string> with_wavelets(std::vector<std::string> names) {
  names.emplace_back("haar");
  for (int order = 2; order <= 10; ++order) names.push_back(fmt::format("db{}", order));
  return names;
}

FlagGroup problem_flags(Formulation formulation) {
  if (formulation == ncm) return {"The problem", {{"matrix", "FILE", "C, a symmetric matrix"}}};
  std::vector<Flag> flags{
      {"b", "FILE", "the measurements; colours and sound channels are solved one by one"}};
  const auto offer = [&](bool offered, const Flag& flag) {
    if (offered) flags.push_back(flag);
  };
  flags.push_back({"skip-missing", "", "leave out the rows where b is NaN or NA, as a mask would"});
  offer(formulation == bpdn || formulation == sqrt_lasso, {"lambda", "L", "the penalty λ"});
  offer(formulation == bpdn,
        {"lambda-ratio", "R", "λ as a fraction of the smallest one that zeroes every penalised entry"});
  offer(formulation == qcbp, {"sigma", "S", "σ, the norm of the noise in b"});
  offer(formulation == lasso, {"radius", "T", "t, the bound on ‖x‖₁"});
  offer(formulation == dantzig, {"delta", "D", "δ, the bound on the residual's correlations"});
  offer(formulation == dantzig, {"column-norms", "", "D holds the norms of A's columns, instead of ones"});
  offer(formulation != decode, {"weights", "FILE", "makes ‖x‖₁ into Σ wᵢ|xᵢ|, with 0 ≤ wᵢ ≤ inf"});
  offer(formulation != decode, {"penalize-coarse", "", "penalise a wavelet basis's coarsest band too"});
  offer(formulation != decode, {"nonnegative", "", "adds x ≥ 0"});
  flags.push_back({"real", "", "keep x real although A or b is complex"});
  return {"The problem", flags};
}

FlagGroup statistics_flags(Formulation formulation) {
  FlagGroup group{"Statistics",
                  {{"table", "FILE", "A and b from one table with named columns, or from a LIBSVM file"},
                   {"target", "COLUMN", "the table's column that is b: its name, or its number from 1"},
                   {"intercept", "", "add an unpenalised constant to Ax"},
                   {"standardize", "", "solve with columns of unit variance; x stays in your units"}}};
  if (formulation == decode) return group;
  group.flags.push_back({"debias", "", "refit by least squares on the entries that are not zero"});
  group.flags.push_back({"debias-threshold", "T", "refit only the entries with |xᵢ| > T (default 0)"});
  if (formulation != bpdn) return group;
  group.flags.insert(
      group.flags.end(),
      {{"path", "N", "solve at N values of λ, down to the one given, if any; one column of output each"},
       {"cv", "K", "choose λ from the path by K-fold cross-validation"},
       {"cv-rule", "RULE", "take the least error (default), or go one standard error above", {"min", "1se"}},
       {"cv-seed", "N", "for dealing rows to the folds (default 0)"},
       {"folds", "FILE", "cross-validate on these folds: one whole number for each row"}});
  return group;
}

FlagGroup output_flags(Formulation formulation) {
  FlagGroup group{"Results (the extension picks the format)",
                  {{"output", "FILE", "the solution; by default it goes to standard output", {}, 'o'},
                   {"dual", "FILE", "the dual vector, which proves the answer"},
                   {"report", "FILE", "the status and the figures, as JSON"},
                   {"plot", "FILE", "the solution and the convergence, as SVG"},
                   {"verbose", "", "log every iteration", {}, 'v'},
                   {"quiet", "", "print no progress and no summary", {}, 'q'}}};
  if (formulation != ncm) {
    group.flags.insert(group.flags.begin() + 1, {"signal", "FILE", "what --basis synthesises from x"});
  }
  return group;
}

FlagGroup solver_flags(Formulation formulation) {
  const Options defaults;
  std::vector<std::string> methods;
  for (const Method method : methods_for(formulation)) methods.emplace_back(name(method));
  FlagGroup group{
      "Solving",
      {{"method", "NAME", "one of " + listed(methods) + " (default auto)"},
       {"tol", "T", fmt::format("the relative gap and violation to prove (default {})", defaults.tolerance)},
       {"max-products", "N",
        fmt::format("the most products with A and Aᴴ (default {} a solve)", defaults.max_products)},
       {"time-limit", "SECONDS", "stop then, and write the best x so far"},
       {"threads", "N", "by default, one for each core"}}};
  if (formulation == ncm) return group;
  group.flags.insert(
      group.flags.end(),
      {{"x0", "FILE", "start from this x, such as that of a run that was stopped"},
       {"checkpoint", "FILE", "save the run here now and then; if the file exists, go on from it"},
       {"checkpoint-interval", "SECONDS",
        fmt::format("between two saves (default {})", default_checkpoint_seconds)},
       {"black-box", "", "use nothing about A but its size and its two products"},
       {"cache-megabytes", "N",
        fmt::format("the memory for cached columns, in MiB (default {})", defaults.cache_megabytes)},
       {"wisdom", "FILE", "have FFTW time its plans, and keep what it learns in this file"}});
  return group;
}

FlagGroup method_flags(Formulation formulation) {
  FlagGroup group{"The methods' own parameters"};
  const std::vector<Method> offered = methods_for(formulation);
  for (const MethodParameter& parameter : method_parameters()) {
    if (std::ranges::find_first_of(parameter.methods, offered) == parameter.methods.end()) continue;
    group.flags.push_back(
        {parameter.name, "VALUE", fmt::format("{} (default {})", parameter.help, parameter.get({}))});
  }
  return group;
}

}  // namespace

FlagGroup operator_flags() {
  return {
      "The operator A (one of the first three; FILE:NAME picks a variable of a .mat or .npz file)",
      {{"matrix", "FILE", "a dense or sparse matrix"},
       {"operator", "FILE", "a description in JSON"},
       {"transform", "NAME", "a fast transform",
        with_wavelets({"identity", "dct", "dst", "fourier", "hadamard", "convolution"})},
       {"shape", "N[xN...]", "of the signal; by default that of the mask, or else of the data", {}, 0, true},
       {"rows", "FILE", "keep only these rows: indices from 0, or true and false"},
       {"one-based", "", "indices count from 1, as in MATLAB and R"},
       {"mask", "FILE", "keep only the rows where this array is not zero; b may then be of its size"},
       {"centered", "", "k-space has its origin in the middle"},
       {"centered-image", "", "so has the image, as in BART and fastMRI"},
       {"kernel", "FILE", "of the convolution, centred on its middle entry"},
       {"normalize-kernel", "", "divide the kernel by its sum"},
       {"boundary",
        "KIND",
        "what lies beyond the signal's edges (default periodic)",
        {"periodic", "zero", "unknown"}},
       {"basis", "NAME", "x is the signal's coefficients in this basis",
        with_wavelets({"dct", "dst", "fourier"})},
       {"levels", "N", "of a wavelet transform or basis"},
       {"window", "N", "use the basis on half-overlapping windows of N entries along each axis"}}};
}

std::vector<FlagGroup> solve_flags(Formulation formulation) {
  std::vector<FlagGroup> groups{problem_flags(formulation), output_flags(formulation),
                                solver_flags(formulation), method_flags(formulation)};
  if (formulation != ncm)
    groups.insert(groups.begin() + 1, {operator_flags(), statistics_flags(formulation)});
  return groups;
}

}  // namespace ellone::cli
