#pragma once

#include <span>

#include <elastica/restore.hpp>

namespace elastica {

/// Whether three channels share their detail and have about equal noise, as red, green and blue do.
/// The stains of a microscope need not.
bool channels_are_alike(std::span<const Slice> slices);

}  // namespace elastica
