#include <vector>

#include <elastica/error.hpp>

#include "imaging/formats/codecs.hpp"
#include "imaging/formats/jpeg/jpeg_segments.hpp"
#include "imaging/formats/jpeg/jpeg_session.hpp"
#include "imaging/formats/jpeg/jpeg_zeros.hpp"

namespace elastica {
namespace {

/// Bytes that are left over after a scan are padding, which many cameras add, or the true end of a
/// scan that damage has put out of step.
bool are_leftovers_padding(const jpeg_decompress_struct& state) {
  if (state.input_scan_number == 0) return true;
  constexpr int slack = 16;  // libjpeg reads ahead, and does not count those bytes.
  const int skipped = state.err->msg_parm.i[0];
  const bool at_end = state.err->msg_parm.i[1] == JPEG_EOI;
  int zeros = 0;
  while (state.src->next_input_byte[-1 - zeros] == 0) ++zeros;  // The signature stops this.
  return zeros <= skipped + slack && (zeros >= skipped || (at_end && skipped <= slack));
}

bool is_about_headers(const jpeg_decompress_struct& state) {
  const int code = state.err->msg_code;
  return code == JWRN_JFIF_MAJOR || code == JWRN_BOGUS_ICC || code == JWRN_NOT_SEQUENTIAL ||
         code == JWRN_ADOBE_XFORM;
}

bool is_harmless_warning(const jpeg_decompress_struct& state) {
  return state.err->msg_code == JWRN_EXTRANEOUS_DATA ? are_leftovers_padding(state)
                                                     : is_about_headers(state);
}

// Adobe's files, the only common ones with inks, store 255 for no ink.
void adobe_inks_to_rgb(std::span<const unsigned char> inks, unsigned char* rgb) {
  for (std::size_t i = 0; i < inks.size(); i += 4) {
    for (int k = 0; k < 3; ++k) *rgb++ = (inks[i + k] * inks[i + 3] + 127) / 255;
  }
}

}  // namespace

Raster decode_jpeg(std::string_view bytes, Decoding& decoding) {
  JpegSession<jpeg_decompress_struct> session("damaged or unsupported JPEG: ", is_harmless_warning);
  jpeg_decompress_struct& state = session.state;
  unsigned icc_size = 0;
  session.guard([&] {
    jpeg_create_decompress(&state);
    jpeg_mem_src(&state, as_bytes(bytes), bytes.size());
    jpeg_save_markers(&state, JPEG_APP0 + 2, 0xFFFF);
    jpeg_read_header(&state, TRUE);
    jpeg_read_icc_profile(&state, &session.buffer, &icc_size);
  });
  if (state.out_color_space == JCS_UNKNOWN) {
    throw InputError("the JPEG is not grey, RGB or CMYK; convert it to one of them");
  }

  const bool has_inks = state.out_color_space == JCS_CMYK;
  Raster raster;
  raster.set_size(state.image_height, state.image_width);
  raster.set_channels(state.out_color_space == JCS_GRAYSCALE ? 1 : 3);
  raster.lossy = true;
  raster.metadata.resolution =
      Resolution::of(state.X_density, state.Y_density, RESUNIT_NONE + state.density_unit);
  if (has_inks) {
    raster.metadata.unread.emplace_back("the CMYK inks");
    if (icc_size > 0) raster.metadata.skipped.emplace_back("the inks' ICC profile");
  } else {
    raster.profile.icc = as_text(session.buffer, icc_size);
  }
  const std::vector<JpegSegment> segments = split_jpeg(bytes, decoding.header_only);
  read_jpeg_metadata(segments, raster);
  if (decoding.header_only) return raster;
  const JpegZeros zeros = judge_jpeg_zeros(segments);
  if (zeros == JpegZeros::hole) {
    throw InputError("damaged JPEG: a stretch of it is all zeros; copy it again from its source");
  }
  if (zeros == JpegZeros::suspect) session.set_harmless(is_about_headers);

  decoding.admit(raster);
  raster.allocate();
  std::vector<unsigned char> inks(has_inks ? std::size_t{4} * raster.cols : 0);
  session.guard([&] {
    jpeg_start_decompress(&state);
    for (int r = 0; r < raster.rows; ++r) {
      JSAMPROW row = has_inks ? inks.data() : raster.row(r);
      jpeg_read_scanlines(&state, &row, 1);
      adobe_inks_to_rgb(inks, raster.row(r));
    }
    jpeg_finish_decompress(&state);
  });
  return raster;
}

}  // namespace elastica
