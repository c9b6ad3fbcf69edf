#pragma once

#include <functional>
#include <span>

#include <elastica/restore.hpp>

#include "restoration/holes/patches.hpp"

namespace elastica {

/// Calls `fill` on each patch, with the threads and the progress that are its own. Threads share
/// the small patches, and work together on each large one. Throws Cancelled.
void for_each_patch(std::span<const HolePatch> patches, const RestoreOptions& options,
                    const std::function<void(const HolePatch&, const RestoreOptions&)>& fill);

}  // namespace elastica
