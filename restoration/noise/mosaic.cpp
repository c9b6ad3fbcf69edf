#include "restoration/noise/mosaic.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "restoration/noise/neighbourhoods.hpp"

namespace elastica {
namespace {

/// A pixel against the mean of four neighbours.
struct Difference {
  explicit Difference(double centre, const std::array<double, 4>& four)
      : mean(std::reduce(four.begin(), four.end()) / 4),
        spread(std::ranges::max(four) - std::ranges::min(four)),
        square(std::pow(centre - mean, 2)) {}

  double mean;
  double spread;
  double square;
};

struct Place {
  Difference near;  ///< The diagonal neighbours, which are the other green.
  Difference far;   ///< Those of its own colour, two pixels away.

  double brightness() const { return near.mean; }
  double spread() const { return near.spread + far.spread; }
};

/// The mean over groups of equal brightness, each measured where it is calmest.
double variance_among(std::vector<Place> places) {
  constexpr std::size_t groups = 5;
  constexpr std::size_t calm_one_in = 3;
  constexpr std::size_t fewest = 50;  // Their median is then good to a third.
  // That of a squared standard normal variable, times the variance of a pixel less a mean of four.
  constexpr double median_square = 0.455 * 1.25;
  constexpr double least_noise = 0.2;  // Of the square. Smooth detail would leave less than none.
  const std::size_t size = places.size() / groups;
  if (size < calm_one_in * fewest) return INFINITY;
  std::ranges::stable_sort(places, {}, &Place::brightness);
  double sum = 0;
  for (std::size_t k = 0; k < groups; ++k) {
    const std::span group = std::span(places).subspan(k * size, size);
    std::ranges::stable_sort(group, {}, &Place::spread);
    std::vector<double> near;
    std::vector<double> far;
    for (const Place& place : group.first(size / calm_one_in)) {
      near.push_back(place.near.square);
      far.push_back(place.far.square);
    }
    // Detail gives about twice the square at √2 times the distance, and noise gives the same.
    const double both = quantile(near, 0.5);
    sum += std::clamp(2 * both - quantile(far, 0.5), least_noise * both, both) / median_square;
  }
  return sum / groups;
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

double noise_in_greens(std::span<const Slice> slices) {
  // The greens lie on the white or on the black squares of a chessboard.
  std::array<std::vector<Place>, 2> places;
  sample_squares(slices, 5, 20'000, [&](const Slice& slice, int top, int left) {
    const auto at = [&](int r, int c) { return slice.channels[0](top + 2 + r, left + 2 + c); };
    const Place place{Difference(at(0, 0), {at(-1, -1), at(-1, 1), at(1, -1), at(1, 1)}),
                      Difference(at(0, 0), {at(-2, 0), at(2, 0), at(0, -2), at(0, 2)})};
    if (place.spread() > 0) places[(top + left) % 2].push_back(place);
  });
  return std::sqrt(std::min(variance_among(places[0]), variance_among(places[1])));
}

}  // namespace elastica
