#pragma once

#include <span>
#include <vector>

#include <elastica/image.hpp>

#include "restoration/holes/regions.hpp"

namespace elastica {

/// A part of a picture whose holes can be filled without the rest.
struct HolePatch {
  Region core;    ///< The holes in here are this patch's to fill.
  Region window;  ///< The core and what its holes depend on. Each mask has a known pixel in it.
};

/// How far from a hole of this radius the known pixels still matter to it.
inline int context_of(float radius) { return 6 + static_cast<int>(1.25F * radius); }

/// Patches whose cores are disjoint and hold all the holes. Their windows fit the cache unless a
/// hole is wide, and their area follows that of the holes, however these are scattered.
std::vector<HolePatch> patches_round_holes(std::span<const Mask> masks);

}  // namespace elastica
