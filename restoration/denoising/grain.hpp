#pragma once

#include <span>

#include <elastica/restore.hpp>

#include "restoration/noise/clipping.hpp"
#include "restoration/noise/noise_model.hpp"

namespace elastica {

/// Removes noise that is in every sample, in place: Gaussian, a camera's, or that of photons.
/// Returns what was chosen, without channels.
Restoration remove_grain(std::span<Slice> slices, const NoiseModel& noise, const Clipping& clipping,
                         const RestoreOptions& options);

}  // namespace elastica
