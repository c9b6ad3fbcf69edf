#pragma once

#include <cstdint>

#include <elastica/image.hpp>

// One seed gives the same bits on every platform.

namespace elastica {

/// The result is not clipped.
Image add_gaussian_noise(Image image, double sigma, std::uint64_t seed);

/// Salt and pepper: exactly round(fraction × pixels) pixels become 0 or 1, with equal chance.
Image add_impulse_noise(Image image, double fraction, std::uint64_t seed);

/// Exactly round(fraction × pixels) pixels are missing, each as likely as any other.
Mask random_loss(int rows, int cols, double fraction, std::uint64_t seed);

}  // namespace elastica
