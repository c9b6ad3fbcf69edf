#include <csetjmp>
#include <cstdio>  // jpeglib.h needs FILE.
#include <cstdlib>
#include <vector>

// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include <elastica/error.hpp>

#include "imaging/formats/codecs.hpp"

namespace elastica {
namespace {

constexpr int jpeg_quality = 95;

/// One reading or writing by libjpeg; `State` is its structure for that direction.
template <class State>
class JpegSession {
 public:
  explicit JpegSession(const char* complaint) : complaint_(complaint) {
    state.err = jpeg_std_error(&errors_);
    state.client_data = this;
    errors_.error_exit = fail;
    errors_.emit_message = fail_if_pixels_are_lost;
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
      const bool truncated = errors_.msg_code == JWRN_JPEG_EOF;
      throw InputError(std::string(complaint_) + (truncated ? "the file is truncated" : message_));
    }
    calls();
  }

  State state{};
  unsigned char* buffer = nullptr;  ///< For libjpeg to allocate.

 private:
  static void fail(j_common_ptr failed) {
    auto& session = *static_cast<JpegSession*>(failed->client_data);
    failed->err->format_message(failed, session.message_);
    std::longjmp(session.jump_, 1);
  }

  // libjpeg only warns of these, and fills in grey.
  static void fail_if_pixels_are_lost(j_common_ptr warned, int /*level*/) {
    const int code = warned->err->msg_code;
    if (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE ||
        code == JWRN_MUST_RESYNC) {
      fail(warned);
    }
  }

  const char* complaint_;
  jpeg_error_mgr errors_{};
  std::jmp_buf jump_{};
  char message_[JMSG_LENGTH_MAX] = {};
};

int jpeg_orientation(const jpeg_decompress_struct& state) {
  for (jpeg_saved_marker_ptr marker = state.marker_list; marker; marker = marker->next) {
    const std::string_view content = as_text(marker->data, marker->data_length);
    if (content.starts_with(exif_signature)) {
      return exif_orientation(content.substr(exif_signature.size()));
    }
  }
  return 1;
}

// Adobe's files, the only common ones with inks, store 255 for no ink.
void inks_to_rgb(std::span<const unsigned char> inks, unsigned char* rgb) {
  for (std::size_t i = 0; i < inks.size(); i += 4) {
    for (int k = 0; k < 3; ++k) *rgb++ = (inks[i + k] * inks[i + 3] + 127) / 255;
  }
}

}  // namespace

Raster decode_jpeg(std::string_view bytes, Decode extent) {
  JpegSession<jpeg_decompress_struct> session("damaged or unsupported JPEG: ");
  jpeg_decompress_struct& state = session.state;
  unsigned icc_size = 0;
  session.guard([&] {
    jpeg_create_decompress(&state);
    jpeg_mem_src(&state, as_bytes(bytes), bytes.size());
    jpeg_save_markers(&state, JPEG_APP0 + 1, 0xFFFF);  // EXIF
    jpeg_save_markers(&state, JPEG_APP0 + 2, 0xFFFF);  // ICC
    jpeg_read_header(&state, TRUE);
    jpeg_read_icc_profile(&state, &session.buffer, &icc_size);
  });
  if (state.out_color_space == JCS_UNKNOWN) {
    throw InputError("the JPEG is not grey, RGB or CMYK; convert it to one of them");
  }

  const bool has_inks = state.out_color_space == JCS_CMYK;
  Raster raster;
  raster.set_size(state.image_height, state.image_width);
  raster.channels = state.out_color_space == JCS_GRAYSCALE ? 1 : 3;
  raster.orientation = jpeg_orientation(state);
  if (!has_inks) raster.profile.icc = as_text(session.buffer, icc_size);
  if (extent == Decode::header) return raster;

  raster.allocate();
  std::vector<unsigned char> inks(has_inks ? std::size_t{4} * raster.cols : 0);
  session.guard([&] {
    jpeg_start_decompress(&state);
    for (int r = 0; r < raster.rows; ++r) {
      JSAMPROW row = has_inks ? inks.data() : raster.row(r);
      jpeg_read_scanlines(&state, &row, 1);
      inks_to_rgb(inks, raster.row(r));
    }
  });
  return raster;
}

std::string encode_jpeg(const Raster& raster) {
  JpegSession<jpeg_compress_struct> session("cannot be a JPEG: ");
  jpeg_compress_struct& state = session.state;
  const std::string& icc = raster.profile.icc;
  unsigned long size = 0;
  session.guard([&] {
    jpeg_create_compress(&state);
    jpeg_mem_dest(&state, &session.buffer, &size);
    state.image_height = raster.rows;
    state.image_width = raster.cols;
    state.input_components = raster.channels;
    state.in_color_space = raster.is_colour() ? JCS_RGB : JCS_GRAYSCALE;
    jpeg_set_defaults(&state);
    jpeg_set_quality(&state, jpeg_quality, TRUE);
    state.comp_info[0].h_samp_factor = state.comp_info[0].v_samp_factor = 1;  // Full-size chroma.
    jpeg_start_compress(&state, TRUE);
    if (!icc.empty()) jpeg_write_icc_profile(&state, as_bytes(icc), icc.size());
    for (int r = 0; r < raster.rows; ++r) {
      JSAMPROW row = raster.row(r);
      jpeg_write_scanlines(&state, &row, 1);
    }
    jpeg_finish_compress(&state);
  });
  return std::string(as_text(session.buffer, size));
}

}  // namespace elastica
