#pragma once

#include <cstddef>
#include <filesystem>
#include <string_view>

namespace elastica {

/// Writes under a temporary name beside `path` (".<name>.<unique>.tmp"), syncs, and renames, so
/// that `path` holds its old content or all of the new. Safe from several threads and processes.
/// The folder must exist. Throws std::system_error, naming the file.
void write_file(const std::filesystem::path& path, std::string_view content);

/// A file's bytes, fetched from the disk only as they are looked at.
class MappedFile {
 public:
  /// Throws InputError, naming the file.
  explicit MappedFile(const std::filesystem::path& path);
  ~MappedFile();
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;

  std::string_view bytes() const { return {static_cast<const char*>(start_), size_}; }

 private:
  void* start_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace elastica
