#include "restoration/impulses.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace elastica {
namespace {

/// A sample, and its eight neighbours in rising order.
struct Neighbourhood {
  double centre;
  std::array<double, 8> others;

  double median() const { return (others[3] + others[4]) / 2; }

  /// The distance within which lie three neighbours. Even a thin line or a corner has that many.
  double isolation() const {
    double least = INFINITY;
    for (std::size_t i = 0; i + 2 < others.size(); ++i) {
      least = std::min(least, std::max(centre - others[i], others[i + 2] - centre));
    }
    return least;
  }
};

int reflected(int index, int size) {
  if (index < 0) return std::min(1, size - 1);
  return index < size ? index : std::max(size - 2, 0);
}

/// Evenly spread over the picture, with values scaled to 0..1.
std::vector<Neighbourhood> sample_neighbourhoods(const std::vector<Image>& channels,
                                                 ValueRange range) {
  constexpr double wanted = 20'000;
  const int rows = channels[0].rows();
  const int cols = channels[0].cols();
  const auto total = static_cast<double>(channels[0].size() * channels.size());
  const int step = std::max(1, static_cast<int>(std::sqrt(total / wanted)));
  std::vector<Neighbourhood> samples;
  for (const Image& channel : channels) {
    const auto at = [&](int r, int c) {
      return (channel(reflected(r, rows), reflected(c, cols)) - range.low) / range.width();
    };
    for (int r = 0; r < rows; r += step) {
      for (int c = 0; c < cols; c += step) {
        samples.push_back({at(r, c),
                           {at(r - 1, c - 1), at(r - 1, c), at(r - 1, c + 1), at(r, c - 1),
                            at(r, c + 1), at(r + 1, c - 1), at(r + 1, c), at(r + 1, c + 1)}});
        std::ranges::sort(samples.back().others);
      }
    }
  }
  return samples;
}

// Clipped Gaussian noise also jumps to the ends of the range, but more often falls just short of
// them. The lines of a drawing jump there too, but are not scattered.
bool is_salt_and_pepper(const std::vector<Neighbourhood>& samples) {
  double jumps = 0;
  double near_misses = 0;
  double lone_jumps = 0;
  for (const Neighbourhood& sample : samples) {
    const double end = sample.centre < 0.5 ? 0 : 1;
    if (std::abs(sample.median() - end) < 0.4) continue;
    if (sample.centre == end) {
      ++jumps;
      lone_jumps += sample.others.front() != end && sample.others.back() != end ? 1 : 0;
    } else if (std::abs(sample.centre - end) < 0.2) {
      ++near_misses;
    }
  }
  const double rate = jumps / static_cast<double>(samples.size());
  const double lone_by_chance = jumps * std::pow(1 - rate, 8);
  return rate > 5e-4 && jumps > 2.5 * near_misses && lone_jumps > lone_by_chance / 3;
}

double share_of_outliers(const std::vector<Neighbourhood>& samples) {
  // The median deviation measures the Gaussian noise and ignores impulses. Where the
  // neighbourhood is clipped it would measure too little.
  std::vector<double> deviations;
  for (const Neighbourhood& sample : samples) {
    if (sample.others[1] == 0 || sample.others[6] == 1) continue;
    deviations.push_back(std::abs(sample.centre - sample.median()));
  }
  if (deviations.empty()) return 0;
  const auto middle = deviations.begin() + std::ssize(deviations) / 2;
  std::ranges::nth_element(deviations, middle);
  const double far = std::max(0.2, 6 * *middle);
  const auto count = std::ranges::count_if(
      samples, [&](const Neighbourhood& sample) { return sample.isolation() > far; });
  return static_cast<double>(count) / static_cast<double>(samples.size());
}

/// The share of the samples within two pixels of (r, c) that equal it.
double share_alike(const Image& channel, int r, int c) {
  int alike = -1;
  int count = -1;
  for (int y = std::max(r - 2, 0); y <= std::min(r + 2, channel.rows() - 1); ++y) {
    for (int x = std::max(c - 2, 0); x <= std::min(c + 2, channel.cols() - 1); ++x) {
      alike += channel(y, x) == channel(r, c) ? 1 : 0;
      ++count;
    }
  }
  return count == 0 ? 1 : static_cast<double>(alike) / count;
}

}  // namespace

bool ImpulseEvidence::found() const { return salt_and_pepper || outlier_fraction > 0.015; }

ImpulseEvidence look_for_impulses(const std::vector<Image>& channels, ValueRange range) {
  constexpr std::size_t fewest_pixels = 16;
  if (range.width() == 0 || channels[0].size() < fewest_pixels) return {};
  const auto samples = sample_neighbourhoods(channels, range);
  return {.salt_and_pepper = is_salt_and_pepper(samples),
          .outlier_fraction = share_of_outliers(samples)};
}

Mask salt_and_pepper(const Image& channel, ValueRange range) {
  // The rarer end has the less real black or white in it, and so gives the noise's own rate.
  const auto rarer = std::min(std::ranges::count(channel.values(), range.low),
                              std::ranges::count(channel.values(), range.high));
  const double rate = static_cast<double>(rarer) / static_cast<double>(channel.size());
  const double beyond_chance = std::max(0.55, rate + 4.5 * std::sqrt(rate * (1 - rate) / 24));

  Mask impulses(channel.rows(), channel.cols());
  for (int r = 0; r < channel.rows(); ++r) {
    for (int c = 0; c < channel.cols(); ++c) {
      if (channel(r, c) != range.low && channel(r, c) != range.high) continue;
      impulses(r, c) = share_alike(channel, r, c) < beyond_chance;
    }
  }
  // A picture of nothing but black and white has no other pixels to fill from.
  if (share_missing(impulses) == 1) return Mask(channel.rows(), channel.cols());
  return impulses;
}

}  // namespace elastica
