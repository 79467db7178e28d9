/// A folder that lasts for one test, and ways to look at arrays and refusals.
#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <fstream>
#include <io/files.hpp>
#include <sstream>

namespace ellone::io {

class Scratch {
 public:
  Scratch() : folder_((std::filesystem::temp_directory_path() / "ellone-test-XXXXXX").string()) {
    REQUIRE(mkdtemp(folder_.data()) != nullptr);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  std::string path(const std::string& name) const { return folder_ + '/' + name; }

  std::string file(const std::string& name, const std::string& bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }

  std::string bytes(const std::string& name) const {
    std::ostringstream text;
    text << std::ifstream(path(name), std::ios::binary).rdbuf();
    return text.str();
  }

  Index file_count() const { return std::distance(std::filesystem::directory_iterator(folder_), {}); }

 private:
  std::string folder_;
};

using Doubles = std::vector<double>;
using Names = std::vector<std::string>;

inline Doubles doubles(const Vector& vector) { return {vector.values().begin(), vector.values().end()}; }

/// Row by row, real and imaginary parts in turn.
inline Doubles entries(Data data) {
  return doubles(with_order(to_dense(std::move(data), ""), Order::row_major).values);
}

/// Checks that `work` is refused with one line that has these words.
template <class Work>
void check_refused(const Work& work, const std::string& words) {
  std::string message = "nothing was thrown";
  try {
    work();
  } catch (const std::invalid_argument& error) {
    message = error.what();
  }
  INFO("expected: ", words, "\nmessage: ", message);
  CHECK(message.find(words) != std::string::npos);
  CHECK(message.find('\n') == std::string::npos);
}

}  // namespace ellone::io
