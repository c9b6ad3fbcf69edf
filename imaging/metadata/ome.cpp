#include "imaging/metadata/ome.hpp"

#include <algorithm>
#include <set>

#include "imaging/metadata/xml.hpp"

namespace elastica {
namespace {

struct OmeLinks {
  std::string_view own_uuid;
  std::set<std::string_view> uuids;  ///< Of the files that hold planes.
  std::set<std::string_view> files;
  bool has_companion = false;  ///< Another file describes this one.

  bool is_one_of_a_set(std::string_view file_name) const {
    if (has_companion || uuids.size() > 1 || files.size() > 1) return true;
    return !uuids.empty() && !own_uuid.empty() && !uuids.contains(own_uuid) &&
           !files.contains(file_name);
  }
};

bool is_ome_part(std::span<const XmlPart> parts, const XmlPart& part, std::string_view parent,
                 std::string_view name) {
  return part.local_name() == name && part.parent >= 0 && parts[part.parent].local_name() == parent;
}

OmeLinks find_ome_links(std::span<const XmlPart> parts) {
  OmeLinks links;
  for (const XmlPart& part : parts) {
    if (is_ome_part(parts, part, "OME", "UUID")) links.own_uuid = part.value;
    if (is_ome_part(parts, part, "OME", "BinaryOnly")) links.has_companion = true;
    if (is_ome_part(parts, part, "UUID", "FileName")) links.files.insert(part.value);
    if (is_ome_part(parts, part, "TiffData", "UUID")) {
      constexpr std::string_view spaces = " \t\r\n";
      const std::string_view uuid = part.value.substr(0, part.value.find_last_not_of(spaces) + 1);
      links.uuids.insert(uuid.substr(std::min(uuid.find_first_not_of(spaces), uuid.size())));
    }
  }
  return links;
}

/// Copies of the old pixels, links to such copies, and their checksums.
bool stands_for_old_pixels(std::span<const XmlPart> parts, const XmlPart& part) {
  return is_ome_part(parts, part, "Image", "Thumbnail") ||
         is_ome_part(parts, part, "Plane", "HashSHA1") ||
         (is_ome_part(parts, part, "Pixels", "BinData") && !part.value.empty()) ||
         is_ome_part(parts, part, "Pixels", "External");
}

void unlink_ome_tag(Metadata& metadata, int number, std::string_view file_name) {
  const std::string text = text_of(metadata.tags, number);
  const std::vector<XmlPart> parts = split_xml(text);
  if (parts.empty() || parts.front().local_name() != "OME") return;
  const OmeLinks links = find_ome_links(parts);
  const bool same_name = !file_name.empty() && file_name == metadata.file_name;
  const bool in_set = links.is_one_of_a_set(metadata.file_name);
  // A set holds together while its files keep their names: in place, or in another folder.
  if (in_set && !(same_name && (links.files.empty() || links.files.contains(file_name)))) {
    metadata.tags.erase(number);
    metadata.skipped.emplace_back("the OME description of a set of files (keep their names)");
    return;
  }

  std::vector<std::string_view> untrue;
  for (const XmlPart& part : parts) {
    if (stands_for_old_pixels(parts, part)) {
      metadata.skipped.emplace_back("OME's copies and checksums of the old pixels");
      untrue.push_back(part.whole);
    } else if ((!in_set && is_ome_part(parts, part, "TiffData", "UUID")) ||
               (!same_name && is_ome_part(parts, part, "OME", "UUID"))) {
      untrue.push_back(part.whole);  // Planes with no link are in the file itself.
    }
  }
  if (!untrue.empty()) metadata.tags[number] = text_tag(without_parts(text, untrue));
}

}  // namespace

void unlink_ome(Metadata& metadata, std::string_view file_name) {
  for (const int number : {TIFFTAG_IMAGEDESCRIPTION, repeated_group + TIFFTAG_IMAGEDESCRIPTION}) {
    unlink_ome_tag(metadata, number, file_name);
  }
}

}  // namespace elastica
