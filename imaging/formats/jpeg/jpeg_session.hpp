#pragma once

#include <csetjmp>
#include <cstdio>  // jpeglib.h needs FILE.
#include <cstdlib>
#include <new>
#include <string>

// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include <elastica/error.hpp>

namespace elastica {

/// One reading or writing by libjpeg; `State` is its structure for that direction.
template <class State>
class JpegSession {
 public:
  /// libjpeg only warns of damage, and makes pixels up. A warning is an error here unless
  /// `is_harmless` says so.
  explicit JpegSession(const char* complaint, bool (*is_harmless)(const State&) = nullptr)
      : complaint_(complaint), is_harmless_(is_harmless) {
    state.err = jpeg_std_error(&errors_);
    state.client_data = this;
    errors_.error_exit = fail;
    errors_.emit_message = warn;
  }
  ~JpegSession() {
    jpeg_destroy(reinterpret_cast<j_common_ptr>(&state));
    std::free(buffer);
  }
  JpegSession(const JpegSession&) = delete;
  JpegSession& operator=(const JpegSession&) = delete;

  /// libjpeg reports errors by longjmp, so `calls` must hold nothing that has a destructor.
  template <class Calls>
  void guard(Calls calls) {
    if (setjmp(jump_)) {
      if (errors_.msg_code == JERR_OUT_OF_MEMORY) throw std::bad_alloc();
      const bool truncated = errors_.msg_code == JWRN_JPEG_EOF;
      throw InputError(std::string(complaint_) + (truncated ? "the file is truncated" : message_));
    }
    calls();
  }

  void set_harmless(bool (*is_harmless)(const State&)) { is_harmless_ = is_harmless; }

  State state{};
  unsigned char* buffer = nullptr;  ///< For libjpeg to allocate.

 private:
  static void fail(j_common_ptr failed) {
    auto& session = *static_cast<JpegSession*>(failed->client_data);
    failed->err->format_message(failed, session.message_);
    std::longjmp(session.jump_, 1);
  }

  static void warn(j_common_ptr warned, int level) {
    const auto& session = *static_cast<JpegSession*>(warned->client_data);
    const bool is_warning = level < 0;  // The rest is tracing.
    if (is_warning && !(session.is_harmless_ && session.is_harmless_(session.state))) fail(warned);
  }

  const char* complaint_;
  bool (*is_harmless_)(const State&);
  jpeg_error_mgr errors_{};
  std::jmp_buf jump_{};
  char message_[JMSG_LENGTH_MAX] = {};
};

}  // namespace elastica
