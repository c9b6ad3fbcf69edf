#pragma once

#include <png.h>

#include <cstdio>
#include <cstring>
#include <new>
#include <string>

#include <elastica/error.hpp>

namespace elastica {

/// One reading or writing by libpng.
class PngSession {
 public:
  explicit PngSession(bool writing) : writing_(writing) {
    const auto create = writing ? png_create_write_struct : png_create_read_struct;
    png = create(PNG_LIBPNG_VER_STRING, this, fail, [](png_structp, const char*) {});
    info = png_create_info_struct(png);
    if (!info) throw std::bad_alloc();
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);  // Our own limit applies.
    png_set_benign_errors(png, 1);
  }
  ~PngSession() {
    writing_ ? png_destroy_write_struct(&png, &info)
             : png_destroy_read_struct(&png, &info, nullptr);
  }
  PngSession(const PngSession&) = delete;
  PngSession& operator=(const PngSession&) = delete;

  /// libpng reports errors by longjmp, so `calls` must hold nothing that has a destructor.
  template <class Calls>
  void guard(Calls calls) {
    if (setjmp(png_jmpbuf(png))) {
      if (std::strstr(error_, " memory")) throw std::bad_alloc();
      throw InputError(std::string(writing_ ? "cannot write a PNG: " : "damaged PNG: ") + error_);
    }
    calls();
  }

  png_structp png = nullptr;
  png_infop info = nullptr;

 private:
  static void fail(png_structp failed, const char* message) {
    auto& session = *static_cast<PngSession*>(png_get_error_ptr(failed));
    std::snprintf(session.error_, sizeof session.error_, "%s", message);
    png_longjmp(failed, 1);
  }

  bool writing_;
  char error_[256] = {};
};

}  // namespace elastica
