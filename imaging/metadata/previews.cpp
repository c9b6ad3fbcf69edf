#include "imaging/metadata/previews.hpp"

#include <algorithm>
#include <map>

#include "imaging/metadata/raw_profile.hpp"
#include "imaging/metadata/xmp.hpp"

namespace elastica {
namespace {

using namespace std::string_view_literals;

/// Up to and with `end`, or all if it is missing.
std::size_t length_through(std::string_view bytes, std::string_view end, std::size_t from = 0) {
  const std::size_t at = bytes.find(end, from);
  return at == std::string_view::npos ? bytes.size() : at + end.size();
}

/// 0 unless segments lead from the signature to a scan, which they do not by chance.
std::size_t embedded_jpeg_length(std::string_view bytes) {
  constexpr int most_segments = 64;  // Far more than a preview has; it bounds the search.
  const CheckedBytes file{bytes, "JPEG", ByteOrder::big};
  std::size_t at = 2;
  for (int k = 0; k < most_segments && file.has(at, 4) && bytes[at] == '\xFF'; ++k) {
    if (bytes[at + 1] == '\xDA') return k > 0 ? length_through(bytes, "\xFF\xD9", at) : 0;
    at += 2 + file.number(at + 2, 2);
  }
  return 0;
}

std::size_t embedded_png_length(std::string_view bytes) {
  return length_through(bytes, "IEND\xAE\x42\x60\x82");
}

/// Blanks the pictures in a block of any structure. All else stays where it is, as offsets may
/// point at it. Returns whether there were any.
bool blank_pictures(std::string& block) {
  bool found = false;
  const auto blank = [&](std::string_view signature, auto length_of) {
    for (auto at = block.find(signature); at != std::string::npos;
         at = block.find(signature, at + 1)) {
      const std::size_t length = length_of(std::string_view(block).substr(at));
      std::fill_n(&block[at], length, '\0');
      found |= length > 0;
    }
  };
  blank("\xFF\xD8\xFF", embedded_jpeg_length);
  blank("\x89PNG\r\n\x1A\n", embedded_png_length);

  constexpr std::string_view start = "<rdf:RDF";
  for (auto at = block.find(start); at != std::string::npos; at = block.find(start, at)) {
    const std::size_t length = length_through(block, "</rdf:RDF>", at) - at;
    std::string xmp = block.substr(at, length);
    found |= remove_xmp_pictures(xmp) != XmpPictures::none;
    xmp.resize(length, ' ');
    std::ranges::copy(xmp, &block[at]);
    at += length;
  }
  return found;
}

/// A tag at a time first, so that a picture that is cut short does not take later tags with it.
bool blank_pictures_in_exif(std::string& block) {
  if (block.empty()) return false;
  bool found = false;
  TagReader reader(block, "EXIF");
  for (auto& [number, tag] : reader.read(reader.first()).tags) {
    if (!blank_pictures(tag.value)) continue;
    std::ranges::copy(tag.bytes_in(reader.flavour().order), &block[tag.position]);
    found = true;
  }
  return blank_pictures(block) || found;
}

bool blank_pictures_in_text(Text& text) {
  std::optional<RawProfile> profile = parse_raw_profile(text);
  if (!blank_pictures(profile ? profile->bytes : text.value)) return false;
  if (profile) text.value = raw_profile_text(*profile);
  text.original = {};
  return true;
}

void name_xmp_pictures(XmpPictures pictures, Metadata& metadata) {
  if (pictures == XmpPictures::previews) metadata.skipped.emplace_back("the preview in the XMP");
  if (pictures == XmpPictures::originals) {
    metadata.unread.emplace_back("the depth map or second picture in the XMP");
  }
}

/// What does not fit a JPEG's first segment of XMP is cut into further ones. They are named by a
/// checksum of their content, so they stay or go as a whole.
void drop_extended_xmp_with_pictures(Metadata& metadata) {
  constexpr auto signature = "http://ns.adobe.com/xmp/extension/\0"sv;
  constexpr std::size_t checksum_size = 32;
  constexpr std::size_t header_size = signature.size() + checksum_size + 8;  // Length and offset.
  const auto is_extension = [&](const Chunk& segment) {
    return segment.content.starts_with(signature) && segment.content.size() >= header_size;
  };
  std::map<std::string_view, std::string_view> pieces;  // Their headers sort them by offset.
  for (const Chunk& segment : metadata.jpeg_segments) {
    const std::string_view content = segment.content;
    if (is_extension(segment)) pieces[content.substr(0, header_size)] = content.substr(header_size);
  }
  std::string xmp;
  for (const auto& [header, piece] : pieces) xmp += piece;
  const XmpPictures pictures = remove_xmp_pictures(xmp);
  if (pictures == XmpPictures::none) return;
  std::erase_if(metadata.jpeg_segments, is_extension);
  remove_xmp_extension_note(metadata.xmp);
  name_xmp_pictures(pictures, metadata);
  metadata.skipped.emplace_back("the extended XMP");
}

/// A picture may run on through the next segments of its kind, so they all go.
void drop_segments_with_pictures(Metadata& metadata) {
  const auto is_thermal = [](const Chunk& segment) {
    return segment.content.starts_with("FLIR\0"sv);
  };
  if (std::erase_if(metadata.jpeg_segments, is_thermal) > 0) {
    metadata.unread.emplace_back("FLIR's thermal picture");
  }
  std::map<std::string, std::string> joined;
  for (const Chunk& segment : metadata.jpeg_segments) joined[segment.kind] += segment.content;
  for (auto& entry : joined) {
    if (!blank_pictures(entry.second)) continue;
    std::erase_if(metadata.jpeg_segments,
                  [&](const Chunk& segment) { return segment.kind == entry.first; });
    metadata.skipped.push_back("JPEG segment " + entry.first + " (it holds a preview)");
  }
}

}  // namespace

void drop_hidden_previews(Metadata& metadata) {
  name_xmp_pictures(remove_xmp_pictures(metadata.xmp), metadata);
  drop_extended_xmp_with_pictures(metadata);
  drop_segments_with_pictures(metadata);

  bool found = blank_pictures_in_exif(metadata.exif);
  found |= blank_pictures(metadata.photoshop);
  for (auto& [number, tag] : metadata.tags) found |= blank_pictures(tag.value);
  for (Text& text : metadata.texts) found |= blank_pictures_in_text(text);
  for (Chunk& chunk : metadata.png_chunks) found |= blank_pictures(chunk.content);
  if (found) metadata.skipped.emplace_back("the preview");
}

}  // namespace elastica
