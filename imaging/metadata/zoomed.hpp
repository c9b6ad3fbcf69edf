#pragma once

#include <elastica/picture.hpp>

namespace elastica {

/// Makes the metadata true of a picture that now has `factor` times as many rows and columns, over
/// the same area: its resolution, its stated size, and its place on a map.
void note_zoomed(Picture& picture, int factor);

}  // namespace elastica
