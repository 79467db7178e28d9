#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <ellone/collection.hpp>
#include <ellone/families.hpp>
#include <ellone/solve.hpp>
#include <ostream>

using namespace ellone;
using namespace ellone::collection;

namespace {

bool same(const Vector& u, const Vector& v) { return std::ranges::equal(u.values(), v.values()); }

Index nonzeros(const Vector& x) { return x.size() - std::ranges::count(x.values(), 0.0); }

double decibels(const TestProblem& p) {
  double signal = 0, noise = 0;
  for (std::size_t i = 0; i < p.b.values().size(); ++i) {
    signal += std::pow(p.b_clean.values()[i], 2);
    noise += std::pow(p.b.values()[i] - p.b_clean.values()[i], 2);
  }
  return 10 * std::log10(signal / noise);
}

}  // namespace

TEST_CASE("a Sparco problem goes by its name, its word or its number") {
  for (const char* name : {"007-sgnspike", "sgnspike", "007", "7"})
    CHECK(entry_named(name).name == "007-sgnspike");
  for (const char* name : {"", "4k", "70"}) {
    CHECK_THROWS_WITH_AS(entry_named(name), doctest::Contains("903-spiketrn"), std::invalid_argument);
  }
}

TEST_CASE("a problem depends on its seed alone") {
  const TestProblem first = generate("gausspike", {.seed = 5});
  CHECK(same(first.b, generate("gausspike", {.seed = 5}).b));
  const TestProblem other = generate("gausspike", {.seed = 6});
  CHECK_FALSE(same(first.x_true, other.x_true));
  CHECK_FALSE(same(first.b_clean, other.A.op->apply(first.x_true)));
}

TEST_CASE("noise is added at the stated ratio, real or complex") {
  CHECK(decibels(generate("cosspike")) == doctest::Approx(60));
  for (const char* name : {"cosspike", "zsinspike", "vns-spikes", "ppa-gaussian"}) {
    CHECK(decibels(generate(name, {.snr = 17.5})) == doctest::Approx(17.5));
  }
}

TEST_CASE("a family keeps its paper's proportions, noise and parameter") {
  const TestProblem p = generate("vns-spikes", {.seed = 3, .cols = 256});
  CHECK(p.A.op->rows() == 60);
  CHECK(nonzeros(p.x_true) == 10);
  const Problem problem = p.as(p.formulation);
  CHECK(problem.formulation == Formulation::dantzig);
  CHECK(problem.parameter == 0.003);
  CHECK(same(problem.b, families::spike_selector(60, 256, 10, 3).problem.b));

  const TestProblem sized = generate("adm-rows", {.rows = 7, .cols = 11, .nonzeros = 2});
  CHECK(sized.A.op->rows() == 7);
  CHECK(nonzeros(sized.x_true) == 2);
  CHECK(sized.as(Formulation::dantzig).column_norms);
}

TEST_CASE("bp gets the clean measurements, and recovers the truth") {
  const TestProblem p = generate("jitter");
  const Result result = solve(p.as(Formulation::bp), {{.tolerance = 1e-9}});
  REQUIRE(result.status == Status::optimal);
  for (Index i = 0; i < p.x_true.size(); ++i) CHECK(std::abs(result.x[i] - p.x_true[i]) < 1e-7);
}

TEST_CASE("settings that do not apply or fit are refused") {
  const auto refuses = [](const char* name, const Settings& settings, const char* reason) {
    CHECK_THROWS_WITH_AS(generate(name, settings), doctest::Contains(reason), std::invalid_argument);
  };
  refuses("jitter", {.cols = 100}, "columns of 902-jitter cannot be chosen");
  refuses("ppa-gaussian", {.rows = 10}, "rows of ppa-gaussian cannot be chosen");
  refuses("ipm-dct", {.rows = 20, .cols = 10}, "has no 20 rows");
  refuses("ipm-dct", {.cols = 10, .nonzeros = 11}, "cannot have 11");
  refuses("ipm-dct", {.cols = -1}, "but is -1");
  refuses("ipm-dct", {.snr = NAN}, "SNR");
  refuses("ppa-correlations", {.snr = 10}, "no measurements");
  CHECK_THROWS_WITH(generate("zheavisgn").as(Formulation::lasso), doctest::Contains("no radius"));
  CHECK_THROWS_WITH(generate("jitter").as(Formulation::ncm), doctest::Contains("not a problem for ncm"));
}

TEST_CASE("the head has a bright skull round a grey brain, on black") {
  const Vector head = phantom(100);
  CHECK(head[0] == 0);
  CHECK(head[5 * 100 + 50] == 1);
  CHECK(head[50 * 100 + 50] == doctest::Approx(0.2));
}
