#pragma once

#include <string>
#include <string_view>

#include "imaging/formats/raster.hpp"

// Decoders throw InputError with the cause alone; the caller names the file.

namespace elastica {

/// With `header`, a decoder returns before it allocates the samples.
enum class Decode { header, whole };

Raster decode_png(std::string_view bytes, Decode extent);
Raster decode_jpeg(std::string_view bytes, Decode extent);
Raster decode_tiff(std::string_view bytes, Decode extent);
Raster decode_npy(std::string_view bytes, Decode extent);

/// Takes unsigned integers, and less than 8 bits only for grey without alpha.
std::string encode_png(const Raster& raster);
/// Takes 8 bits without alpha.
std::string encode_jpeg(const Raster& raster);
/// These take 8 bits or more.
std::string encode_tiff(const Raster& raster);
std::string encode_npy(const Raster& raster);

inline constexpr std::string_view exif_signature{"Exif\0\0", 6};

/// The orientation in EXIF data (what follows the signature), or 1 if it gives none.
int exif_orientation(std::string_view exif);

inline std::string_view as_text(const void* bytes, std::size_t size) {
  return {static_cast<const char*>(bytes), size};
}

inline const unsigned char* as_bytes(std::string_view text) {
  return reinterpret_cast<const unsigned char*>(text.data());
}

}  // namespace elastica
