#include <png.h>

#include <bit>
#include <cstring>

#include <elastica/error.hpp>

#include "imaging/formats/codecs.hpp"

namespace elastica {
namespace {

/// One reading or writing by libpng.
class PngSession {
 public:
  explicit PngSession(bool reading) : reading_(reading) {
    const auto create = reading ? png_create_read_struct : png_create_write_struct;
    png = create(PNG_LIBPNG_VER_STRING, this, fail, [](png_structp, const char*) {});
    info = png_create_info_struct(png);
    if (!info) throw std::bad_alloc();
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);  // Our own limit applies.
    png_set_benign_errors(png, 1);
    png_set_option(png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
  }
  ~PngSession() {
    if (reading_) {
      png_destroy_read_struct(&png, &info, nullptr);
    } else {
      png_destroy_write_struct(&png, &info);
    }
  }
  PngSession(const PngSession&) = delete;
  PngSession& operator=(const PngSession&) = delete;

  /// libpng reports errors by longjmp, so `calls` must hold nothing that has a destructor.
  template <class Calls>
  void guard(Calls calls) {
    if (setjmp(png_jmpbuf(png))) {
      throw InputError((reading_ ? "damaged PNG: " : "cannot be a PNG: ") + error_);
    }
    calls();
  }

  png_structp png = nullptr;
  png_infop info = nullptr;

 private:
  static void fail(png_structp failed, const char* message) {
    static_cast<PngSession*>(png_get_error_ptr(failed))->error_ = message;
    png_longjmp(failed, 1);
  }

  bool reading_;
  std::string error_;
};

void take_png_bytes(png_structp png, png_bytep target, std::size_t count) {
  auto& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
  if (rest.size() < count) png_error(png, "the file is truncated");
  std::memcpy(target, rest.data(), count);
  rest.remove_prefix(count);
}

void append_png_bytes(png_structp png, png_bytep bytes, std::size_t count) {
  static_cast<std::string*>(png_get_io_ptr(png))->append(as_text(bytes, count));
}

void use_native_samples(png_structp png) {
  png_set_packing(png);
  if (std::endian::native == std::endian::little) png_set_swap(png);
}

void read_png_metadata(const PngSession& session, Raster& raster) {
  char* name = nullptr;
  int compression = 0;
  png_bytep icc = nullptr;
  png_uint_32 icc_size = 0;
  if (png_get_iCCP(session.png, session.info, &name, &compression, &icc, &icc_size)) {
    raster.profile.icc = as_text(icc, icc_size);
  }
  png_unknown_chunkp chunks = nullptr;
  const int count = png_get_unknown_chunks(session.png, session.info, &chunks);
  for (const png_unknown_chunk& chunk : std::span(chunks, count)) {
    const std::string_view kind = as_text(chunk.name, 4);
    const std::string_view content = as_text(chunk.data, chunk.size);
    if (kind == "eXIf") {
      raster.orientation = exif_orientation(content);
    } else {
      raster.profile.png_chunks.emplace_back(kind, content);
    }
  }
}

Depth png_depth(int bits) {
  constexpr Depth depths[] = {Depth::uint1, Depth::uint2, Depth::uint4, Depth::uint8,
                              Depth::uint16};
  return depths[std::countr_zero(static_cast<unsigned>(bits))];
}

}  // namespace

Raster decode_png(std::string_view bytes, Decode extent) {
  PngSession session(true);
  png_structp png = session.png;
  png_infop info = session.info;
  session.guard([&] {
    constexpr png_byte verbatim[] = "gAMA\0cHRM\0sRGB\0cICP\0pHYs\0eXIf";
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS, verbatim, sizeof verbatim / 5);
    png_set_read_fn(png, &bytes, take_png_bytes);
    png_read_info(png, info);
  });

  Raster raster;
  raster.set_size(png_get_image_height(png, info), png_get_image_width(png, info));
  read_png_metadata(session, raster);
  int passes = 1;
  session.guard([&] {
    int bits = png_get_bit_depth(png, info);
    if (png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE ||
        png_get_valid(png, info, PNG_INFO_tRNS)) {
      png_set_expand(png);
      bits = std::max(bits, 8);
    }
    use_native_samples(png);
    passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    raster.depth = png_depth(bits);
    raster.channels = png_get_channels(png, info);
  });
  if (extent == Decode::header) return raster;

  raster.allocate();
  session.guard([&] {
    for (int pass = 0; pass < passes; ++pass) {
      for (int r = 0; r < raster.rows; ++r) png_read_row(png, raster.row(r), nullptr);
    }
    png_read_end(png, nullptr);
  });
  return raster;
}

std::string encode_png(const Raster& raster) {
  PngSession session(false);
  png_structp png = session.png;
  const std::string& icc = raster.profile.icc;
  std::string bytes;
  session.guard([&] {
    png_set_write_fn(png, &bytes, append_png_bytes, [](png_structp) {});
    const int colour_type = (raster.is_colour() ? PNG_COLOR_MASK_COLOR : 0) |
                            (raster.has_alpha() ? PNG_COLOR_MASK_ALPHA : 0);
    png_set_IHDR(png, session.info, raster.cols, raster.rows, bits_per_sample(raster.depth),
                 colour_type, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    if (!icc.empty()) {
      png_set_iCCP(png, session.info, "ICC profile", PNG_COMPRESSION_TYPE_BASE, as_bytes(icc),
                   icc.size());
    }
    png_write_info(png, session.info);
    for (const auto& [kind, content] : raster.profile.png_chunks) {
      png_write_chunk(png, as_bytes(kind), as_bytes(content), content.size());
    }
    use_native_samples(png);
    for (int r = 0; r < raster.rows; ++r) png_write_row(png, raster.row(r));
    png_write_end(png, nullptr);
  });
  return bytes;
}

}  // namespace elastica
