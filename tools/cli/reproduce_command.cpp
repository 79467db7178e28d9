#include <fmt/format.h>

#include <cli/commands.hpp>
#include <cli/flags.hpp>
#include <errors.hpp>
#include <harness/papers/experiment.hpp>
#include <threads.hpp>

namespace ellone::cli {
namespace {

int reproduce(const Arguments& arguments) {
  const std::vector<std::string>& names = arguments.operands();
  if (arguments.has("list")) {
    detail::require(names.empty(), "--list takes no experiment's name");
    for (const harness::Experiment& experiment : harness::experiments()) {
      fmt::print("{:<14}{}\n", experiment.name, experiment.summary);
    }
    return exit_success;
  }
  detail::require(names.size() == 1, "name one experiment; --list shows them all");
  const harness::Experiment& experiment = harness::experiment_named(names[0]);
  const detail::ThreadScope threads(threads_from(arguments));

  harness::Effort effort = arguments.has("full") ? experiment.full : experiment.quick;
  if (arguments.has("sizes")) effort.sizes = arguments.integer("sizes", 1);
  if (arguments.has("seeds")) effort.seeds = arguments.integer("seeds", 1);
  if (!arguments.has("quiet"))
    effort.progress = [](const std::string& what) { fmt::print(stderr, "{}\n", what); };

  const harness::Table table = experiment.run(effort);
  fmt::print("{} ({})\n\n{}\n{}\n", experiment.summary,
             effort.seeds == 1 ? "one seed" : fmt::format("means over {} seeds", effort.seeds),
             to_text(table), table.note);
  return exit_success;
}

}  // namespace

Command reproduce_command() {
  const FlagGroup effort{"How much to run",
                         {{"list", "", "name the experiments, and run none"},
                          {"full", "", "all of the paper's sizes, which can take hours and gigabytes"},
                          {"sizes", "N", "the paper's N smallest sizes"},
                          {"seeds", "N", "average over N random problems of each size"},
                          {"threads", "N", "by default, one for each core"},
                          {"quiet", "", "show no progress", {}, 'q'}}};
  return {"reproduce",
          "one of the papers' experiments",
          "Prints our figures beside the published ones, at a quick size unless asked for more.",
          {"--list", "ppa-table1", "vns-table1 --sizes 3 --seeds 10"},
          {effort},
          reproduce,
          "NAME"};
}

}  // namespace ellone::cli
