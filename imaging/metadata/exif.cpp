#include "imaging/metadata/exif.hpp"

#include <algorithm>
#include <utility>

#include "imaging/metadata/photoshop.hpp"

namespace elastica {
namespace {

constexpr std::pair<int, std::string_view> text_tags[] = {
    {TIFFTAG_DOCUMENTNAME, "Title"},       {TIFFTAG_IMAGEDESCRIPTION, "Description"},
    {TIFFTAG_IMAGEDESCRIPTION, "Comment"}, {TIFFTAG_ARTIST, "Author"},
    {TIFFTAG_COPYRIGHT, "Copyright"},      {TIFFTAG_SOFTWARE, "Software"}};

/// Writes a changed value over the old one, if it has the same size.
void patch_exif(std::string& block, const Tag& old, const Tag& changed, ByteOrder order) {
  std::string value;
  if (old.is_integer() && old.count() == 1) {
    value = unsigned_bytes(changed.integer(), old.value.size(), order);
  } else if (old.type == TIFF_RATIONAL && changed.type == old.type && changed.count() == 1) {
    const CheckedBytes parts{changed.value, "EXIF"};
    value =
        unsigned_bytes(parts.number(0, 4), 4, order) + unsigned_bytes(parts.number(4, 4), 4, order);
  }
  if (value.size() == old.value.size()) block.replace(old.position, value.size(), value);
}

/// Of a thumbnail that is not a JPEG.
void blank_strips(std::string& block, const CheckedBytes& original, const Tags& tags) {
  if (!tags.contains(TIFFTAG_STRIPOFFSETS) || !tags.contains(TIFFTAG_STRIPBYTECOUNTS)) return;
  const Tag& offsets = tags.at(TIFFTAG_STRIPOFFSETS);
  for (std::size_t k = 0; k < offsets.count(); ++k) {
    const std::uint64_t size = tags.at(TIFFTAG_STRIPBYTECOUNTS).integer(k);
    if (original.has(offsets.integer(k), size)) block.replace(offsets.integer(k), size, size, '\0');
  }
}

void remove_thumbnail(std::string& block, TagReader& reader, const Directory& first) {
  const std::size_t wide = reader.flavour().offset_size();
  block.replace(first.link, wide, wide, '\0');
  try {
    const Tags tags = reader.read(first.next).tags;
    blank_strips(block, reader.bytes(), tags);
    const std::uint64_t start = integer_or(tags, TIFFTAG_JPEGIFOFFSET, 0);
    const std::uint64_t size = integer_or(tags, TIFFTAG_JPEGIFBYTECOUNT, 0);
    if (!reader.bytes().at(start, size).starts_with("\xFF\xD8")) return;
    block.replace(start, size, start + size == block.size() ? 0 : size, '\0');
  } catch (const InputError&) {
    return;  // The link to it is cut, which is all that can be done.
  }
}

void add_resolution_tags(const std::optional<Resolution>& resolution, Tags& tags) {
  if (!resolution || resolution == Resolution::in(tags)) return;
  tags[TIFFTAG_XRESOLUTION] = fraction_tag(resolution->x);
  tags[TIFFTAG_YRESOLUTION] = fraction_tag(resolution->y);
  tags[TIFFTAG_RESOLUTIONUNIT] = integer_tag(TIFF_SHORT, resolution->unit);
}

std::optional<Resolution> resolution_in_exif(std::string_view block) {
  try {
    TagReader reader(block, "EXIF");
    return Resolution::in(reader.read(reader.first()).tags);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

bool belongs_in_exif(int number) {
  constexpr int known[] = {TIFFTAG_DOCUMENTNAME, TIFFTAG_IMAGEDESCRIPTION,
                           TIFFTAG_MAKE,         TIFFTAG_MODEL,
                           TIFFTAG_ORIENTATION,  TIFFTAG_XRESOLUTION,
                           TIFFTAG_YRESOLUTION,  TIFFTAG_RESOLUTIONUNIT,
                           TIFFTAG_PAGENAME,     TIFFTAG_SOFTWARE,
                           TIFFTAG_DATETIME,     TIFFTAG_ARTIST,
                           TIFFTAG_HOSTCOMPUTER, TIFFTAG_WHITEPOINT,
                           TIFFTAG_COPYRIGHT,    TIFFTAG_PRIMARYCHROMATICITIES};
  const bool of_windows =
      number == 18246 || number == 18249 || (number >= 40091 && number <= 40095);
  return (number >= exif_group && number < repeated_group) || of_windows ||
         std::ranges::count(known, number) > 0;
}

void change_exif(std::string& block, const std::function<void(Tags&)>& change) {
  if (block.empty()) return;
  const std::string original = block;
  TagReader reader(original, "EXIF");
  const Tags before = reader.read(reader.first()).tags;
  Tags after = before;
  change(after);
  for (const auto& [number, old] : before) {
    const Tag& changed = after.at(number);
    if (changed.value != old.value) patch_exif(block, old, changed, reader.bytes().order);
  }
}

void adopt_exif(Raster& raster, std::string_view block) {
  if (block.starts_with(exif_signature)) block.remove_prefix(exif_signature.size());
  Metadata& metadata = raster.metadata;
  try {
    TagReader reader(block, "EXIF");
    const Directory first = reader.read(reader.first());
    raster.orientation = static_cast<int>(integer_or(first.tags, TIFFTAG_ORIENTATION, 1));
    if (!metadata.resolution || metadata.resolution->unit == RESUNIT_NONE) {
      if (const auto resolution = Resolution::in(first.tags)) metadata.resolution = resolution;
    }
    metadata.exif = block;
    change_exif(metadata.exif, turn_tags_upright);
    if (first.next != 0) {
      remove_thumbnail(metadata.exif, reader, first);
      metadata.skipped.emplace_back("the thumbnail");
    }
    // A tag that is malformed, or overlaps another, may still ask to turn the picture again.
    TagReader patched(metadata.exif, "EXIF");
    if (integer_or(patched.read(patched.first()).tags, TIFFTAG_ORIENTATION, 1) != 1) {
      throw InputError("the orientation cannot be reset");
    }
  } catch (const InputError&) {
    metadata.exif.clear();
    metadata.skipped.emplace_back("damaged EXIF");
  }
}

void turn_tags_upright(Tags& tags) {
  const std::uint64_t orientation = integer_or(tags, TIFFTAG_ORIENTATION, 1);
  if (orientation == 1) return;
  tags[TIFFTAG_ORIENTATION] = integer_tag(TIFF_SHORT, 1);
  if (orientation < 5 || orientation > 8) return;
  constexpr std::pair<int, int> pairs[] = {
      {TIFFTAG_IMAGEWIDTH, TIFFTAG_IMAGELENGTH},
      {TIFFTAG_XRESOLUTION, TIFFTAG_YRESOLUTION},
      {exif_group + EXIFTAG_PIXELXDIMENSION, exif_group + EXIFTAG_PIXELYDIMENSION},
      {exif_group + EXIFTAG_FOCALPLANEXRESOLUTION, exif_group + EXIFTAG_FOCALPLANEYRESOLUTION}};
  for (const auto& [x, y] : pairs) {
    if (tags.contains(x) && tags.contains(y)) std::swap(tags[x], tags[y]);
  }
}

std::string take_exif(Metadata& metadata, std::size_t most) {
  if (!metadata.exif.empty()) {
    if (metadata.exif.size() > most) return "";
    if (metadata.resolution == resolution_in_exif(metadata.exif)) metadata.resolution.reset();
    return std::exchange(metadata.exif, "");
  }
  Tags chosen;
  for (const auto& [number, tag] : metadata.tags) {
    if (belongs_in_exif(number) && tag.value.size() < most) chosen.emplace(number, tag);
  }
  add_resolution_tags(metadata.resolution, chosen);
  if (chosen.empty()) return "";
  TagWriter writer({.order = metadata.layout.flavour.order});
  writer.add(chosen);
  if (writer.bytes.size() > most) return "";
  std::erase_if(metadata.tags, [&](const auto& entry) { return chosen.contains(entry.first); });
  if (Resolution::in(chosen)) metadata.resolution.reset();
  return writer.bytes;
}

Tags take_tags(Metadata& metadata) {
  Tags tags = std::exchange(metadata.tags, {});
  try {
    if (!metadata.exif.empty()) {
      TagReader reader(metadata.exif, "EXIF");
      Directory first = reader.read(reader.first());
      if (first.lost_tags) metadata.skipped.emplace_back("damaged EXIF tags");
      erase_structure(first.tags);
      tags.merge(first.tags);
      metadata.layout.flavour.order = reader.flavour().order;  // A maker's note may rely on it.
      metadata.exif.clear();
    }
  } catch (const InputError&) {
    metadata.skipped.emplace_back("damaged EXIF tags");
  }

  add_resolution_tags(std::exchange(metadata.resolution, std::nullopt), tags);
  if (!metadata.xmp.empty()) tags[TIFFTAG_XMLPACKET] = {TIFF_BYTE, std::exchange(metadata.xmp, "")};
  if (!metadata.photoshop.empty()) {
    const Tag iptc = iptc_tag(metadata.photoshop);
    if (!iptc.value.empty()) tags.emplace(TIFFTAG_RICHTIFFIPTC, iptc);
    tags[TIFFTAG_PHOTOSHOP] = {TIFF_BYTE, std::exchange(metadata.photoshop, "")};
  }
  for (const auto& [number, keyword] : text_tags) {
    const auto text = std::ranges::find(metadata.texts, keyword, &Text::keyword);
    if (text == metadata.texts.end()) continue;
    tags.emplace(number, text_tag(text->value));
    if (text_of(tags, number) == text->value) metadata.texts.erase(text);
  }
  return tags;
}

void move_tags_to_texts(Metadata& metadata) {
  for (const auto& [number, keyword] : text_tags) {
    const std::string value = text_of(metadata.tags, number);
    if (!value.empty()) metadata.texts.push_back({std::string(keyword), value});
    metadata.tags.erase(number);
  }
}

void erase_structure(Tags& tags) {
  constexpr std::pair<int, int> ranges[] = {{TIFFTAG_SUBFILETYPE, TIFFTAG_FILLORDER},
                                            {TIFFTAG_STRIPOFFSETS, TIFFTAG_STRIPOFFSETS},
                                            {TIFFTAG_SAMPLESPERPIXEL, TIFFTAG_STRIPBYTECOUNTS},
                                            {TIFFTAG_PLANARCONFIG, TIFFTAG_PLANARCONFIG},
                                            {TIFFTAG_FREEOFFSETS, TIFFTAG_FREEBYTECOUNTS},
                                            {TIFFTAG_GROUP3OPTIONS, TIFFTAG_GROUP4OPTIONS},
                                            {TIFFTAG_PREDICTOR, TIFFTAG_PREDICTOR},
                                            {TIFFTAG_COLORMAP, TIFFTAG_COLORMAP},
                                            {TIFFTAG_TILEWIDTH, TIFFTAG_DOTRANGE},
                                            {TIFFTAG_EXTRASAMPLES, TIFFTAG_SAMPLEFORMAT},
                                            {TIFFTAG_JPEGTABLES, TIFFTAG_JPEGTABLES},
                                            {TIFFTAG_JPEGPROC, TIFFTAG_REFERENCEBLACKWHITE},
                                            {TIFFTAG_MATTEING, TIFFTAG_TILEDEPTH},
                                            {50674, 50674}};  // LERC's parameters.
  for (const auto& [first, last] : ranges) {
    tags.erase(tags.lower_bound(first), tags.upper_bound(last));
  }
}

}  // namespace elastica
