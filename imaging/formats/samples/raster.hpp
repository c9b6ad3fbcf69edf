#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>

#include <elastica/picture.hpp>

#include "imaging/formats/samples/sample_type.hpp"
#include "imaging/metadata/metadata.hpp"

namespace elastica {

/// Samples as the format libraries hand them over: interleaved, in the machine's byte order, and
/// in whole bytes.
struct Raster {
  int rows = 0;
  int cols = 0;
  int channels = 1;  ///< The colours, then alpha and further bands.
  int colours = 1;   ///< Grey; RGB or Lab; or the four inks of CMYK.
  int alpha = -1;    ///< Which channel it is, if any.
  SampleType type;
  int orientation = 1;  ///< As EXIF and TIFF number them; 1 is upright.
  bool white_is_zero = false;
  bool lossy = false;             ///< Its zeros may not have stayed zero.
  std::optional<double> no_data;  ///< As stored.
  ColourProfile profile;
  Metadata metadata;
  std::unique_ptr<unsigned char[]> samples;

  /// Throws InputError past the pixel limit.
  void set_size(std::int64_t row_count, std::int64_t col_count);

  /// From 1 to 4: grey, grey and alpha, RGB, or RGBA.
  void set_channels(int count);

  /// Leaves the memory untouched, so that a short file that claims to be large costs nothing.
  void allocate();

  bool is_like(const Raster& other) const {
    return rows == other.rows && cols == other.cols && channels == other.channels &&
           type == other.type;
  }
  bool has_alpha() const { return alpha >= 0; }
  bool is_colour() const { return colours >= 3; }
  bool is_sideways() const { return orientation >= 5 && orientation <= 8; }
  std::size_t pixels() const { return static_cast<std::size_t>(rows) * cols; }
  std::size_t row_samples() const { return static_cast<std::size_t>(channels) * cols; }
  std::size_t row_bytes() const { return type.bytes() * row_samples(); }
  unsigned char* row(std::int64_t r) const { return samples.get() + r * row_bytes(); }
  std::string_view bytes() const { return as_text(samples.get(), rows * row_bytes()); }
};

/// Scaled to 0..1, turned upright, and in grey or RGB.
Picture to_picture(Raster raster);
std::vector<Picture> to_pictures(std::vector<Raster> stack);

/// Rounds and clips. `alpha` is the channel that the picture's alpha becomes, or -1 to drop it.
/// No sample is rounded to the no-data value unless it held no data.
Raster to_raster(const Picture& picture, SampleType type, int alpha);

}  // namespace elastica
