#pragma once

#include <functional>
#include <span>

#include <elastica/image.hpp>

#include "restoration/holes/regions.hpp"

namespace elastica {

/// Calls `complete_contours` on each connected hole that reaches into `core`, is at least three
/// pixels wide, and has enough known pixels round it. The holes must be filled already.
/// `progress` gets the share that is done, and may throw.
void complete_wide_holes(std::span<Image> channels, const Mask& missing, const Region& core,
                         const std::function<void(double)>& progress);

}  // namespace elastica
