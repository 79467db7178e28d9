#pragma once

#include <ellone/ipm.hpp>
#include <ellone/method_options.hpp>
#include <ellone/problem.hpp>
#include <ellone/run.hpp>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ellone {

enum class Method { automatic, ipm, vns1, vns2, vns3, vns4, srppa, ppa_cm, lppa, admm, adm };

/// As on the command line: "auto", "ppa-cm" and so on.
std::string_view name(Method method);
/// Also takes "vns" for vns4. Throws std::invalid_argument, listing the names, for any other text.
Method method_named(std::string_view name);
/// The methods that solve a formulation.
std::vector<Method> methods_for(Formulation formulation);

struct Options : RunOptions {
  Method method = Method::automatic;
  /// Hides everything about A but its size and its two products.
  bool black_box = false;
  /// The most memory, in MiB, that the default method spends on cached columns.
  double cache_megabytes = 1024;
  IpmOptions ipm;
  VnsOptions vns;
  PpaOptions ppa;
  AdmmOptions admm;
  AdmOptions adm;
};

/// Solves a problem. Bad input, a method that does not offer the problem included, throws
/// std::invalid_argument. Every other outcome is a Result with a status.
Result solve(const Problem& problem, const Options& options = {});

/// A method's own option, by name, so that front ends offer all of them without listing them again.
struct MethodParameter {
  std::string name;  ///< The flag without its dashes, such as "ipm-sigma1".
  std::string help;
  std::vector<Method> methods;  ///< Those that read it.
  std::function<std::string(const Options&)> get;
  /// Throws std::invalid_argument if the text is not a value of the option's type.
  std::function<void(Options&, std::string_view)> set;
};

std::span<const MethodParameter> method_parameters();

}  // namespace ellone
