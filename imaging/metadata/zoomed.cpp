#include "imaging/metadata/zoomed.hpp"

#include <fmt/format.h>

#include <bit>
#include <cctype>
#include <memory>

#include "imaging/metadata/exif.hpp"
#include "imaging/metadata/metadata.hpp"
#include "imaging/text.hpp"

namespace elastica {
namespace {

/// Multiplies the number that begins at `at`, if one does. Of a fraction that is the numerator.
void scale_number(std::string& text, std::size_t at, double multiplier) {
  if (at >= text.size()) return;
  const std::size_t length = text.find_first_not_of("0123456789.eE+-", at) - at;
  if (const auto number = parse_real(text.substr(at, length))) {
    text.replace(at, length, fmt::format("{}", *number * multiplier));
  }
}

/// Each value of this name: an attribute or element in XML, or a line of ImageJ's.
void scale_named(std::string& text, std::string_view name, double multiplier) {
  for (auto at = text.find(name); at != std::string::npos; at = text.find(name, at + 1)) {
    const std::size_t end = at + name.size();
    if (end == text.size() || (text[end] != '=' && text[end] != '>')) continue;
    scale_number(text, text.find_first_not_of("\"' ", end + 1), multiplier);
  }
}

/// OME-XML, ImageJ and tifffile state sizes in the description, and readers go by those.
void scale_description(std::string& text, Shape large, int factor) {
  if (text.find("<OME") != std::string::npos) {
    for (const char* name : {" SizeX", " SizeY"}) scale_named(text, name, factor);
    for (const char* name : {" PhysicalSizeX", " PhysicalSizeY"})
      scale_named(text, name, 1.0 / factor);
  } else if (text.starts_with("ImageJ=")) {
    for (const char* name : {"\nxorigin", "\nyorigin"}) scale_named(text, name, factor);
  } else if (const auto key = text.find("\"shape\": ["); key != std::string::npos) {
    // The last such pair in the list, as only a pixel's few samples can follow the rows and
    // columns.
    const std::string old = fmt::format("{}, {}", large.rows / factor, large.cols / factor);
    for (auto at = text.rfind(old, text.find(']', key)); at != std::string::npos && at > key;
         at = text.rfind(old, at - 1)) {
      if (std::isdigit(text[at - 1]) != 0 || std::isdigit(text[at + old.size()]) != 0) continue;
      text.replace(at, old.size(), fmt::format("{}, {}", large.rows, large.cols));
      return;
    }
  }
}

/// Calls `change` on the numbers of a tag that holds at least `least` doubles.
template <class Change>
void change_doubles(Tags& tags, int number, std::size_t least, const Change& change) {
  const auto tag = tags.find(number);
  if (tag == tags.end() || tag->second.type != TIFF_DOUBLE || tag->second.count() < least) return;
  std::vector<double> values(tag->second.count());
  const CheckedBytes bytes{tag->second.value, "TIFF"};
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = std::bit_cast<double>(bytes.number(8 * i, 8));
  change(values);
  tag->second.value.clear();
  for (const double value : values) {
    tag->second.value += unsigned_bytes(std::bit_cast<std::uint64_t>(value), 8, ByteOrder::little);
  }
}

/// GeoTIFF counts from the first pixel's corner, unless a key says that it counts from its centre.
bool counts_from_centres(const Tags& tags) {
  constexpr int key_directory = 34735;
  constexpr std::uint64_t raster_type = 1025;
  constexpr std::uint64_t pixel_is_point = 2;
  if (!tags.contains(key_directory)) return false;
  const Tag& keys = tags.at(key_directory);
  for (std::size_t i = 4; i + 3 < keys.count(); i += 4) {
    if (keys.integer(i) == raster_type) return keys.integer(i + 3) == pixel_is_point;
  }
  return false;
}

void scale_geo_tags(Tags& tags, int factor) {
  constexpr int pixel_scale = 33550;
  constexpr int tie_points = 33922;
  constexpr int matrices[] = {33920, 34264};
  constexpr int rational_polynomials = 50844;
  // A place i among the old pixels is factor·i + shift among the new.
  const double centre_shift = (factor - 1) / 2.0;
  const double shift = counts_from_centres(tags) ? centre_shift : 0;
  change_doubles(tags, pixel_scale, 2, [&](std::vector<double>& size) {
    for (const int axis : {0, 1}) size[axis] /= factor;
  });
  change_doubles(tags, tie_points, 6, [&](std::vector<double>& points) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (i % 6 < 2) points[i] = factor * points[i] + shift;
    }
  });
  for (const int number : matrices) {
    change_doubles(tags, number, 16, [&](std::vector<double>& matrix) {
      for (int row = 0; row < 16; row += 4) {
        for (const int axis : {0, 1}) matrix[row + 3] -= shift * (matrix[row + axis] /= factor);
      }
    });
  }
  change_doubles(tags, rational_polynomials, 12, [&](std::vector<double>& terms) {
    for (const int offset : {2, 3}) terms[offset] = factor * terms[offset] + centre_shift;
    for (const int scale : {7, 8}) terms[scale] *= factor;
  });
}

