#pragma once

#include <optional>
#include <vector>

#include "imaging/formats/tiff/tiff_grid.hpp"
#include "imaging/metadata/tags.hpp"

namespace elastica {

struct TiffPage {
  Directory directory;
  std::optional<Directory> mask = std::nullopt;  ///< Its transparency, as GDAL stores it.
};

struct TiffPages {
  std::vector<TiffPage> pages;
  std::vector<std::uint64_t>
      other_starts;           ///< Where previews and masks have directories and pixels.
  bool has_previews = false;  ///< Thumbnails or overviews.
  bool has_stray_masks = false;
  bool is_measurement = false;  ///< Its first page is described as by ImageJ or OME.
};

/// Looks through all directories and SubIFDs for those that hold pictures.
TiffPages find_tiff_pages(TagReader& reader);

/// How many slices follow one another where ImageJ or tifffile wrote a directory for the first
/// alone; else 1. Throws InputError if some are missing.
std::int64_t slices_in_a_row(const CheckedBytes& file, const TiffPages& found,
                             const Directory& directory, const TiffGrid& grid);

}  // namespace elastica
