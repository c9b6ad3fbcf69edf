#pragma once

#include "imaging/metadata/metadata.hpp"

namespace elastica {

/// Removes and names the pictures inside metadata, which would go on showing what was removed.
/// The readers of EXIF and of Photoshop's resources have already dropped the regular thumbnails.
void drop_hidden_previews(Metadata& metadata);

}  // namespace elastica
