#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

// Cuts parts out of the XML in metadata. XML libraries refuse the broken packets that cameras
// write, and rewrite the rest; this leaves every other byte as it came.

namespace elastica {

/// An element or an attribute, as views of the text.
struct XmlPart {
  std::string_view name;
  std::string_view whole;
  std::string_view value;  ///< All between the quotes or the tags, with entities as they stand.
  int parent = -1;         ///< The index of the element that holds it.
  bool is_attribute = false;

  std::string_view local_name() const { return name.substr(name.find(':') + 1); }
  std::string_view prefix() const {
    return name.substr(0, name.size() == local_name().size() ? 0 : name.find(':'));
  }
};

/// In the order of the text. What is never closed reaches to its end.
std::vector<XmlPart> split_xml(std::string_view text);

/// `parts` are views of `text`, in order. One may lie inside another.
std::string without_parts(std::string_view text, std::span<const std::string_view> parts);

}  // namespace elastica
