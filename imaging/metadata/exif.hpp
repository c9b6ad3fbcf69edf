#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "imaging/formats/samples/raster.hpp"
#include "imaging/metadata/metadata.hpp"

namespace elastica {

inline constexpr std::string_view exif_signature{"Exif\0\0", 6};

/// Whether a block of EXIF may hold this tag of a TIFF.
bool belongs_in_exif(int number);

/// Takes the orientation from a block of EXIF, and the resolution if there is none yet. Keeps the
/// block as it should be for the upright picture, and without its thumbnail, which would go on
/// showing what was removed. A damaged block is noted as skipped.
void adopt_exif(Raster& raster, std::string_view block);

/// Changes values in place, where the new one fits the room of the old. Throws InputError.
void change_exif(std::string& block, const std::function<void(Tags&)>& change);

/// Makes the tags true of the upright picture.
void turn_tags_upright(Tags& tags);

/// The block that was read, or one made of the resolution and the TIFF tags that EXIF knows. Empty,
/// with nothing taken, if there is none or it is longer than `most` bytes.
std::string take_exif(Metadata& metadata, std::size_t most = std::string::npos);

/// The TIFF tags that were read, or those of the EXIF block; with the resolution, XMP, and the
/// texts that have a tag.
Tags take_tags(Metadata& metadata);

/// Turns a TIFF's description, artist and so on into texts.
void move_tags_to_texts(Metadata& metadata);

/// Removes the tags that say how samples are stored.
void erase_structure(Tags& tags);

}  // namespace elastica
