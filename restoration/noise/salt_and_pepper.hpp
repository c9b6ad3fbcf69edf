#pragma once

#include <elastica/image.hpp>

#include "restoration/channels.hpp"

namespace elastica {

/// The scattered samples that sit at an end of the range, but not the picture's own black and
/// white. Empty if there is no such noise. `ignored` may be empty.
Mask find_salt_and_pepper(const Image& plane, const Mask& ignored, ValueRange range);

/// The same, given the share of the samples that noise sets to each end.
Mask scattered_at_ends(const Image& plane, ValueRange range, double low_rate, double high_rate);

}  // namespace elastica
