#pragma once

#include <optional>
#include <span>
#include <vector>

#include <elastica/restore.hpp>

// Noise that is coarser than a patch can measure, as that of an enlarged picture is.

namespace elastica {

/// The means of blocks of factor × factor pixels. A block is ignored if any of its pixels is.
std::vector<Slice> block_means_of(std::span<const Slice> slices, int factor);

/// The least factor whose block means hold plain noise.
std::optional<int> scale_of_noise(std::span<const Slice> slices);

}  // namespace elastica
