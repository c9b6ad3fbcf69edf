#include "restoration/noise/clipping.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace elastica {
namespace {

/// In doubles, which the compiler can vectorise.
double count_of(const Image& image, double value) {
  const double* samples = image.data();
  const std::size_t size = image.size();
  double count = 0;
#pragma omp simd reduction(+ : count)
  for (std::size_t i = 0; i < size; ++i) count += samples[i] == value ? 1.0 : 0.0;
  return count;
}

bool piles_up_at(std::span<const Slice> slices, double value) {
  constexpr double by_chance = 4;  // Samples of a channel that share its extreme value.
  constexpr double least_share = 1e-3;
  double enough = by_chance * static_cast<double>(slices.front().channels.size());
  for (const Slice& slice : slices)
    enough += least_share * static_cast<double>(slice.channels.size() * slice.channels[0].size());
  for (const Slice& slice : slices) {
    for (const Image& channel : slice.channels) {
      enough -= count_of(channel, value);
      if (enough < 0) return true;
    }
  }
  return false;
}

/// The mean of max(t + n, 0) for standard normal n.
double mean_excess(double t) {
  const double density = std::exp(-t * t / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
  return density + t * std::erfc(-t / std::numbers::sqrt2) / 2;
}

}  // namespace

Clipping::Clipping(std::span<const Slice> slices, ValueRange range)
    : range_(range),
      at_low_(piles_up_at(slices, range.low)),
      at_high_(piles_up_at(slices, range.high)) {}

double Clipping::share_in(std::span<const Image> channels) const {
  if (!at_low_ && !at_high_) return 0;
  double count = 0;
  for (const Image& channel : channels) {
    if (at_low_) count += count_of(channel, range_.low);
    if (at_high_) count += count_of(channel, range_.high);
  }
  return count / static_cast<double>(channels.size() * channels[0].size());
}

// Within 5 % of the censored normal's variance, up to a share of 0.7.
double Clipping::variance_left(double clipped) { return std::pow(1 - clipped, 1.55); }

void Clipping::remove_bias(Image& smoothed, const NoiseModel& noise) const {
  if (!(at_low_ || at_high_) || noise.deviation() == 0 || range_.width() == 0) return;
  const double dark = noise.deviation_at(range_.low);
  const double bright = noise.deviation_at(range_.high);
  const auto clipped_mean = [&](double value) {
    return value + (at_low_ ? dark * mean_excess((range_.low - value) / dark) : 0) -
           (at_high_ ? bright * mean_excess((value - range_.high) / bright) : 0);
  };

  // Its inverse, tabulated by bisection.
  constexpr int steps = 512;
  constexpr int halvings = 20;  // To a millionth of the range.
  std::vector<double> inverse(steps + 1);
  for (int k = 0; k <= steps; ++k) {
    const double mean = range_.low + range_.width() * k / steps;
    ValueRange bracket = range_;
    for (int halving = 0; halving < halvings; ++halving) {
      inverse[k] = (bracket.low + bracket.high) / 2;
      (clipped_mean(inverse[k]) < mean ? bracket.low : bracket.high) = inverse[k];
    }
  }
  const double low = range_.low;
  const double scale = steps / range_.width();
  for (double& value : smoothed.values()) {
    const double position = std::min(std::max((value - low) * scale, 0.0), 1.0 * steps);
    const int k = std::min(static_cast<int>(position), steps - 1);
    value = inverse[k] + (position - k) * (inverse[k + 1] - inverse[k]);
  }
}

}  // namespace elastica
