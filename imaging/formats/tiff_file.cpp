#include "imaging/formats/tiff_file.hpp"

#include <cstdarg>
#include <cstdio>

#include <elastica/error.hpp>

namespace elastica {
namespace {

// Before version 4.5, libtiff has only one error handler for the whole process.
thread_local char tiff_complaint[256];

void note_tiff_complaint(const char* /*module*/, const char* format, va_list arguments) {
  std::vsnprintf(tiff_complaint, sizeof tiff_complaint, format, arguments);
}

}  // namespace

TiffFile::TiffFile(std::string_view bytes) : bytes_(bytes) { open("rm"); }

TiffFile::TiffFile() { open("w"); }

TiffFile::~TiffFile() { TIFFClose(handle_); }

void TiffFile::open(const char* mode) {
  [[maybe_unused]] static const bool silenced = [] {
    TIFFSetErrorHandler(note_tiff_complaint);
    TIFFSetWarningHandler(nullptr);
    return true;
  }();
  tiff_complaint[0] = '\0';
  handle_ = TIFFClientOpen(
      "image", mode, this, read, write, seek, [](thandle_t) { return 0; },
      [](thandle_t self) -> toff_t { return static_cast<TiffFile*>(self)->bytes_.size(); }, nullptr,
      nullptr);
  require(handle_ != nullptr);
}

void TiffFile::require(bool succeeded) const {
  if (succeeded) return;
  throw InputError(std::string("damaged or unsupported TIFF: ") +
                   (ran_out_ ? "the file is truncated" : tiff_complaint));
}

std::string TiffFile::finish() {
  require(TIFFFlush(handle_) == 1);
  return written_;
}

tmsize_t TiffFile::read(thandle_t self, void* target, tmsize_t count) {
  auto& file = *static_cast<TiffFile*>(self);
  const std::size_t start = std::min(file.position_, file.bytes_.size());
  const auto got =
      static_cast<tmsize_t>(file.bytes_.copy(static_cast<char*>(target), count, start));
  file.position_ += got;
  file.ran_out_ |= got < count;
  return got;
}

tmsize_t TiffFile::write(thandle_t self, void* source, tmsize_t count) {
  auto& file = *static_cast<TiffFile*>(self);
  if (file.written_.size() < file.position_) file.written_.resize(file.position_);
  file.written_.replace(file.position_, count, static_cast<const char*>(source), count);
  file.bytes_ = file.written_;
  file.position_ += count;
  return count;
}

toff_t TiffFile::seek(thandle_t self, toff_t offset, int origin) {
  auto& file = *static_cast<TiffFile*>(self);
  if (origin == SEEK_CUR) offset += file.position_;
  if (origin == SEEK_END) offset += file.bytes_.size();
  return file.position_ = offset;
}

}  // namespace elastica
