#pragma once

#include <tiffio.h>

#include <string>
#include <string_view>

namespace elastica {

/// A libtiff handle on memory.
class TiffFile {
 public:
  /// For reading; `bytes` must outlive it.
  explicit TiffFile(std::string_view bytes);
  /// For writing.
  TiffFile();
  ~TiffFile();
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;

  TIFF* handle() const { return handle_; }

  /// Throws InputError with libtiff's complaint unless `succeeded`.
  void require(bool succeeded) const;

  /// The tag's value, or its default in the specification, or `fallback`.
  template <class Value>
  Value field(ttag_t tag, Value fallback = 0) const {
    TIFFGetFieldDefaulted(handle_, tag, &fallback);
    return fallback;
  }

  /// All that was written.
  std::string finish();

 private:
  void open(const char* mode);
  static tmsize_t read(thandle_t self, void* target, tmsize_t count);
  static tmsize_t write(thandle_t self, void* source, tmsize_t count);
  static toff_t seek(thandle_t self, toff_t offset, int origin);

  std::string written_;
  std::string_view bytes_;
  std::size_t position_ = 0;
  bool ran_out_ = false;
  TIFF* handle_ = nullptr;
};

}  // namespace elastica
