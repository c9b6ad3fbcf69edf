#pragma once

#include <optional>
#include <span>

#include <elastica/restore.hpp>

#include "restoration/noise/noise_model.hpp"

namespace elastica {

/// For each channel, the white noise that would harm deblurring as much as what the slices have,
/// the errors of rounding and of JPEG included. `sigma`, if given, is its deviation.
NoiseModel noise_of_blurred(std::span<const Slice> slices, std::optional<double> sigma);

}  // namespace elastica
