#pragma once

#include <string>
#include <string_view>

namespace elastica {

/// In order of what their loss means.
enum class XmpPictures {
  none,
  previews,
  originals  ///< A phone's depth map, or its photograph before an effect.
};

/// Removes the pictures from a packet of XMP, and says what they were.
XmpPictures remove_xmp_pictures(std::string& xmp);

/// Removes the note that a JPEG holds more XMP in further segments.
void remove_xmp_extension_note(std::string& xmp);

}  // namespace elastica
