#include "imaging/formats/png/png_chunks.hpp"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "imaging/formats/deflate.hpp"
#include "imaging/metadata/exif.hpp"
#include "imaging/metadata/raw_profile.hpp"
#include "imaging/text.hpp"

namespace elastica {
namespace {

constexpr std::string_view png_xmp_keyword = "XML:com.adobe.xmp";

bool is_one_of(std::string_view kind, std::initializer_list<std::string_view> kinds) {
  return std::ranges::count(kinds, kind) > 0;
}

/// Removes and returns what precedes the first zero byte.
std::string_view take_png_field(std::string_view& content) {
  const std::string_view field = content.substr(0, content.find('\0'));
  content.remove_prefix(std::min(field.size() + 1, content.size()));
  return field;
}

std::optional<Text> parse_png_text(std::string_view kind, std::string_view content) {
  Text text{"", "", {std::string(kind), std::string(content)}};
  text.keyword = latin1_to_utf8(take_png_field(content));
  const std::size_t flags = kind == "iTXt" ? 2 : kind == "zTXt" ? 1 : 0;
  if (content.size() < flags) return std::nullopt;
  const bool compressed = kind == "zTXt" || (kind == "iTXt" && content[0] != 0);
  content.remove_prefix(flags);
  if (kind == "iTXt") {
    take_png_field(content);  // The language.
    take_png_field(content);  // The keyword in that language.
  }
  const std::optional<std::string> value = compressed ? inflated(content) : std::string(content);
  if (!value) return std::nullopt;
  text.value = kind == "iTXt" ? *value : latin1_to_utf8(*value);
  return text;
}

void adopt_raw_exif(Raster& raster) {
  std::vector<Text>& texts = raster.metadata.texts;
  const auto text = std::ranges::find_if(texts, [](const Text& candidate) {
    return is_one_of(candidate.keyword, {"Raw profile type exif", "Raw profile type APP1"});
  });
  if (text == texts.end()) return;
  const std::optional<RawProfile> profile = parse_raw_profile(*text);
  if (!profile || profile->bytes.starts_with("http")) return;  // APP1 may be XMP.
  if (raster.metadata.exif.empty()) {
    adopt_exif(raster, profile->bytes);
  } else {
    raster.metadata.skipped.emplace_back("a second copy of the EXIF");
  }
  texts.erase(text);
}

/// Returns false if the chunk is damaged.
bool read_png_chunk(const std::string& kind, std::string_view content, bool expanded,
                    Raster& raster) {
  Metadata& metadata = raster.metadata;
  if (is_one_of(kind, {"tEXt", "zTXt", "iTXt"})) {
    std::optional<Text> text = parse_png_text(kind, content);
    if (!text) return false;
    if (text->keyword == png_xmp_keyword && metadata.xmp.empty()) {
      metadata.xmp = std::move(text->value);
    } else {
      metadata.texts.push_back(std::move(*text));
    }
  } else if (kind == "iCCP") {
    take_png_field(content);
    raster.profile.icc = inflated(content.substr(content.empty() ? 0 : 1)).value_or("");
    return !raster.profile.icc.empty();
  } else if (is_one_of(kind, {"eXIf", "exIf"}) && metadata.exif.empty()) {
    adopt_exif(raster, content);
  } else if (is_one_of(kind, {"gAMA", "cHRM", "sRGB", "cICP", "pHYs"})) {
    if (kind == "pHYs") {
      if (content.size() != 9) return false;
      const CheckedBytes fields{content, "PNG", ByteOrder::big};
      const auto x = static_cast<double>(fields.number(0, 4));
      const auto y = static_cast<double>(fields.number(4, 4));
      metadata.resolution =
          content[8] == 1 ? Resolution::per_metre(x, y) : Resolution::of(x, y, RESUNIT_NONE);
    }
    raster.profile.png_chunks.emplace_back(kind, content);
  } else if ((kind[3] & 0x20) != 0 ||  // It says itself that it is safe to copy.
             is_one_of(kind, {"tIME", "sCAL", "pCAL", "sTER", "mDCV", "cLLI", "sPLT"}) ||
             (kind == "bKGD" && !expanded)) {
    metadata.png_chunks.push_back({kind, std::string(content)});
  } else {
    metadata.skipped.push_back("PNG chunk " + kind);
  }
  return true;
}

Chunk png_text_chunk(const Text& text) {
  if (!text.original.kind.empty()) return text.original;
  const auto is_ascii = [](unsigned char letter) { return letter < 0x80; };
  const std::string value = text.value.substr(0, text.value.find('\0'));
  if (text.keyword != png_xmp_keyword &&
      (std::ranges::all_of(value, is_ascii) || !is_utf8(value))) {
    return {"tEXt", text.keyword + '\0' + value};
  }
  return {"iTXt", text.keyword + std::string(5, '\0') + value};
}

}  // namespace

void read_png_chunks(std::string_view bytes, Raster& raster) {
  constexpr std::size_t most_text = 1 << 28;
  const CheckedBytes file{bytes, "PNG", ByteOrder::big};
  bool expanded = file.number(25, 1) == 3;  // A palette.
  std::size_t text_size = 0;
  for (std::uint64_t at = png_signature.size(); file.has(at, 12);) {
    const std::uint64_t size = file.number(at, 4);
    if (!file.has(at, size + 12)) return;
    const std::string_view body = file.at(at + 4, size + 4);
    const std::string kind(body.substr(0, 4));
    at += size + 12;
    if (kind == "IEND") {
      raster.metadata.note_trailer(bytes.substr(at));
      return adopt_raw_exif(raster);
    }
    if (kind == "fdAT") {
      throw InputError("it is an animated PNG; save its frames as files, or as pages of a TIFF");
    }
    if (kind == "tRNS") {
      // libpng would drop it, and show what it hides.
      if (crc_of(body) != file.number(at - 4, 4)) file.fail("tRNS: CRC error");
      expanded = true;
    }
    if (is_one_of(kind, {"IHDR", "PLTE", "IDAT", "tRNS"})) continue;
    const std::size_t texts = raster.metadata.texts.size();
    if (crc_of(body) != file.number(at - 4, 4) ||
        !read_png_chunk(kind, body.substr(4), expanded, raster)) {
      raster.metadata.skipped.push_back("damaged PNG chunk " + kind);
    }
    if (raster.metadata.texts.size() > texts) {
      text_size += raster.metadata.texts.back().value.size();
    }
    if (text_size > most_text) throw InputError("the PNG holds over 256 MB of text; remove some");
  }
}

std::vector<Chunk> take_png_metadata(Raster& raster) {
  std::vector<Chunk> chunks;
  Metadata& metadata = raster.metadata;
  if (!raster.profile.icc.empty()) {
    const std::string packed = deflated(std::exchange(raster.profile.icc, ""));
    chunks.push_back({"iCCP", std::string("ICC profile\0\0", 13) + packed});
  }
  for (const auto& [kind, content] : std::exchange(raster.profile.png_chunks, {})) {
    chunks.push_back({kind, content});
    if (kind == "pHYs") metadata.resolution.reset();
  }
  if (const auto whole =
          metadata.resolution ? metadata.resolution->whole_per_metre() : std::nullopt) {
    const char in_metres = metadata.resolution->unit == RESUNIT_NONE ? 0 : 1;
    chunks.push_back({"pHYs", unsigned_bytes(whole->first, 4, ByteOrder::big) +
                                  unsigned_bytes(whole->second, 4, ByteOrder::big) + in_metres});
    metadata.resolution.reset();
  }
  move_tags_to_texts(metadata);
  if (const std::string exif = take_exif(metadata); !exif.empty()) {
    chunks.push_back({"eXIf", exif});
  }
  if (!metadata.xmp.empty()) {
    metadata.texts.push_back({std::string(png_xmp_keyword), std::exchange(metadata.xmp, "")});
  }
  for (const Text& text : std::exchange(metadata.texts, {})) {
    metadata.png_chunks.push_back(png_text_chunk(text));
  }
  for (const Chunk& chunk : std::exchange(metadata.png_chunks, {})) {
    // A background is a sample of the old type.
    if (chunk.kind == "bKGD" && raster.type != metadata.stored) {
      metadata.png_chunks.push_back(chunk);
    } else {
      chunks.push_back(chunk);
    }
  }
  return chunks;
}

}  // namespace elastica
