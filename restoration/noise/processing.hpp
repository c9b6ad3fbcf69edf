#pragma once

#include <span>

#include <elastica/restore.hpp>

#include "restoration/noise/floor.hpp"

namespace elastica {

/// What one level of 255 is to this picture: its own step between values, or else that share of its
/// contrast.
double level_of(std::span<const Slice> slices);

/// A camera's noise reduction and JPEG smooth the flat places most, so faint noise is stronger
/// elsewhere than their `floor` shows. This raises it. Texture gives a floor of the same kind, so
/// it also sets `most_change`.
void allow_for_processing(NoiseModel& noise, const Floor& floor, double level, bool has_colour);

}  // namespace elastica
