/// From flags to a Problem and its options.
#include <algorithm>
#include <cli/flags.hpp>
#include <errors.hpp>
#include <io/bytes.hpp>

namespace ellone::cli {
namespace {

using detail::require;

std::string method_names(const std::vector<Method>& methods) {
  std::vector<std::string> names(methods.size());
  std::ranges::transform(methods, names.begin(), [](Method method) { return name(method); });
  return listed(names);
}

void read_method(Formulation formulation, const Arguments& arguments, Options& options) {
  options.method = io::naming("--method", [&] { return method_named(arguments.text_or("method", "auto")); });
  const std::vector<Method> offered = methods_for(formulation);
  require(std::ranges::count(offered, options.method) > 0, "--method ", name(options.method),
          " does not solve ", info(formulation).name, "; these do: ", method_names(offered));
  for (const MethodParameter& parameter : method_parameters()) {
    if (!arguments.has(parameter.name)) continue;
    arguments.only_with(parameter.name, std::ranges::count(parameter.methods, options.method) > 0,
                        "--method " + method_names(parameter.methods));
    io::naming("--" + parameter.name, [&] { parameter.set(options, arguments.text(parameter.name)); });
  }
}

void read_statistics(const Arguments& arguments, CrossValidationOptions& options) {
  options.intercept = arguments.has("intercept");
  options.standardize = arguments.has("standardize");
  options.debias = arguments.has("debias") || arguments.has("debias-threshold");
  if (arguments.has("debias-threshold")) options.debias_threshold = arguments.number("debias-threshold");
  if (arguments.has("path")) options.count = arguments.integer("path", 1);
  if (arguments.one_of({"cv", "folds"}) == "cv") options.folds = arguments.integer("cv", 2);
  if (arguments.has("cv-seed")) options.seed = arguments.integer("cv-seed");
  arguments.only_with("cv-seed", arguments.has("cv"), "--cv");
  arguments.only_with("cv-rule", asks_for_cross_validation(arguments), "--cv or --folds");
}

}  // namespace

void read_limits(const Arguments& arguments, Options& options) {
  if (arguments.has("tol")) {
    options.tolerance = arguments.number("tol");
    require(options.tolerance > 0 && options.tolerance < 1, "--tol is '", arguments.text("tol"),
            "'; expected a number between 0 and 1, such as 1e-6");
  }
  if (arguments.has("max-products")) options.max_products = arguments.integer("max-products");
  if (arguments.has("time-limit")) options.time_limit = arguments.number("time-limit");
  if (arguments.has("cache-megabytes")) options.cache_megabytes = arguments.number("cache-megabytes");
  options.threads = threads_from(arguments);
}

Problem problem_from(Formulation formulation, const Arguments& arguments) {
  Problem problem{.formulation = formulation,
                  .lambda_is_ratio = arguments.has("lambda-ratio"),
                  .nonnegative = arguments.has("nonnegative"),
                  .real = arguments.has("real"),
                  .column_norms = arguments.has("column-norms")};
  const std::string flag = arguments.one_of({std::string(info(formulation).parameter), "lambda-ratio"});
  if (flag.empty()) return problem;
  problem.parameter = arguments.number(flag);
  require(problem.parameter > 0 || !(arguments.has("path") || asks_for_cross_validation(arguments)), "--",
          flag, " is where the path ends, and must be positive");
  return problem;
}

CrossValidationOptions options_from(Formulation formulation, const Arguments& arguments) {
  CrossValidationOptions options;
  read_method(formulation, arguments, options);
  read_limits(arguments, options);
  read_statistics(arguments, options);
  options.black_box = arguments.has("black-box");
  return options;
}

int threads_from(const Arguments& arguments) {
  constexpr Index most = 1024;
  const Index threads = arguments.has("threads") ? arguments.integer("threads") : 0;
  require(threads <= most, "--threads is ", threads, "; expected at most ", most);
  return static_cast<int>(threads);
}

bool asks_for_cross_validation(const Arguments& arguments) {
  return arguments.has("cv") || arguments.has("folds");
}

bool lacks_parameter(Formulation formulation, const Arguments& arguments) {
  const std::string parameter(info(formulation).parameter);
  return !parameter.empty() && !arguments.has(parameter) && !arguments.has("lambda-ratio") &&
         !arguments.has("path") && !asks_for_cross_validation(arguments);
}

}  // namespace ellone::cli