void scale_tags(Tags& tags, int factor) {
  for (auto& [number, tag] : tags) {
    const auto is = [number = number](int x, int y) { return number == x || number == y; };
    if (is(TIFFTAG_XRESOLUTION, TIFFTAG_YRESOLUTION) ||
        is(exif_group + EXIFTAG_FOCALPLANEXRESOLUTION,
           exif_group + EXIFTAG_FOCALPLANEYRESOLUTION)) {
      if (tag.real() > 0) tag = fraction_tag(tag.real() * factor);
    } else if (is(TIFFTAG_IMAGEWIDTH, TIFFTAG_IMAGELENGTH) ||
               is(exif_group + EXIFTAG_PIXELXDIMENSION, exif_group + EXIFTAG_PIXELYDIMENSION)) {
      tag = integer_tag(TIFF_LONG, tag.integer() * factor);
    }
  }
}

void scale_big_endian(std::string& bytes, std::size_t at, int factor) {
  constexpr std::uint64_t most = 0x7FFFFFFF;
  const std::uint64_t value =
      CheckedBytes{bytes, "metadata", ByteOrder::big}.number(at, 4) * factor;
  bytes.replace(at, 4, unsigned_bytes(std::min(value, most), 4, ByteOrder::big));
}

void scale_png_chunks(Metadata& metadata, ColourProfile& profile, int factor) {
  for (auto& [kind, content] : profile.png_chunks) {
    if (kind != "pHYs" || content.size() != 9 || content[8] == 0) continue;
    for (const std::size_t at : {0, 4}) scale_big_endian(content, at, factor);
  }
  for (auto& [kind, content] : metadata.png_chunks) {
    const std::size_t end = content.find('\0', 1);  // A unit, the width, a zero, the height.
    if (kind != "sCAL" || end == std::string::npos) continue;
    for (const std::size_t at : {end + 1, std::size_t{1}}) scale_number(content, at, 1.0 / factor);
  }
}

void scale_photoshop_resolution(std::string& resources, int factor) {
  constexpr std::string_view head{"8BIM\x03\xED\0\0\0\0\0\x10",
                                  12};  // It has no name, and 16 bytes.
  const std::size_t at = resources.find(head);
  if (at == std::string::npos || at + head.size() + 16 > resources.size()) return;
  for (const std::size_t axis : {0, 8})
    scale_big_endian(resources, at + head.size() + axis, factor);
}

}  // namespace

void note_zoomed(Picture& picture, int factor) {
  if (!picture.metadata || factor == 1) return;
  auto metadata = std::make_shared<Metadata>(*picture.metadata);
  if (auto& resolution = metadata->resolution) {
    resolution = Resolution::of(resolution->x * factor, resolution->y * factor, resolution->unit);
  }
  scale_tags(metadata->tags, factor);
  scale_geo_tags(metadata->tags, factor);
  change_exif(metadata->exif, [factor](Tags& tags) { scale_tags(tags, factor); });
  for (const int number : {TIFFTAG_IMAGEDESCRIPTION, repeated_group + TIFFTAG_IMAGEDESCRIPTION}) {
    std::string text = text_of(metadata->tags, number);
    if (text.empty()) continue;
    scale_description(text, picture.channels.front().shape(), factor);
    metadata->tags[number] = text_tag(text);
  }
  for (const char* name : {"tiff:XResolution", "tiff:YResolution", "tiff:ImageWidth",
                           "tiff:ImageLength", "exif:PixelXDimension", "exif:PixelYDimension",
                           "exif:FocalPlaneXResolution", "exif:FocalPlaneYResolution"}) {
    scale_named(metadata->xmp, name, factor);
  }
  scale_png_chunks(*metadata, picture.profile, factor);
  scale_photoshop_resolution(metadata->photoshop, factor);
  picture.metadata = std::move(metadata);
}

}  // namespace elastica
