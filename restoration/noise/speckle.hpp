#pragma once

#include <optional>
#include <span>

#include <elastica/restore.hpp>

// Speckle, as in radar and ultrasound, multiplies the picture. Its logarithm has even noise.

namespace elastica {

/// A small value to add before the logarithm, so that zeros stay finite. Empty unless the noise's
/// deviation is in proportion to the brightness, or is `assumed` to be. Throws InputError if it is
/// assumed of negative values.
std::optional<double> speckle_offset(std::span<const Slice> slices, bool assumed);

}  // namespace elastica
