#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <errors.hpp>
#include <filesystem>
#include <io/bytes.hpp>
#include <io/staged_file.hpp>
#include <io/text/words.hpp>

namespace ellone::io {
namespace {

namespace fs = std::filesystem;

/// These name an open descriptor. A shell may have pointed it at a file, which must not be replaced.
int descriptor_named(const fs::path& path) {
  if (path == "-" || path == "/dev/stdout") return STDOUT_FILENO;
  if (path == "/dev/stderr") return STDERR_FILENO;
  if (path.parent_path() != "/dev/fd" && path.parent_path() != "/proc/self/fd") return -1;
  return static_cast<int>(parse_index(path.filename().string()).value_or(-1));
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {
    if (number < 0) throw_system_error("cannot be written");
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }
  operator int() const { return number_; }

 private:
  int number_;
};

void copy_bytes(Input& from, int to) {
  while (from.remaining() > 0) {
    const std::string block = from.read(std::min<Index>(from.remaining(), 1 << 20));
    for (std::string_view rest = block; !rest.empty();) {
      const Index written = ::write(to, rest.data(), rest.size());
      if (written < 0 && errno != EINTR) throw_system_error("cannot be written");
      rest.remove_prefix(std::max<Index>(written, 0));
    }
  }
}

}  // namespace

Destination find_destination(const std::string& path) {
  constexpr int most_links = 40;
  fs::path place = path;
  std::error_code error;
  for (int links = 0;; ++links) {
    if (const int descriptor = descriptor_named(place); descriptor >= 0) {
      if (fcntl(descriptor, F_GETFL) < 0) throw_system_error("cannot be written");
      return {place.string(), true, descriptor};
    }
    if (!fs::is_symlink(place, error)) break;
    detail::require(links < most_links, "cannot be written: it is a loop of symbolic links");
    place = place.parent_path() / fs::read_symlink(place, error);
  }

  struct stat status {};
  const bool exists = stat(place.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) throw_system_error("cannot be written");
  detail::require(!S_ISDIR(status.st_mode) && place.has_filename(),
                  "is a folder, expected the name of a file");
  if (exists && access(place.c_str(), W_OK) != 0) throw_system_error("cannot be written");
  const fs::path folder = fs::canonical(place.has_parent_path() ? place.parent_path() : ".", error);
  detail::require(!error, "cannot be written: the folder ", place.parent_path().string(), " does not exist");
  return {(folder / place.filename()).string(), exists && !S_ISREG(status.st_mode)};
}

StagedFile::StagedFile(std::string name, Destination destination)
    : name_(std::move(name)), destination_(std::move(destination)) {
  // A rename is atomic only within one file system, so a file is staged in its own folder.
  std::error_code error;
  const fs::path folder =
      destination_.is_stream ? fs::temp_directory_path(error) : fs::path(destination_.path).parent_path();
  static std::atomic<Index> serial = 0;
  int created = -1;
  do {
    temporary_ = (folder / detail::join(".ellone-", getpid(), "-", serial++, ".tmp")).string();
    struct stat existing {};
    const bool replaces = stat(destination_.path.c_str(), &existing) == 0;
    // What is private stays so while it is written. `publish` sets the final permissions.
    created = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                   replaces || destination_.is_stream ? 0600 : 0666);
  } while (created < 0 && errno == EEXIST);
  const Descriptor checked(created);
}

StagedFile::~StagedFile() {
  unlink(temporary_.c_str());
  if (!backup_.empty()) unlink(backup_.c_str());
}

void StagedFile::copy_existing() {
  if (destination_.is_stream || access(destination_.path.c_str(), F_OK) != 0) return;
  FileInput existing(destination_.path);
  copy_bytes(existing, Descriptor(open(temporary_.c_str(), O_WRONLY | O_CLOEXEC)));
}

void StagedFile::publish() {
  if (destination_.is_stream) return pour();
  const char* path = destination_.path.c_str();
  struct stat existing {};
  const bool replaces = stat(path, &existing) == 0;
  if (replaces) {
    // After a crash the name must hold the old contents or the new, never an empty file.
    const Descriptor file(open(temporary_.c_str(), O_WRONLY | O_CLOEXEC));
    if (fsync(file) != 0 && errno != EINVAL) throw_system_error("cannot be written");
    // Not every user may give a file away, and not every file system has permissions or hard links.
    [[maybe_unused]] const int owned = fchown(file, existing.st_uid, existing.st_gid);
    fchmod(file, existing.st_mode & 0777);
    if (link(path, (temporary_ + ".old").c_str()) == 0) backup_ = temporary_ + ".old";
  }
  if (rename(temporary_.c_str(), path) != 0) throw_system_error("cannot be replaced");
  created_ = !replaces;
}

void StagedFile::retract() noexcept {
  if (created_) unlink(destination_.path.c_str());
  if (!backup_.empty()) rename(backup_.c_str(), destination_.path.c_str());
}

void StagedFile::pour() {
  FileInput staged(temporary_);
  unlink(temporary_.c_str());  // A reader that has gone ends this process before any destructor runs.
  std::fflush(nullptr);
  const int given = destination_.descriptor;
  copy_bytes(staged,
             Descriptor(given >= 0 ? dup(given) : open(destination_.path.c_str(), O_WRONLY | O_CLOEXEC)));
}

}  // namespace ellone::io
