#include <zlib.h>

#include <bit>
#include <vector>

#include "imaging/formats/codecs.hpp"
#include "imaging/formats/png/png_chunks.hpp"
#include "imaging/formats/png/png_session.hpp"

namespace elastica {
namespace {

void append_png_bytes(png_structp png, png_bytep bytes, std::size_t count) {
  try {
    static_cast<std::string*>(png_get_io_ptr(png))->append(as_text(bytes, count));
    return;
  } catch (
      const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): longjmp may not leave a handler.
  }
  png_error(png, "out of memory");
}

}  // namespace

std::string encode_png(Raster& raster) {
  const int colour_type = (raster.is_colour() ? PNG_COLOR_MASK_COLOR : 0) |
                          (raster.has_alpha() ? PNG_COLOR_MASK_ALPHA : 0);
  const std::vector<Chunk> metadata = take_png_metadata(raster);
  std::string bytes;
  PngSession session(/*writing=*/true);
  png_structp png = session.png;
  session.guard([&] {
    png_set_write_fn(png, &bytes, append_png_bytes, [](png_structp) {});
    png_set_IHDR(png, session.info, raster.cols, raster.rows, raster.type.bits, colour_type,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
    // With libpng's defaults, writing takes longer than denoising does.
    png_set_filter(png, PNG_FILTER_TYPE_BASE,
                   raster.type.is_packed() ? PNG_FILTER_NONE : PNG_FILTER_PAETH);
    png_set_compression_strategy(png, Z_RLE);
    png_set_compression_level(png, 1);
    png_write_info(png, session.info);
    for (const Chunk& chunk : metadata) {
      png_write_chunk(png, reinterpret_cast<png_const_bytep>(chunk.kind.data()),
                      reinterpret_cast<png_const_bytep>(chunk.content.data()),
                      chunk.content.size());
    }
    png_set_packing(png);
    if (std::endian::native == std::endian::little) png_set_swap(png);
    for (int r = 0; r < raster.rows; ++r) png_write_row(png, raster.row(r));
    png_write_end(png, nullptr);
  });
  return bytes;
}

}  // namespace elastica
