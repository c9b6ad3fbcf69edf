#include "imaging/metadata/xmp.hpp"

#include <algorithm>
#include <map>

#include "imaging/metadata/xml.hpp"

namespace elastica {
namespace {

/// The schemas that describe nothing but a picture.
struct PictureSchema {
  std::string_view usual_prefix;
  std::string_view address;
  XmpPictures kind;
};

constexpr PictureSchema picture_schemas[] = {
    {"xmpGImg", "http://ns.adobe.com/xap/1.0/g/img/", XmpPictures::previews},
    {"GImage", "http://ns.google.com/photos/1.0/image/", XmpPictures::originals},
    {"GDepth", "http://ns.google.com/photos/1.0/depthmap/", XmpPictures::originals}};

/// Whether a value is a picture file in Base64, under whatever name.
bool is_coded_picture(std::string_view value) {
  // JPEG, PNG, GIF, TIFF in both byte orders, WebP, BMP, JPEG 2000, and a data URL.
  constexpr std::string_view starts[] = {"/9j/",  "iVBORw0K", "R0lGOD",   "SUkqA",      "TU0AK",
                                         "UklGR", "Qk",       "AAAADGpQ", "data:image/"};
  constexpr std::size_t shortest = 48;  // Longer than a word or a 256-bit key; no file is shorter.
  for (bool skipped = true; skipped;) {
    skipped = false;
    for (const std::string_view filler : {" ", "\t", "\r", "\n", "&#xA;", "&#10;", "<![CDATA["}) {
      if (!value.starts_with(filler)) continue;
      value.remove_prefix(filler.size());
      skipped = true;
    }
  }
  return value.size() >= shortest &&
         value.substr(0, shortest).find_first_of(" <") == std::string_view::npos &&
         std::ranges::any_of(starts, [&](auto start) { return value.starts_with(start); });
}

}  // namespace

XmpPictures remove_xmp_pictures(std::string& xmp) {
  const std::vector<XmlPart> parts = split_xml(xmp);
  std::map<std::string_view, XmpPictures> kind_of_prefix;
  for (const PictureSchema& schema : picture_schemas) {
    kind_of_prefix[schema.usual_prefix] = schema.kind;
    for (const XmlPart& part : parts) {
      if (part.prefix() == "xmlns" && part.value == schema.address) {
        kind_of_prefix[part.local_name()] = schema.kind;
      }
    }
  }

  XmpPictures found = XmpPictures::none;
  std::vector<std::string_view> pictures;
  for (const XmlPart& part : parts) {
    const auto schema = kind_of_prefix.find(part.prefix());
    if (schema != kind_of_prefix.end()) {
      found = std::max(found, schema->second);
    } else if (part.local_name() == "Thumbnails" || is_coded_picture(part.value)) {
      found = std::max(found, XmpPictures::previews);
    } else {
      continue;
    }
    pictures.push_back(part.whole);
  }
  xmp = without_parts(xmp, pictures);
  return found;
}

void remove_xmp_extension_note(std::string& xmp) {
  std::vector<std::string_view> notes;
  for (const XmlPart& part : split_xml(xmp)) {
    if (part.local_name() == "HasExtendedXMP") notes.push_back(part.whole);
  }
  xmp = without_parts(xmp, notes);
}

}  // namespace elastica
