/// problem.json, which says what a generated folder holds and which of its files were generated.
#pragma once

#include <filesystem>
#include <io/json.hpp>
#include <map>
#include <string>

namespace ellone::harness {

inline constexpr const char* record_name = "problem.json";

/// By file name.
using Checksums = std::map<std::string, std::string>;

/// FNV-1a of a file's bytes, in hexadecimal.
std::string checksum(const std::string& path);

/// Those that the folder's record lists. None if it has no record, or another file of that name.
Checksums checksums_in(const std::filesystem::path& folder);

/// The fields of the JSON object in a file, or none if there is no such file.
std::map<std::string, io::Json> read_fields(const std::filesystem::path& path);

}  // namespace ellone::harness
