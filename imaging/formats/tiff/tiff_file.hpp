#pragma once

#include <tiffio.h>

#include <cstdarg>
#include <cstdint>
#include <memory>
#include <string_view>

namespace elastica {

/// A libtiff handle on one directory of a file in memory. It hears libtiff's complaints, and leaves
/// the handlers of the program that we are part of in place.
class TiffFile {
 public:
  /// `bytes` must outlive it.
  TiffFile(std::string_view bytes, std::uint64_t directory);
  ~TiffFile();
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;

  TIFF* handle() const { return handle_.get(); }

  /// Throws InputError unless `succeeded` and libtiff has had no complaint about the pixels: for
  /// many kinds of damage it only warns, and makes pixels up.
  void require(bool succeeded) const;

  void forget_complaint() { complaint_[0] = '\0'; }

 private:
  class Listener;

  void note(bool is_error, const char* format, va_list arguments);
  static tmsize_t read(thandle_t self, void* target, tmsize_t count);
  static toff_t seek(thandle_t self, toff_t offset, int origin);

  std::string_view bytes_;
  std::size_t position_ = 0;
  bool decoding_ = false;
  char complaint_[256] = {};
  std::unique_ptr<Listener> listener_;
  std::unique_ptr<TIFF, void (*)(TIFF*)> handle_{nullptr, TIFFClose};
};

}  // namespace elastica
