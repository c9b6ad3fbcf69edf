#pragma once

#include <span>

#include <elastica/restore.hpp>

namespace elastica {

/// Whether the samples have just two values, as in a 1-bit scan.
bool has_two_levels(std::span<const Slice> slices);

/// The share of such samples that noise has flipped. It is 0 for a dithered picture, whose dots
/// keep apart as those of noise do not.
double flip_rate(std::span<const Slice> slices);

}  // namespace elastica
