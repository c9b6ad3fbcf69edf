#pragma once

#include <span>

#include <elastica/restore.hpp>

#include "restoration/noise/clipping.hpp"
#include "restoration/noise/noise_model.hpp"

namespace elastica {

/// Where the picture comes from. Unless that is ignored, the estimate allows for a camera's
/// processing, and limits the change where the noise could be texture.
enum class Origin { ignored, unknown, sensor };

/// The noise that the slices share, by channel, frequency and brightness. It heeds the options
/// `sigma`, which makes the noise white and even, and `noise`.
NoiseModel estimate_noise(std::span<const Slice> slices, const Clipping& clipping,
                          const DenoiseOptions& options, Origin origin = Origin::ignored);

}  // namespace elastica
