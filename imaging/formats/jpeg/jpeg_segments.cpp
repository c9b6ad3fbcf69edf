#include "imaging/formats/jpeg/jpeg_segments.hpp"

#include <algorithm>
#include <utility>

#include "imaging/metadata/exif.hpp"
#include "imaging/metadata/photoshop.hpp"

namespace elastica {
namespace {

constexpr int jpeg_end = 0xD9;
constexpr std::string_view jpeg_xmp_signature{"http://ns.adobe.com/xap/1.0/\0", 29};
constexpr std::string_view photoshop_signature{"Photoshop 3.0\0", 14};

/// Where the next marker's 0xFF is. Stuffed zeros, fill bytes and restarts are none.
std::size_t next_jpeg_marker(std::string_view bytes, std::size_t at) {
  for (; (at = bytes.find('\xFF', at)) < bytes.size() - 1; ++at) {
    const int code = as_bytes(bytes)[at + 1];
    if (code > 1 && code != 0xFF && (code < 0xD0 || code > 0xD8)) return at;
  }
  return bytes.size();
}

/// Whether the pictures that an MPF index lists after the first are all previews.
bool lists_only_previews(std::string_view index) {
  constexpr int entries_tag = 0xB002;
  try {
    TagReader reader(index, "EXIF");
    Tags tags = reader.read(reader.first()).tags;
    const CheckedBytes entries{tags[entries_tag].value, "EXIF", reader.flavour().order};
    for (std::size_t at = 16; at < entries.all.size(); at += 16) {
      if ((entries.number(at, 4) >> 16 & 0xFF) != 1) return false;
    }
    return entries.all.size() > 16;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

std::vector<JpegSegment> split_jpeg(std::string_view bytes, bool header_only) {
  std::vector<JpegSegment> segments;
  const CheckedBytes file{bytes, "JPEG", ByteOrder::big};
  if (bytes.empty()) return segments;
  for (std::size_t at = next_jpeg_marker(bytes, 0); at < bytes.size();) {
    const auto marker = static_cast<int>(file.number(at + 1, 1));
    if (marker == jpeg_end) {
      segments.push_back({marker, bytes.substr(at + 2), {}});
      break;
    }
    if (!file.has(at, 4) || (header_only && marker == jpeg_scan)) break;
    const std::size_t size = std::max<std::size_t>(file.number(at + 2, 2), 2);
    if (!file.has(at + 2, size)) break;
    const std::size_t end = at + 2 + size;
    const std::size_t next = next_jpeg_marker(bytes, end);
    segments.push_back({marker, file.at(at + 4, size - 2),
                        bytes.substr(end, marker == jpeg_scan ? next - end : 0)});
    at = next;
  }
  return segments;
}

void read_jpeg_metadata(std::span<const JpegSegment> segments, Raster& raster) {
  Metadata& metadata = raster.metadata;
  std::string_view picture_index;
  std::string resources;
  for (const auto& [marker, content, scan] : segments) {
    const int app = marker - jpeg_app0;
    const bool is_libjpegs = (app == 0 && content.starts_with("JFIF")) ||
                             (app == 2 && content.starts_with("ICC_PROFILE")) ||
                             (app == 14 && content.starts_with("Adobe"));
    if (marker == jpeg_end && !is_padding(content)) {
      if (lists_only_previews(picture_index)) {
        metadata.skipped.emplace_back("the preview");
      } else {
        metadata.unread.emplace_back(picture_index.empty() ? "the data after the picture"
                                                           : "the further pictures in the JPEG");
      }
    } else if (marker == jpeg_comment) {
      metadata.texts.push_back({"Comment", std::string(content)});
    } else if (app < 0 || app > 15 || is_libjpegs) {
      continue;
    } else if (app == 0 && content.starts_with("JFXX")) {
      metadata.skipped.emplace_back("the thumbnail");
    } else if (app == 1 && content.starts_with(exif_signature) && metadata.exif.empty()) {
      adopt_exif(raster, content);
    } else if (app == 1 && content.starts_with(jpeg_xmp_signature) && metadata.xmp.empty()) {
      metadata.xmp = content.substr(jpeg_xmp_signature.size());
    } else if (app == 2 && content.starts_with("MPF") && content.size() > 4) {
      picture_index = content.substr(4);
    } else if (app == 13 && content.starts_with(photoshop_signature)) {
      resources += content.substr(photoshop_signature.size());
    } else {
      metadata.jpeg_segments.push_back({"APP" + std::to_string(app), std::string(content)});
    }
  }
  adopt_photoshop(metadata, resources);
}

std::vector<std::pair<int, std::string>> take_jpeg_segments(Metadata& metadata) {
  std::vector<std::pair<int, std::string>> segments;
  const auto add = [&](int marker, std::string_view signature, std::string_view content) {
    const std::size_t room = longest_jpeg_segment - signature.size();
    for (std::size_t at = 0; at < content.size(); at += room) {
      segments.emplace_back(marker, std::string(signature).append(content.substr(at, room)));
    }
  };
  add(jpeg_app0 + 1, exif_signature,
      take_exif(metadata, longest_jpeg_segment - exif_signature.size()));
  if (metadata.xmp.size() + jpeg_xmp_signature.size() <= longest_jpeg_segment) {
    add(jpeg_app0 + 1, jpeg_xmp_signature, std::exchange(metadata.xmp, ""));
  }
  for (const Chunk& segment : std::exchange(metadata.jpeg_segments, {})) {
    add(jpeg_app0 + std::stoi(segment.kind.substr(3)), "", segment.content);
  }
  move_iptc_to_photoshop(metadata);
  add(jpeg_app0 + 13, photoshop_signature, std::exchange(metadata.photoshop, ""));
  for (const Text& text : std::exchange(metadata.texts, {})) {
    add(jpeg_comment, "", text.as_comment());
  }
  return segments;
}

}  // namespace elastica
