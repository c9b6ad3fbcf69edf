#pragma once

#include <elastica/image.hpp>

namespace elastica {

/// 1 where a marked pixel is at most `reach` rows and `reach` columns away, and 0 elsewhere.
Mask dilated(const Mask& marked, int reach);

/// 1 where the mask is 0, and 0 elsewhere.
Mask inverted(Mask mask);

/// Each pixel's distance from the nearest that is not marked, to within 8 %. If all are marked, it
/// is more than the grid's diagonal.
Grid<float> depths(const Mask& marked);

}  // namespace elastica
