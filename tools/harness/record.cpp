#include <fmt/core.h>

#include <errors.hpp>
#include <harness/record.hpp>
#include <io/bytes.hpp>
#include <io/text/encoding.hpp>

namespace ellone::harness {

std::string checksum(const std::string& path) {
  return io::naming(path, [&] {
    std::uint64_t hash = 0xcbf29ce484222325;
    for (io::FileInput input(path); input.remaining() > 0;) {
      for (const unsigned char byte : input.read(std::min<Index>(input.remaining(), 1 << 16))) {
        hash = (hash ^ byte) * 0x100000001b3;
      }
    }
    return fmt::format("{:016x}", hash);
  });
}

Checksums checksums_in(const std::filesystem::path& folder) {
  const io::Json listed = read_fields(folder / record_name)["checksums"];
  Checksums checksums;
  if (const auto* files = listed.get<io::JsonObject>()) {
    for (const auto& [name, value] : *files) {
      if (const auto* text = value.get<std::string>()) checksums[name] = *text;
    }
  }
  return checksums;
}

std::map<std::string, io::Json> read_fields(const std::filesystem::path& path) {
  if (!std::filesystem::exists(path)) return {};
  return io::naming(path.string(), [&] {
    const io::Json root = io::parse_json(io::read_text(path.string()), 8);
    const auto* fields = root.get<io::JsonObject>();
    if (!fields) detail::throw_invalid("expected a JSON object, in braces");
    return std::map<std::string, io::Json>(fields->begin(), fields->end());
  });
}

}  // namespace ellone::harness
