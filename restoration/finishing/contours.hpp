#pragma once

#include <functional>
#include <span>

#include <elastica/image.hpp>

#include "restoration/holes/regions.hpp"

namespace elastica {

struct WideHole {
  Mask pixels;
  Mask unreadable;  ///< Where a gradient would depend on this hole or on another wide one.
  float radius;     ///< The distance from its deepest pixel to its rim.
};

/// Steers a filled hole along the contours that reach its rim. Their directions are carried in
/// from the known pixels, the hole is filled along them, and they are read again from that fill.
/// The result replaces the old fill where the rim shows clear contours, and less so in texture.
/// The hole's masks cover the part `view` of the channels.
/// `progress` gets the share that is done, and may throw.
void complete_contours(std::span<Image> channels, const Region& view, const WideHole& hole,
                       const std::function<void(double)>& progress);

}  // namespace elastica
