#include "restoration/finishing/contours.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "restoration/channels.hpp"
#include "restoration/finishing/line_fill.hpp"
#include "restoration/finishing/structure_tensor.hpp"
#include "restoration/holes/morphology.hpp"
#include "restoration/holes/smooth_fill.hpp"

namespace elastica {
namespace {

using FloatPlanes = std::vector<Grid<float>>;

// The deviations of the windows that directions are read in, as shares of the hole's radius.
/// From the rim, they have to reach the middle of the hole.
constexpr float rim_window = 0.5F;
/// From a fill, a smaller window lets the lines curve.
constexpr float fill_window = 0.25F;
/// In pixels. Any smaller window finds a direction in noise too.
constexpr float smallest_window = 2;

/// A wider hole is first filled at half the size, where the lines settle in fewer iterations.
constexpr float widest_direct_radius = 16;
/// The lines of a wider hole take more rounds to settle, and each fill more iterations.
constexpr float rounds_per_radius = 0.45F;
constexpr float iterations_per_radius = 4;
/// After a fill at half the size, only the edges are left to sharpen.
constexpr int sharpening_rounds = 2;

/// The coherence of the rim in texture, where the old fill is better, and along drawn contours.
constexpr float texture_coherence = 0.45F;
constexpr float contour_coherence = 0.92F;

float window_for(float share, const WideHole& hole) {
  return std::max(share * hole.radius, smallest_window);
}

/// Each pixel is `combine` of the four that it covers.
template <class T, class Combine>
Grid<T> half_sized(const Grid<T>& grid, const Combine& combine) {
  Grid<T> half((grid.rows() + 1) / 2, (grid.cols() + 1) / 2);
  for (int r = 0; r < half.rows(); ++r) {
    const T* upper = grid.row(2 * r);
    const T* lower = grid.row(std::min(2 * r + 1, grid.rows() - 1));
    for (int c = 0; c < half.cols(); ++c) {
      const int next = std::min(2 * c + 1, grid.cols() - 1);
      half(r, c) = combine(combine(upper[2 * c], upper[next]), combine(lower[2 * c], lower[next]));
    }
  }
  return half;
}

WideHole half_sized(const WideHole& hole) {
  const Mask pixels = half_sized(hole.pixels, std::bit_or<std::uint8_t>());
  Mask unreadable = half_sized(hole.unreadable, std::bit_or<std::uint8_t>());
  const Mask near = dilated(pixels, gradient_reach);
  for (std::size_t i = 0; i < near.size(); ++i) unreadable[i] |= near[i];
  return {pixels, std::move(unreadable), hole.radius / 2};
}

// NOLINTNEXTLINE(misc-no-recursion): once for each halving.
void follow_contours(FloatPlanes& planes, const WideHole& hole, const std::function<void()>& poll) {
  const auto iterations =
      static_cast<int>(iterations_per_radius * std::min(hole.radius, widest_direct_radius));
  int rounds = sharpening_rounds;
  if (hole.radius > widest_direct_radius &&
      std::min(hole.pixels.rows(), hole.pixels.cols()) >= 2 * cubic_taps) {
    FloatPlanes halves;
    for (const Grid<float>& plane : planes) {
      halves.push_back(half_sized(plane, [](float a, float b) { return (a + b) / 2; }));
    }
    follow_contours(halves, half_sized(hole), poll);
    for (std::size_t k = 0; k < planes.size(); ++k) {
      enlarge_into_holes(halves[k], hole.pixels, planes[k]);
    }
  } else {
    fill_along_lines(
        planes, hole.pixels,
        spread(structure_tensor(planes, hole.unreadable), window_for(rim_window, hole)), iterations,
        poll);
    rounds = static_cast<int>(rounds_per_radius * std::min(hole.radius, widest_direct_radius));
  }
  for (int round = 0; round < rounds; ++round) {
    fill_along_lines(planes, hole.pixels,
                     spread(structure_tensor(planes), window_for(fill_window, hole)), iterations,
                     poll);
  }
}

/// How far to trust the contours at each pixel, from 0 to 1. Strong edges count for the most, so
/// mild noise beside them costs little. The coherence is that of small windows, so they may curve.
Grid<float> trust_in_rim(const FloatPlanes& planes, const WideHole& hole) {
  StructureTensor local = spread(structure_tensor(planes, hole.unreadable), smallest_window);
  Grid<float> trust(local.energy.rows(), local.energy.cols());
  // Weighted by the energy once more, or a long noisy rim would outweigh the few edges on it.
  for (std::size_t i = 0; i < trust.size(); ++i) {
    trust[i] = local.directed(i) * local.energy[i];
    local.energy[i] *= local.energy[i];
  }
  const float window = window_for(1, hole);
  trust = spread(std::move(trust), window);
  const Grid<float> energy = spread(std::move(local.energy), window);
  for (std::size_t i = 0; i < trust.size(); ++i) {
    const float coherence = trust[i] / energy[i];
    trust[i] = std::clamp((coherence - texture_coherence) / (contour_coherence - texture_coherence),
                          0.0F, 1.0F);
  }
  return trust;
}

}  // namespace

void complete_contours(std::span<Image> channels, const Region& view, const WideHole& hole,
                       const std::function<void(double)>& progress) {
  if (std::min(view.rows, view.cols) < cubic_taps) return;
  // Values are taken relative to those nearby, so a faint shape is completed like a strong one.
  std::vector<ValueRange> ranges;
  double unit = 0;
  for (const Image& channel : channels) {
    const Image part = crop(channel, view);
    unit =
        std::max(unit, ranges.emplace_back(value_range(std::span(&part, 1), hole.pixels)).width());
  }
  if (unit == 0) return;
  FloatPlanes planes(channels.size(), Grid<float>(view.rows, view.cols));
  for (std::size_t k = 0; k < channels.size(); ++k) {
    for (int r = 0; r < view.rows; ++r) {
      const double* row = channels[k].row(view.top + r) + view.left;
      for (int c = 0; c < view.cols; ++c) {
        planes[k](r, c) = static_cast<float>((row[c] - ranges[k].low) / unit);
      }
    }
  }

  const Grid<float> trust = trust_in_rim(planes, hole);
  // The number of iterations is not known beforehand, so the share only approaches 1.
  constexpr double usual_polls = 300;
  double polls = 0;
  follow_contours(planes, hole, [&] { progress(1 - usual_polls / (usual_polls + ++polls)); });

  for (std::size_t k = 0; k < channels.size(); ++k) {
    for (int r = 0; r < view.rows; ++r) {
      double* row = channels[k].row(view.top + r) + view.left;
      for (int c = 0; c < view.cols; ++c) {
        if (!hole.pixels(r, c)) continue;
        const double along =
            std::clamp(ranges[k].low + unit * planes[k](r, c), ranges[k].low, ranges[k].high);
        row[c] += trust(r, c) * (along - row[c]);
      }
    }
  }
}

}  // namespace elastica
