#include <doctest/doctest.h>

#include <harness/comparison.hpp>
#include <ostream>

using namespace ellone;
using namespace ellone::harness;

namespace {

Run ran(const std::string& problem, const std::string& method, Index products,
        Status status = Status::optimal) {
  return {problem, "bp", method, std::string(name(status)), Result{.status = status, .products = products}};
}

}  // namespace

TEST_CASE("a performance profile counts proved runs only, out of all problems") {
  const io::Panel panel = performance_profile({ran("p", "a", 10),
                                               ran("p", "b", 30),
                                               ran("q", "a", 1, Status::stalled),
                                               ran("q", "b", 50),
                                               {.problem = "unreadable", .status = "error"}})
                              .panels.at(0);
  REQUIRE(panel.series.size() == 2);
  const double end = panel.x.max.value();
  CHECK(panel.series[0].x == std::vector{1.0, 1.0, end});
  CHECK(panel.series[0].y == std::vector{0.0, 0.5, 0.5});
  CHECK(panel.series[1].x == std::vector{1.0, 1.0, 3.0, end});
  CHECK(panel.series[1].y == std::vector{0.0, 0.5, 1.0, 1.0});
}

TEST_CASE("an interrupt keeps the runs so far, and starts no more") {
  std::atomic<bool> stop = false;
  Comparison comparison{.sources = find_sources({"jitter", "cosspike"}),
                        .methods = {Method::automatic, Method::ipm}};
  comparison.options.interrupt = &stop;
  comparison.progress = [&](const std::string& what) { stop = what.ends_with("ipm"); };
  const std::vector<Run> runs = compare(comparison);
  REQUIRE(runs.size() == 2);
  CHECK(runs[0].status == "optimal");
  CHECK(runs[1].status == "interrupted");
}

TEST_CASE("sets are expanded, and a problem named twice runs once") {
  CHECK(find_sources({"quick", "7"}).size() == 12);
  CHECK(find_sources({"sparco"}).size() == 24);
}
