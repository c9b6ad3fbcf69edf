#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "imaging/formats/samples/raster.hpp"

namespace elastica {

inline constexpr int jpeg_scan = 0xDA;
inline constexpr int jpeg_app0 = 0xE0;
inline constexpr int jpeg_comment = 0xFE;
inline constexpr std::size_t longest_jpeg_segment = 65533;

struct JpegSegment {
  int marker = 0;
  std::string_view content;  ///< For the end of the picture, all that follows it.
  std::string_view scan;     ///< The coded pixels that follow the header of a scan.
};

/// As far as the bytes make sense; or up to the first scan. libjpeg names what is wrong.
std::vector<JpegSegment> split_jpeg(std::string_view bytes, bool header_only = false);

/// All but the ICC profile and JFIF's density, which libjpeg reads.
void read_jpeg_metadata(std::span<const JpegSegment> segments, Raster& raster);

/// Takes out of the metadata what fits in segments: their markers and contents.
std::vector<std::pair<int, std::string>> take_jpeg_segments(Metadata& metadata);

}  // namespace elastica
