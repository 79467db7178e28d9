#include <algorithm>
#include <errors.hpp>
#include <filesystem>
#include <harness/comparison.hpp>
#include <harness/problem_folder.hpp>

namespace ellone::harness {
namespace {

namespace fs = std::filesystem;

std::vector<Source> named_set(const std::string& word) {
  std::vector<Source> sources;
  if (word == "quick") {
    for (const char* name :
         {"2", "3", "7", "9", "10", "11", "702", "902", "903", "dct-4k", "dst-prime", "regression"}) {
      sources.push_back({collection::entry_named(name).name});
    }
  }
  for (const collection::Entry& entry : collection::entries()) {
    if (word == "sparco" && entry.name[0] <= '9') sources.push_back({entry.name});
  }
  return sources;
}

std::vector<Source> problems_within(const std::string& folder) {
  std::vector<Source> sources;
  if (!fs::is_directory(folder)) return sources;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (holds_problem(entry.path())) sources.push_back({entry.path(), true});
  }
  std::ranges::sort(sources, {}, &Source::name);
  return sources;
}

std::vector<Source> meaning_of(const std::string& word) {
  if (holds_problem(word)) return {{word, true}};
  if (auto set = named_set(word); !set.empty()) return set;
  try {
    return {{collection::entry_named(word).name}};
  } catch (const std::invalid_argument&) {
    std::vector<Source> within = problems_within(word);
    detail::require(
        !within.empty(), "'", word,
        "' is neither a problem's name (see ellone problem --list) nor a folder with operator.json "
        "in it or in its folders");
    return within;
  }
}

}  // namespace

std::vector<Source> find_sources(const std::vector<std::string>& words) {
  std::vector<Source> sources;
  for (const std::string& word : words) {
    for (const Source& source : meaning_of(word)) {
      if (std::ranges::count(sources, source.name, &Source::name) == 0) sources.push_back(source);
    }
  }
  return sources;
}

}  // namespace ellone::harness
