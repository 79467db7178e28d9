#include <doctest/doctest.h>

#include <harness/papers/experiment.hpp>
#include <ostream>

using namespace ellone;
using namespace ellone::harness;

TEST_CASE("Table 5: the first problems are proved, with the published norms and noisy errors") {
  const Table table = experiment_named("ipm-table5").run({2, 1});
  REQUIRE(table.rows.size() == 4);
  for (Index row = 0; row < 4; ++row) {
    CHECK(table.ours(row, "gap") <= 1e-6);
    // The paper gives two digits, and problem 3 has other random spikes.
    CHECK(table.ours(row, "|x|_1") == doctest::Approx(table.published(row, "|x|_1")).epsilon(0.1));
    CHECK(table.ours(row, "r.e") <= (row % 2 == 0 ? 2 * table.published(row, "r.e") : 1e-5));
  }
}

TEST_CASE("at every level of noise, ipm's bpdn is as accurate as the equivalent qcbp") {
  const Table table = experiment_named("ipm-noise").run({1, 1});
  CHECK(table.ours(0, "proved") == 12);
  CHECK(table.ours(0, "to 120 dB") < 1e-3);
}

TEST_CASE("conjugate gradients need about as many Newton systems as a direct solver") {
  const Table table = experiment_named("ipm-direct").run({3, 2});
  for (Index row = 0; row < 3; ++row) {
    CHECK(table.ours(row, "direct systems") > 0);
    CHECK(table.ours(row, "CG systems") <= 2 * table.ours(row, "direct systems"));
  }
}

#ifndef ELLONE_SANITIZED
TEST_CASE("the preconditioner keeps the last system's eigenvalues together") {
  const Table table = experiment_named("ipm-spectrum").run({1, 1});
  const Row last = table.rows.back();
  CHECK(last[2] / last[1] > 100 * last[4] / last[3]);
  CHECK(last[5] > 95);
}

TEST_CASE("the phase transition follows Donoho and Tanner's curve") {
  const Table table = experiment_named("ipm-phase").run({1, 1});
  CHECK(table.ours(4, "Donoho-Tanner") == doctest::Approx(0.3857).epsilon(1e-3));
  double deviation = 0;
  for (const Row& row : table.rows) deviation += std::abs(row[1] - row[2]) / 9;
  CHECK(deviation < 0.1);  // Two steps of the grid.
}
#endif
