/// One output file, written under another name until it is complete.
#pragma once

#include <string>

namespace ellone::io {

/// Where the bytes for a path really go.
struct Destination {
  /// Absolute, with every symbolic link followed.
  std::string path;
  /// A device, a pipe or an open descriptor: it is written to, never replaced.
  bool is_stream = false;
  /// For "-", /dev/stdout and their like; otherwise -1.
  int descriptor = -1;
};

/// Throws if the path is a folder, is protected, or has no folder to go in.
Destination find_destination(const std::string& path);

class StagedFile {
 public:
  /// Creates an empty temporary file, which is removed again unless it is published.
  StagedFile(std::string name, Destination destination);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  const std::string& name() const { return name_; }
  const Destination& destination() const { return destination_; }
  const std::string& temporary() const { return temporary_; }

  /// Starts from what the destination holds now, if anything.
  void copy_existing();
  void publish();
  /// Puts back what `publish` replaced, where the file system allows.
  void retract() noexcept;

 private:
  void pour();

  std::string name_;
  Destination destination_;
  std::string temporary_;
  /// A second name for the file that was replaced.
  std::string backup_;
  bool created_ = false;
};

}  // namespace ellone::io
