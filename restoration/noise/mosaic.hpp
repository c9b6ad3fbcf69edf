#pragma once

#include <span>

#include <elastica/restore.hpp>

namespace elastica {

/// Whether it is a sensor's mosaic, in which pixels two apart are more alike than adjacent ones.
bool is_mosaic(std::span<const Slice> slices);

/// The deviation of its noise, or infinity if that cannot be told. Each colour is sampled so
/// coarsely that fine detail looks like noise, but the two greens together tell them apart.
double noise_in_greens(std::span<const Slice> slices);

}  // namespace elastica
