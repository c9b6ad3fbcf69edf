#include "restoration/noise/likeness.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "restoration/channels.hpp"
#include "restoration/noise/neighbourhoods.hpp"

namespace elastica {
namespace {

constexpr int slope_side = 8;

/// Across and down a square. So many pixels leave little noise in it.
std::array<double, 2> slopes_in(const Image& plane, int top, int left) {
  std::array<double, 2> slopes{};
  for (int r = 0; r < slope_side; ++r) {
    for (int c = 0; c < slope_side; ++c) {
      const double value = plane(top + r, left + c);
      slopes[0] += 2 * c < slope_side ? -value : value;
      slopes[1] += 2 * r < slope_side ? -value : value;
    }
  }
  return slopes;
}

}  // namespace

bool channels_are_alike(std::span<const Slice> slices) {
  constexpr double most_noise_ratio = 2.5;   // A camera's white balance stays within it.
  constexpr double least_correlation = 0.3;  // In photographs it is about 0.9.
  std::array<std::vector<double>, 3> roughness;
  std::array<std::array<double, 3>, 3> products{};
  sample_squares(slices, slope_side, 2000, [&](const Slice& slice, int r, int c) {
    std::array<std::array<double, 2>, 3> slopes{};
    std::array<double, 3> twists{};
    for (std::size_t k = 0; k < 3; ++k) {
      const Image& plane = slice.channels[k];
      slopes[k] = slopes_in(plane, r, c);
      twists[k] =
          std::abs((plane(r, c) - plane(r, c + 2)) - (plane(r + 2, c) - plane(r + 2, c + 2)));
    }
    if (std::ranges::max(twists) == 0) return;  // Padding.
    for (std::size_t k = 0; k < 3; ++k) {
      roughness[k].push_back(twists[k]);
      for (std::size_t l = 0; l < 3; ++l)
        products[k][l] += slopes[k][0] * slopes[l][0] + slopes[k][1] * slopes[l][1];
    }
  });
  if (roughness[0].empty()) return true;
  std::array<double, 3> noise{};
  for (std::size_t k = 0; k < 3; ++k) noise[k] = quantile(roughness[k], 0.6);
  const auto correlated = [&](std::size_t k, std::size_t l) {
    return products[k][l] >=
           least_correlation * std::sqrt(products[k][k]) * std::sqrt(products[l][l]);
  };
  return std::ranges::max(noise) <= most_noise_ratio * std::ranges::min(noise) &&
         (correlated(0, 1) || correlated(1, 2));
}

}  // namespace elastica
