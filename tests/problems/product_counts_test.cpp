/// Products are the measure of speed that does not depend on the machine. After an improvement, pin the new
/// counts: `ellone compare quick --black-box --formulations bpdn,bp,qcbp` prints them.
#include <doctest/doctest.h>

#include <ellone/collection.hpp>
#include <ellone/solve.hpp>
#include <ostream>

using namespace ellone;

namespace {

struct Pinned {
  std::string name;
  Index bpdn, bp, qcbp, ipm_bpdn;
};

const std::vector<Pinned> pinned{
    {"002-blocksig", 15, 15, 35, 29},      {"003-cosspike", 40, 67, 86, 82},
    {"007-sgnspike", 40, 41, 71, 73},      {"009-blkheavi", 50, 60, 75, 1031},
    {"010-blknheavi", 48, 45, 112, 3292},  {"011-gausspike", 127, 90, 192, 279},
    {"702-blurspike", 280, 197, 510, 408}, {"902-jitter", 21, 17, 60, 64},
    {"903-spiketrn", 152, 118, 167, 2857}, {"dct-4k", 43, 51, 83, 106},
    {"dst-prime", 45, 57, 94, 112},        {"regression", 90, 84, 178, 199},
};

void check_count(const collection::TestProblem& problem, Formulation formulation, Method method,
                 Index count) {
  constexpr double margin = 1.2;
  Options options;
  options.method = method;
  options.black_box = true;
  options.max_products = 3 * count;
  const Result result = solve(problem.as(formulation), options);
  INFO(problem.name, ": ", info(formulation).name, " by ", name(method));
  CHECK(name(result.status) == "optimal");
  CHECK(result.products <= margin * count);
}

}  // namespace

TEST_CASE("a dozen problems take at most 20% more products than they are pinned at") {
  for (const Pinned& counts : pinned) {
    const collection::TestProblem problem = collection::generate(counts.name);
    check_count(problem, Formulation::bpdn, Method::automatic, counts.bpdn);
    check_count(problem, Formulation::bp, Method::automatic, counts.bp);
    check_count(problem, Formulation::qcbp, Method::automatic, counts.qcbp);
    check_count(problem, Formulation::bpdn, Method::ipm, counts.ipm_bpdn);
  }
}
