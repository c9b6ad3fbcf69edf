#pragma once

#include <functional>
#include <span>

#include <elastica/image.hpp>

#include "restoration/finishing/structure_tensor.hpp"

namespace elastica {

/// The shortest side of a plane that `fill_along_lines` can interpolate in.
inline constexpr int cubic_taps = 4;

/// Moves the values in `hole` towards those that change and bend least along the level lines of
/// `tensor`, and are smooth where it has no clear direction. Differences along a line reach two
/// pixels and are interpolated by cubics, so an edge stays sharp at any angle.
/// `poll` is called on each iteration, and may throw.
void fill_along_lines(std::span<Grid<float>> planes, const Mask& hole,
                      const StructureTensor& tensor, int iterations,
                      const std::function<void()>& poll);

}  // namespace elastica
