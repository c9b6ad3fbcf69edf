#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "restoration/channels.hpp"

// Statistics of 3×3 pixels. They rest on medians, which a few wild values cannot move.

namespace elastica {

/// The pixel at any place within two of the picture, which is mirrored about its edge pixels.
inline double mirrored_at(const Image& plane, int r, int c) {
  const auto inside = [](int i, int size) {
    return i >= 0 && i < size ? i : std::clamp(i < 0 ? -i : 2 * size - 2 - i, 0, size - 1);
  };
  return plane(inside(r, plane.rows()), inside(c, plane.cols()));
}

/// The 16 pixels at a distance of two.
std::array<double, 16> outer_ring(const Image& plane, int r, int c);

/// A sample, and its eight neighbours in rising order.
struct RankedSample {
  RankedSample(const Image& plane, int r, int c);

  double median() const { return (others[3] + others[4]) / 2; }
  double deviation() const { return centre - median(); }

  int row;
  int col;
  double centre;
  std::array<double, 8> others;
  bool is_blank;  ///< Its rows are constant, or its columns: padding, or a drawn ramp.
};

/// About `wanted` of them, from all over the plane but where it is ignored.
std::vector<RankedSample> sample_neighbourhoods(const Image& plane, const Mask& ignored,
                                                double wanted);

/// The spread of the samples about their neighbours, at one brightness. It is noise and texture.
struct Scatter {
  double brightness;
  double deviation;
};

/// For up to ten equal groups of the samples that are not blank, from the darkest to the brightest.
std::vector<Scatter> scatter_by_brightness(const std::vector<RankedSample>& samples);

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

/// Reorders the values, of which there must be some.
inline double quantile(std::vector<double>& values, double share) {
  const auto place = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

}  // namespace elastica
