#include <doctest/doctest.h>

#include <harness/papers/experiment.hpp>
#include <ostream>

using namespace ellone;
using namespace ellone::harness;

namespace {

Table run(const std::string& name, Index sizes, Index seeds) {
  return experiment_named(name).run({sizes, seeds});
}

}  // namespace

TEST_CASE("a table is printed in aligned columns") {
  const Table table{{"n", "ours", "paper"}, {{500, 1.2345, missing}, {25600, 1234.4, 1e-10}}};
  CHECK(to_text(table) ==
        "    n  ours  paper\n"
        "  500  1.23      -\n"
        "25600  1234  1e-10\n");
  CHECK(table.published(1, "ours") == 1e-10);
  CHECK_THROWS_AS(table.ours(0, "theirs"), std::out_of_range);
}

TEST_CASE("an unknown experiment, or no seeds, is refused") {
  CHECK_THROWS_WITH_AS(experiment_named("table9"), doctest::Contains("adm-table4"), std::invalid_argument);
  CHECK_THROWS_WITH_AS(run("admm-table1", 1, 0), doctest::Contains("seeds"), std::invalid_argument);
}

TEST_CASE("Yi's Table 1: admm certifies the two smallest sizes") {
  const Table table = run("admm-table1", 2, 2);
  CHECK(table.ours(0, "iterations") < 3000);
  CHECK(table.ours(1, "iterations") < 3000);
}

#ifndef ELLONE_SANITIZED
TEST_CASE("Lu's Table 1: the first row is met within a quarter, and vns1 is far slower than vns4") {
  const Table table = run("vns-table1", 1, 3);
  for (const char* method : {"vns2", "vns3", "vns4"}) {
    CHECK(std::abs(table.ours(0, method) / table.published(0, method) - 1) <= 0.25);
  }
  CHECK(table.ours(0, "vns1") >= 10 * table.ours(0, "vns4"));
}

TEST_CASE("Fu's Table 1: the G₁ variants reach 1e-10 within 600 iterations, ahead of ppa-cm") {
  const Table table = run("ppa-table1", 1, 10);
  for (const char* variant : {"pd-g1", "dp-g1"}) {
    CHECK(table.ours(0, variant) <= 600);
    CHECK(table.ours(0, variant) < table.ours(0, "ppa-cm"));
  }
}

TEST_CASE("the first Dantzig table: the errors are at most a quarter above the published ones") {
  const Table table = run("adm-table1", 1, 2);
  for (const char* error : {"rho2", "rho2_orig"})
    CHECK(table.ours(0, error) <= 1.25 * table.published(0, error));
}
#endif
