#pragma once

#include <span>

#include <elastica/restore.hpp>

// Which samples of a picture belong together.

namespace elastica {

/// Whether it is a sensor's mosaic, in which pixels two apart are more alike than adjacent ones.
bool is_mosaic(std::span<const Slice> slices);

/// Whether three channels share their detail and have about equal noise, as red, green and blue do.
/// The stains of a microscope need not.
bool channels_are_alike(std::span<const Slice> slices);

}  // namespace elastica
