#pragma once

#include <span>
#include <vector>

#include <elastica/restore.hpp>

#include "restoration/noise/noise_model.hpp"

namespace elastica {

/// Minimises each channel's model and recovers its texture, in place. Three channels must be those
/// of `to_opponent`. The picture is worked in overlapping tiles, which threads share and which fit
/// the cache. Where the noise is in doubt, only a share of the change may be kept, and that is
/// returned. Throws Cancelled.
double smooth_and_finish(std::vector<Image>& channels, const NoiseModel& noise,
                         std::span<const Model> models, const RestoreOptions& options);

}  // namespace elastica
