#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include <elastica/picture.hpp>

namespace elastica {

/// Samples as the format libraries hand them over: interleaved, in the machine's byte order, and
/// a byte each where the depth is under 8 bits.
struct Raster {
  int rows = 0;
  int cols = 0;
  int channels = 1;  ///< Grey, grey and alpha, RGB, or RGBA.
  Depth depth = Depth::uint8;
  int orientation = 1;         ///< As EXIF and TIFF number them; 1 is upright.
  bool inverted = false;       ///< Zero is white.
  bool premultiplied = false;  ///< Colours are multiplied by alpha.
  ColourProfile profile;
  std::unique_ptr<unsigned char[]> samples;

  /// Throws InputError past the pixel limit.
  void set_size(std::int64_t row_count, std::int64_t col_count);

  /// Leaves the memory untouched, so that a short file that claims to be large costs nothing.
  void allocate();

  bool has_alpha() const { return channels % 2 == 0; }
  bool is_colour() const { return channels >= 3; }
  bool is_sideways() const { return orientation >= 5 && orientation <= 8; }
  std::size_t sample_bytes() const;
  std::size_t row_bytes() const { return sample_bytes() * channels * cols; }
  unsigned char* row(int r) const { return samples.get() + r * row_bytes(); }
};

int bits_per_sample(Depth depth);

/// Scaled to 0..1 and turned upright.
Picture to_picture(const Raster& raster);

Raster to_raster(const Picture& picture, Depth depth, bool with_alpha);

}  // namespace elastica
