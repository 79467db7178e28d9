#include <fmt/core.h>
#include <unistd.h>

#include <cli/channels.hpp>
#include <cli/figures.hpp>
#include <cli/writing.hpp>
#include <errors.hpp>
#include <io/limits.hpp>

namespace ellone::cli {
namespace {

/// One of the arrays that can be asked for, as it is for a single channel or λ.
struct Request {
  std::string flag;
  std::string target;
  Shape shape;
  Field field;
  io::Origin origin;
};

/// Real measurements through a real map leave a signal's imaginary part zero, whatever the basis.
Field signal_field(const Job& job) {
  const Measurement& measurement = job.measurement;
  if (!measurement.basis.synthesis) return job.x_field();
  if (!job.problems[0].b.is_complex() && measurement.real_without_basis) return Field::real;
  return common_field(job.x_field(), measurement.basis.synthesis->field());
}

/// Someone who asks for a picture alone does not want a million numbers on the terminal as well.
bool prints_x(const Arguments& arguments) {
  for (const char* flag : {"signal", "dual", "report", "plot"}) {
    if (arguments.text_or(flag, "") == "-") return false;
  }
  return !arguments.has("signal") || isatty(STDOUT_FILENO) == 0;
}

/// The signal and the dual come before x, which they may still read when x's storage is moved.
std::vector<Request> requests(const Arguments& arguments, const Job& job) {
  const Measurement& measurement = job.measurement;
  const Problem& problem = job.problems[0];
  // Coefficients and multipliers are not in grey levels, so a picture of them is scaled to fill its range.
  io::Origin unscaled = job.origin;
  unscaled.picture_bits = 0;
  std::vector<Request> list;
  if (arguments.has("signal")) {
    list.push_back(
        {"signal", arguments.text("signal"), measurement.signal_shape, signal_field(job), job.origin});
  }
  if (arguments.has("dual")) {
    const bool dantzig = problem.formulation == Formulation::dantzig;
    const Index size = !problem.A ? measurement.signal_shape[0]
                       : dantzig  ? problem.A->cols()
                                  : problem.A->rows();
    list.push_back(
        {"dual", arguments.text("dual"), {size}, dantzig ? job.x_field() : job.b_field(), unscaled});
  }
  if (arguments.has("output") || prints_x(arguments)) {
    list.push_back({"output", arguments.text_or("output", "-"), measurement.basis.shape, job.x_field(),
                    measurement.basis.synthesis ? unscaled : job.origin});
  }
  for (Request& request : list) {
    const bool flat = job.task == Task::path || (request.target == "-" && problem.A);
    if (flat) request.shape = {io::entry_count(request.shape)};
  }
  return list;
}

io::Labels labels_of(const Job& job, const Outcome& outcome) {
  if (job.names.empty()) return {};
  io::Labels labels{.rows = job.names, .corner = "name"};
  if (job.task != Task::path) {
    labels.columns = {"coefficient"};
    return labels;
  }
  for (const Fit& fit : outcome.fits) labels.columns.push_back(fmt::format("lambda={}", fit.parameter));
  return labels;
}

}  // namespace

void check_targets(const Arguments& arguments) {
  io::Outputs outputs;
  for (const char* flag : {"output", "signal", "dual", "report", "plot", "wisdom", "checkpoint"}) {
    if (arguments.has(flag)) outputs.check(arguments.text(flag));
  }
  const std::string plot = arguments.text_or("plot", "-");
  detail::require(plot == "-" || plot.ends_with(".svg") || plot.ends_with(".SVG"), "--plot is '", plot,
                  "'; expected a name that ends in .svg");
}

void check_formats(const Arguments& arguments, const Job& job) {
  io::Outputs outputs;
  const Index columns = job.task == Task::path ? job.options.count : std::ssize(job.problems);
  for (Request& request : requests(arguments, job)) {
    if (columns > 1) request.shape.push_back(columns);
    if (request.origin.channels != columns) request.origin.channels = 1;
    outputs.check(request.target, request.shape, request.field, request.origin);
  }
}

Vector signal_of(const Job& job, const Vector& x) {
  const Operator& synthesis = job.measurement.basis.synthesis;
  if (!synthesis) return x;
  Vector signal(synthesis->rows(), signal_field(job));
  Workspace workspace;
  synthesis->apply(x, signal, workspace);
  return signal;
}

void add_results(const Arguments& arguments, const Job& job, Outcome& outcome, const History& history,
                 io::Outputs& outputs) {
  if (arguments.has("plot")) outputs.add_text(arguments.text("plot"), figure_svg(job, outcome, history));
  if (arguments.has("report")) outputs.add_text(arguments.text("report"), report(outcome, job.options));

  std::span<Fit> answers = outcome.fits;
  if (job.task == Task::cross_validation) answers = answers.subspan(outcome.chosen, 1);
  for (const Request& request : requests(arguments, job)) {
    std::vector<Vector> columns;
    for (Fit& fit : answers) {
      if (request.flag == "signal") columns.push_back(signal_of(job, fit.x));
      if (request.flag == "dual") columns.push_back(std::move(fit.dual));
      if (request.flag == "output") columns.push_back(std::move(fit.x));
    }
    io::Array array = stacked(std::move(columns), request.shape, request.origin);
    if (job.task == Task::path && answers.size() == 1) array.shape.push_back(1);
    outputs.add(request.target, array, request.flag == "output" ? labels_of(job, outcome) : io::Labels{});
  }
}

}  // namespace ellone::cli
