#pragma once

#include <span>

#include <elastica/restore.hpp>

// Noise that strikes some samples and leaves the rest. These work in place, and return what was
// chosen, without channels.

namespace elastica {

/// Flipped pixels in a picture of two values.
Restoration remove_flips(std::span<Slice> slices, const RestoreOptions& options);

/// Salt and pepper, hot pixels and other outliers are holes, and are filled. The progress stays
/// below 1, and is near 0 if there are few. With given weights, outliers of any value are left to
/// the L1 model, or to the caller if they are few and not `asked_for`. Each
/// slice's share that is filled is added to `filled`.
Restoration remove_impulses(std::span<Slice> slices, bool asked_for, std::span<double> filled,
                            const RestoreOptions& options);

}  // namespace elastica
