#include "imaging/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>

#include <elastica/error.hpp>

namespace elastica {
namespace {

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int number() const { return number_; }

 private:
  int number_;
};

bool write_all(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = ::write(descriptor, content.data(), content.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) content.remove_prefix(written);
  }
  return true;
}

std::filesystem::path temporary_beside(const std::filesystem::path& path) {
  constexpr std::size_t longest_name = 200;  // Leaves room for the suffix within NAME_MAX.
  std::random_device entropy;
  return path.parent_path() / fmt::format(".{}.{:08x}{:08x}.tmp",
                                          path.filename().string().substr(0, longest_name),
                                          entropy(), entropy());
}

}  // namespace

void write_file(const std::filesystem::path& path, std::string_view content) {
  const auto failure = [&](int code) {
    return std::system_error(code, std::generic_category(), "cannot write " + path.string());
  };
  // An existing file keeps its permissions, and a link to it stays a link.
  struct stat old {};
  const bool exists = ::stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) throw failure(S_ISDIR(old.st_mode) ? EISDIR : ENOTSUP);
  const auto target = exists && is_symlink(path) ? canonical(path) : path;

  const auto temporary = temporary_beside(target);
  const Descriptor file(::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (file.number() < 0) throw failure(errno);
  if (exists) ::fchmod(file.number(), old.st_mode & 0777);
  if (!write_all(file.number(), content) || ::fsync(file.number()) != 0 ||
      ::rename(temporary.c_str(), target.c_str()) != 0) {
    const int code = errno;
    ::unlink(temporary.c_str());
    throw failure(code);
  }
}

MappedFile::MappedFile(const std::filesystem::path& path) {
  const auto failure = [&](const std::string& cause) {
    return InputError(fmt::format("{}: cannot be read: {}", path.string(), cause));
  };
  // O_NONBLOCK, so that a named pipe is refused instead of waited for.
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  struct stat status {};
  if (file.number() < 0 || ::fstat(file.number(), &status) != 0) {
    throw failure(std::generic_category().message(errno));
  }
  if (!S_ISREG(status.st_mode)) {
    throw failure(S_ISDIR(status.st_mode) ? "it is a folder" : "it is not a regular file");
  }
  size_ = status.st_size;
  if (size_ == 0) return;
  start_ = ::mmap(nullptr, size_, PROT_READ, MAP_PRIVATE, file.number(), 0);
  if (start_ == MAP_FAILED) throw failure(std::generic_category().message(errno));
}

MappedFile::~MappedFile() {
  if (size_ > 0) ::munmap(start_, size_);
}

}  // namespace elastica
