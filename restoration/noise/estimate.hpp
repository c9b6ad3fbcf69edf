#pragma once

#include <span>

#include <elastica/restore.hpp>

#include "restoration/noise/clipping.hpp"
#include "restoration/noise/noise_model.hpp"

namespace elastica {

/// Whether an estimate allows for a camera's processing, and limits the change in return.
enum class Doubt { ignored, weighed };

/// The noise that the slices share, by channel, frequency and brightness. It heeds the options
/// `sigma`, which makes the noise white and even, and `noise`.
NoiseModel estimate_noise(std::span<const Slice> slices, const Clipping& clipping,
                          const DenoiseOptions& options, Doubt doubt = Doubt::ignored);

}  // namespace elastica
