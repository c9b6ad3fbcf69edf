#pragma once

#include <string_view>
#include <vector>

#include "imaging/formats/samples/raster.hpp"

// A PNG's chunks other than its pixels.

namespace elastica {

inline constexpr std::string_view png_signature = "\x89PNG\r\n\x1A\n";

/// Reads the metadata before and after the pixels, as far as the file goes. Refuses animations.
void read_png_chunks(std::string_view bytes, Raster& raster);

/// Takes what a PNG can hold out of the raster's metadata and profile.
std::vector<Chunk> take_png_metadata(Raster& raster);

}  // namespace elastica
