#include <io/bytes.hpp>

#include "fuzz/targets.hpp"
#include "scratch.hpp"

namespace ellone::io {
namespace {

TEST_CASE("the fuzzer's seeds and findings, cut at every length, are read or clearly refused") {
  Index count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(FUZZ_INPUTS)) {
    if (!entry.is_regular_file()) continue;
    const std::string path = entry.path().string(), target = entry.path().parent_path().filename().string();
    CAPTURE(path);
    FileInput input(path);
    const std::string bytes = input.read(input.remaining());
    for (std::size_t size = 0; size <= bytes.size(); ++size)
      CHECK_NOTHROW(run_fuzz_target(target, bytes.substr(0, size)));
    ++count;
  }
  CHECK(count > 0);
}

}  // namespace
}  // namespace ellone::io
