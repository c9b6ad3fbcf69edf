#include "imaging/formats/tiff/tiff_pages.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "imaging/metadata/exif.hpp"

namespace elastica {
namespace {

struct FoundDirectory {
  Directory directory;
  int parent;  ///< The directory whose SubIFD it is, or -1.
};

std::uint64_t tiff_area(const Tags& tags) {
  return integer_or(tags, TIFFTAG_IMAGEWIDTH, 0) * integer_or(tags, TIFFTAG_IMAGELENGTH, 0);
}

std::vector<FoundDirectory> all_directories(TagReader& reader) {
  std::vector<FoundDirectory> found;
  std::set<std::uint64_t> seen;
  std::vector<std::pair<std::uint64_t, int>> waiting{{reader.first(), -1}};
  while (!waiting.empty()) {
    const auto [position, parent] = waiting.back();
    waiting.pop_back();
    if (position == 0) continue;
    if (!seen.insert(position).second) {
      if (parent < 0) reader.bytes().fail("its pages form a loop");
      continue;  // SubIFDs may be both listed and linked.
    }
    const Directory& directory =
        found.emplace_back(FoundDirectory{reader.read(position), parent}).directory;
    waiting.emplace_back(directory.next, parent);
    const auto children = directory.tags.find(TIFFTAG_SUBIFD);
    if (children == directory.tags.end()) continue;
    for (std::size_t k = children->second.count(); k-- > 0;) {
      waiting.emplace_back(children->second.integer(k), static_cast<int>(found.size()) - 1);
    }
  }
  return found;
}

bool is_marked_reduced(const Tags& tags) {
  return (integer_or(tags, TIFFTAG_SUBFILETYPE, 0) & FILETYPE_REDUCEDIMAGE) != 0 ||
         integer_or(tags, TIFFTAG_OSUBFILETYPE, 0) == OFILETYPE_REDUCEDIMAGE ||
         (tiff_area(tags) == 0 && tags.contains(TIFFTAG_JPEGIFOFFSET));
}

/// A preview is smaller than the picture whose SubIFD it is; or it is marked as reduced, and
/// smaller than a picture that is not. (Some programs mark every page so.)
std::vector<bool> find_previews(std::span<const FoundDirectory> found) {
  std::uint64_t largest = 0;
  for (const auto& [directory, parent] : found) {
    const bool outgrows_parent =
        parent >= 0 && tiff_area(directory.tags) > tiff_area(found[parent].directory.tags);
    if (outgrows_parent || !is_marked_reduced(directory.tags)) {
      largest = std::max(largest, tiff_area(directory.tags));
    }
  }
  std::vector<bool> is_preview;
  for (const auto& [directory, parent] : found) {
    const std::uint64_t area = tiff_area(directory.tags);
    is_preview.push_back((is_marked_reduced(directory.tags) && area < largest) ||
                         (parent >= 0 && area < tiff_area(found[parent].directory.tags)));
  }
  return is_preview;
}

/// A thumbnail that comes first carries the picture's camera data.
void inherit_tags(Tags& tags, Tags parents) {
  erase_structure(parents);
  if (text_of(parents, TIFFTAG_IMAGEDESCRIPTION).starts_with("{\"shape\"")) {
    parents.erase(TIFFTAG_IMAGEDESCRIPTION);
  }
  // These count the thumbnail's own pixels.
  for (const int number : {TIFFTAG_XRESOLUTION, TIFFTAG_YRESOLUTION, TIFFTAG_RESOLUTIONUNIT}) {
    parents.erase(number);
  }
  tags.merge(parents);
}

/// The whole numbers at the start of `text`, multiplied.
std::uint64_t leading_product(std::string_view text) {
  std::uint64_t product = 1;
  for (std::uint64_t factor = 0;;) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), factor);
    if (error != std::errc()) return product;
    product *= factor;
    text.remove_prefix(end - text.data());
    text.remove_prefix(std::min(text.find_first_not_of(", "), text.size()));
  }
}

/// What the description of ImageJ or tifffile says; or 0.
std::uint64_t announced_slices(const Tags& tags, std::uint64_t slice_samples) {
  const std::string description = text_of(tags, TIFFTAG_IMAGEDESCRIPTION);
  const auto after = [&](std::string_view key) {
    return leading_product(
        std::string_view(description).substr(description.find(key) + key.size()));
  };
  const auto has = [&](std::string_view words) {
    return description.find(words) != std::string::npos;
  };
  if (description.starts_with("ImageJ=") && has("\nimages=")) return after("\nimages=");
  if (description.starts_with('{') && has("\"shape\": [") && has("\"truncated\": true")) {
    return after("\"shape\": [") / slice_samples;
  }
  return 0;
}

