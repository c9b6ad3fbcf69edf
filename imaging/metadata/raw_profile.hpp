#pragma once

#include <optional>
#include <string>

#include "imaging/metadata/metadata.hpp"

namespace elastica {

/// ImageMagick, GIMP and ExifTool keep EXIF, XMP and IPTC in a PNG as a text: a name, a length, and
/// lines of hexadecimal digits.
struct RawProfile {
  std::string name;
  std::string bytes;
};

/// Empty if the text is anything else.
std::optional<RawProfile> parse_raw_profile(const Text& text);

std::string raw_profile_text(const RawProfile& profile);

}  // namespace elastica
