#pragma once

#include <elastica/image.hpp>

namespace elastica {

/// The samples, of any value, that stand too far from their neighbours for the noise, and that are
/// scattered as chance would scatter them. Stars, strokes and texture are not. Empty if there are
/// none. `ignored` may be empty.
Mask find_outliers(const Image& plane, const Mask& ignored);

}  // namespace elastica
