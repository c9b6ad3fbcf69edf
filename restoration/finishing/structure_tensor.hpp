#pragma once

#include <cmath>
#include <span>

#include <elastica/image.hpp>

namespace elastica {

/// A gradient is read from the pixels at most this many rows and columns away.
inline constexpr int gradient_reach = 2;

/// Sums of |∇u|² (cos 2θ, sin 2θ, 1), where θ is the angle of the gradient. Doubling the angle
/// lets the two sides of a line add up.
struct StructureTensor {
  Grid<float> cosine;
  Grid<float> sine;
  Grid<float> energy;

  /// The part of the energy that has one direction. Its share of the energy is the coherence.
  float directed(std::size_t i) const {
    return std::sqrt(cosine[i] * cosine[i] + sine[i] * sine[i]);
  }
};

/// Of all the planes together, whose values span about 1. It has no direction at the `ignored`
/// pixels, if any are given, and next to no energy.
StructureTensor structure_tensor(std::span<const Grid<float>> planes, const Mask& ignored = {});

/// A nearly Gaussian blur, with zeros outside the grid. Its cost does not grow with `deviation`.
Grid<float> spread(Grid<float> grid, float deviation);
StructureTensor spread(StructureTensor tensor, float deviation);

}  // namespace elastica