/// Where the last strip or tile before `limit` ends, with any padding.
std::uint64_t end_of_blocks(const Tags& tags, std::uint64_t limit) {
  const bool tiled = tags.contains(TIFFTAG_TILEOFFSETS);
  const auto offsets = tags.find(tiled ? TIFFTAG_TILEOFFSETS : TIFFTAG_STRIPOFFSETS);
  const auto sizes = tags.find(tiled ? TIFFTAG_TILEBYTECOUNTS : TIFFTAG_STRIPBYTECOUNTS);
  if (offsets == tags.end() || sizes == tags.end()) return 0;
  std::uint64_t end = 0;
  for (std::size_t k = 0; k < offsets->second.count(); ++k) {
    const std::uint64_t offset = offsets->second.integer(k);
    const std::uint64_t size = sizes->second.integer(k);
    if (offset < limit && size <= limit - offset) end = std::max(end, offset + size);
  }
  return end;
}

}  // namespace

TiffPages find_tiff_pages(TagReader& reader) {
  const std::vector<FoundDirectory> found = all_directories(reader);
  const std::vector<bool> is_preview = find_previews(found);
  TiffPages result;
  for (std::size_t k = 0; k < found.size(); ++k) {
    const auto& [directory, parent] = found[k];
    const bool is_mask = (integer_or(directory.tags, TIFFTAG_SUBFILETYPE, 0) & FILETYPE_MASK) != 0;
    if (is_preview[k] || is_mask) {
      result.other_starts.push_back(directory.position);
      for (const int number : {TIFFTAG_STRIPOFFSETS, TIFFTAG_TILEOFFSETS, TIFFTAG_JPEGIFOFFSET}) {
        result.other_starts.push_back(integer_or(directory.tags, number, 0));
      }
    }
    if (is_preview[k]) {
      result.has_previews = true;
    } else if (!is_mask) {
      result.pages.push_back({directory});
      if (parent >= 0 && is_preview[parent]) {
        inherit_tags(result.pages.back().directory.tags, found[parent].directory.tags);
      }
    } else if (!result.pages.empty() && !result.pages.back().mask) {
      result.pages.back().mask = directory;
    } else {
      result.has_stray_masks = true;
    }
  }
  if (result.pages.empty()) reader.bytes().fail("it has no picture; it may be truncated");
  const std::string description =
      text_of(result.pages.front().directory.tags, TIFFTAG_IMAGEDESCRIPTION);
  result.is_measurement =
      description.starts_with("ImageJ=") || description.find("<OME") != std::string::npos;
  return result;
}

std::int64_t slices_in_a_row(const CheckedBytes& file, const TiffPages& found,
                             const Directory& directory, const TiffGrid& grid) {
  const Tags& tags = directory.tags;
  const std::uint64_t announced = announced_slices(tags, grid.rows * grid.cols * grid.channels);
  const bool of_imagej = text_of(tags, TIFFTAG_IMAGEDESCRIPTION).starts_with("ImageJ=");
  if (announced <= (of_imagej ? found.pages.size() : 1) ||
      integer_or(tags, TIFFTAG_COMPRESSION, COMPRESSION_NONE) != COMPRESSION_NONE) {
    return 1;
  }
  std::uint64_t slice_bytes = 0;
  grid.for_each_block([&](const TiffBlock& block) { slice_bytes += grid.bytes_of(block); });

  // The slices may run up to whatever else the file holds next.
  const std::uint64_t start =
      integer_or(tags, grid.tiled ? TIFFTAG_TILEOFFSETS : TIFFTAG_STRIPOFFSETS, 0);
  std::uint64_t end = std::max<std::uint64_t>(file.all.size(), start);
  for (const TiffPage& page : found.pages) {
    if (page.directory.position > start) end = std::min(end, page.directory.position);
    for (const auto& [number, tag] : page.directory.tags) {
      if (tag.position > start) end = std::min(end, tag.position);
    }
  }
  for (const std::uint64_t other : found.other_starts) {
    if (other > start) end = std::min(end, other);
  }
  const bool alone = !of_imagej || found.pages.size() == 1;
  if (alone && (end - start) / slice_bytes >= announced) {
    return static_cast<std::int64_t>(announced);
  }
  // Slices that were cut out of a stack often keep its description.
  constexpr std::uint64_t alignment = 16;
  std::uint64_t explained = start + slice_bytes * (alone ? 1 : found.pages.size());
  for (const TiffPage& page : found.pages) {
    explained = std::max(explained, end_of_blocks(page.directory.tags, end));
  }
  if (end <= explained + alignment) return 1;
  file.fail(fmt::format("it is truncated: it announces {} slices", announced));
}

}  // namespace elastica
