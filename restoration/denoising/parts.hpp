#pragma once

#include <functional>
#include <span>

#include <elastica/restore.hpp>

// Each of these changes the slices, hands them to the next step of denoising, and changes them
// back.

namespace elastica {

/// It works in place, and returns what was chosen, without channels.
using DenoisingStep = std::function<Restoration(std::span<Slice>, const DenoiseOptions&)>;

/// The four colours of a mosaic, each as a picture of its own.
Restoration by_mosaic_colours(std::span<Slice> slices, const DenoiseOptions& options,
                              const DenoisingStep& next);

Restoration by_channels(std::span<Slice> slices, const DenoiseOptions& options,
                        const DenoisingStep& next);

/// The logarithm of each sample plus `offset`. None may be negative. The mean brightness is kept.
Restoration in_logarithms(std::span<Slice> slices, double offset, const DenoiseOptions& options,
                          const DenoisingStep& next);

/// The means of blocks of factor × factor pixels. Their change is enlarged, and added to the
/// slices.
Restoration in_block_means(std::span<Slice> slices, int factor, const DenoiseOptions& options,
                           const DenoisingStep& next);

/// Those means. A block is ignored if any of its pixels is.
std::vector<Slice> block_means_of(std::span<const Slice> slices, int factor);

}  // namespace elastica
