#include "restoration/noise/layout.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "restoration/channels.hpp"
#include "restoration/noise/neighbourhoods.hpp"

namespace elastica {
namespace {

/// Calls `visit(slice, top, left)` on about `wanted` squares of this side.
template <class Visit>
void sample_squares(std::span<const Slice> slices, int side, double wanted, const Visit& visit) {
  const int step = static_cast<int>(std::sqrt(pixels_that_count(slices) / wanted)) | 1;
  for (const Slice& slice : slices) {
    for (int top = 0; top + side <= slice.channels[0].rows(); top += step) {
      for (int left = 0; left + side <= slice.channels[0].cols(); left += step) {
        if (slice.ignored.empty() || !slice.ignored(top, left)) visit(slice, top, left);
      }
    }
  }
}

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

bool is_mosaic(std::span<const Slice> slices) {
  constexpr int least_side = 16;  // Each of the four colours must have a patch to measure.
  const auto is_small = [](const Slice& slice) {
    return std::min(slice.channels[0].rows(), slice.channels[0].cols()) < least_side;
  };
  if (slices.front().channels.size() != 1 || std::ranges::any_of(slices, is_small)) return false;
  // A sign test, across and down. In noise alone, either pixel is the nearer equally often.
  std::array<double, 2> leads{};
  std::array<double, 2> counts{};
  sample_squares(slices, 3, 10'000, [&](const Slice& slice, int r, int c) {
    const Image& plane = slice.channels[0];
    for (const int down : {0, 1}) {
      const double adjacent = std::abs(plane(r + down, c + 1 - down) - plane(r, c));
      const double next = std::abs(plane(r + 2 * down, c + 2 - 2 * down) - plane(r, c));
      if (adjacent == next) continue;
      leads[down] += next < adjacent ? 1 : -1;
      ++counts[down];
    }
  });
  const auto is_clear = [&](int k) {
    return leads[k] > 4 * std::sqrt(counts[k]) + 0.02 * counts[k];
  };
  return is_clear(0) && is_clear(1);
}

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
