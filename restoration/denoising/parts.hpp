#pragma once

#include <cmath>
#include <functional>
#include <span>

#include <elastica/restore.hpp>

// Each of these changes the slices, hands them to the next step of denoising, and changes them
// back.

namespace elastica {

/// The user's options, and what earlier steps have found.
struct StepOptions : DenoiseOptions {
  bool is_raw = false;               ///< From a sensor, whose noise is white.
  double most_deviation = INFINITY;  ///< Of the noise.
  std::span<double> filled =
      {};               ///< For each slice, the shares of impulses in its parts, added up.
  double impulses = 0;  ///< The share of the samples that were, and are now filled.
};

/// It works in place, and returns what was chosen, without channels.
using DenoisingStep = std::function<Restoration(std::span<Slice>, const StepOptions&)>;

/// The four colours of a mosaic, each as a picture of its own.
Restoration by_mosaic_colours(std::span<Slice> slices, const StepOptions& options,
                              const DenoisingStep& next);

Restoration by_channels(std::span<Slice> slices, const StepOptions& options,
                        const DenoisingStep& next);

/// The logarithm of each sample plus `offset`. None may be negative. The mean brightness is kept.
Restoration in_logarithms(std::span<Slice> slices, double offset, const StepOptions& options,
                          const DenoisingStep& next);

/// The means of blocks of factor × factor pixels. Their change is enlarged, and added to the
/// slices.
Restoration in_block_means(std::span<Slice> slices, int factor, const StepOptions& options,
                           const DenoisingStep& next);

}  // namespace elastica
