#include <algorithm>
#include <bit>
#include <cstring>

#include "imaging/formats/codecs.hpp"
#include "imaging/formats/png/png_chunks.hpp"
#include "imaging/formats/png/png_session.hpp"

namespace elastica {
namespace {

void take_png_bytes(png_structp png, png_bytep target, std::size_t count) {
  auto& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
  if (rest.size() < count) png_error(png, "the file is truncated");
  std::memcpy(target, rest.data(), count);
  rest.remove_prefix(count);
}

}  // namespace

Raster decode_png(std::string_view bytes, Decoding& decoding) {
  PngSession session(/*writing=*/false);
  png_structp png = session.png;
  png_infop info = session.info;
  std::string_view rest = bytes;
  session.guard([&] {
    // libpng keeps to the chunks that make up the pixels.
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
    png_set_read_fn(png, &rest, take_png_bytes);
    png_read_info(png, info);
  });

  Raster raster;
  raster.set_size(png_get_image_height(png, info), png_get_image_width(png, info));
  Decoding(decoding).admit(raster);  // libpng is about to allocate rows.
  read_png_chunks(bytes, raster);
  int passes = 1;
  session.guard([&] {
    raster.type.bits = png_get_bit_depth(png, info);
    if (png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE ||
        png_get_valid(png, info, PNG_INFO_tRNS)) {
      png_set_expand(png);
      raster.type.bits = std::max(raster.type.bits, 8);
    }
    png_set_packing(png);
    if (std::endian::native == std::endian::little) png_set_swap(png);
    passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    raster.set_channels(png_get_channels(png, info));
  });
  if (decoding.header_only) return raster;

  decoding.admit(raster);
  raster.allocate();
  session.guard([&] {
    for (int pass = 0; pass < passes; ++pass) {
      for (int r = 0; r < raster.rows; ++r) png_read_row(png, raster.row(r), nullptr);
    }
    png_read_end(png, nullptr);
  });
  return raster;
}

}  // namespace elastica
