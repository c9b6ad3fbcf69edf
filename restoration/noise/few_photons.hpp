#pragma once

#include <optional>
#include <span>

#include "restoration/channels.hpp"
#include "restoration/noise/noise_model.hpp"

namespace elastica {

/// Empty unless the samples are a few photons each, counted in whole steps from zero. These jump as
/// impulses do and pile up as clipped noise does, so they must be recognised before either.
std::optional<NoiseModel> recognise_few_photons(std::span<const Slice> slices, ValueRange range);

}  // namespace elastica
