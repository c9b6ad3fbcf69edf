#pragma once

#include <span>
#include <vector>

#include "restoration/noise/floor.hpp"

namespace elastica {

/// Drops the patches that say nothing of the noise, from the list of each channel: those on
/// padding, on a clean part beside a noisy one, or in a clean slice of a noisy stack. It drops all
/// where the picture is a drawing on blank paper.
void keep_evidence(std::vector<std::vector<Patch>>& channels);

/// The floor of the first channel's evidence.
Floor evidence_floor(std::span<const Slice> slices);

}  // namespace elastica
