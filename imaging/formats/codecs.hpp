#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <elastica/image_io.hpp>

#include "imaging/formats/samples/raster.hpp"

// Pictures to and from bytes in memory. Bad input throws InputError with the cause alone; the
// caller names the file.

namespace elastica {

/// What a decoder is asked for.
struct Decoding {
  bool header_only = false;  ///< The first slice will do, without its samples.
  std::int64_t samples_left = max_samples;

  /// Counts samples against the limit before memory is taken for them.
  void admit(const Raster& raster, std::int64_t slices = 1);
};

std::vector<Raster> decode_rasters(std::string_view bytes, Decoding decoding = {});
std::vector<Picture> decode_pictures(std::string_view bytes,
                                     std::int64_t sample_limit = max_samples);

struct Encoded {
  std::string bytes;
  WriteReport report;
};

/// Throws InputError unless the format of this extension (".png") can hold the stack.
void check_encodable(std::string_view extension, std::span<const Picture> stack);

/// `file_name`, if known, is what the file will be called: links in its metadata depend on that.
Encoded encode_pictures(std::string_view extension, std::span<const Picture> stack,
                        std::string_view file_name = {});

// The formats. An encoder takes out of each raster's metadata and profile what it writes. The
// table in codecs.cpp says what each can be given.

Raster decode_png(std::string_view bytes, Decoding& decoding);
Raster decode_jpeg(std::string_view bytes, Decoding& decoding);
Raster decode_webp(std::string_view bytes, Decoding& decoding);
Raster decode_bmp(std::string_view bytes, Decoding& decoding);
std::vector<Raster> decode_npy(std::string_view bytes, Decoding& decoding);
std::vector<Raster> decode_tiff(std::string_view bytes, Decoding& decoding);
std::vector<Raster> decode_pnm(std::string_view bytes, Decoding& decoding);

std::string encode_png(Raster& raster);
std::string encode_jpeg(Raster& raster);
std::string encode_webp(Raster& raster);
std::string encode_bmp(Raster& raster);
std::string encode_npy(std::span<Raster> stack);
std::string encode_tiff(std::span<Raster> stack);

/// `kind` is the letter that follows the signature's P: 4 to 7, or f.
std::string encode_pnm(Raster& raster, char kind);

/// One or, with a mask page, two rasters: the samples as the TIFF that they came from had them.
void append_tiff_rasters(const Picture& picture, SampleType type, std::vector<Raster>& stack);

}  // namespace elastica
