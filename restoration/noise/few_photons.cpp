#include "restoration/noise/few_photons.hpp"

#include <algorithm>
#include <cmath>

#include "restoration/noise/brightness.hpp"
#include "restoration/noise/patches.hpp"
#include "restoration/noise/spectrum.hpp"

namespace elastica {
namespace {

constexpr double few_photons = 12;  // On average. With more, the usual estimate does as well.

/// A glance at some samples, which spares most pictures a closer look. No step is greater than the
/// least of them.
bool plainly_many_steps(std::span<const Slice> slices, ValueRange range) {
  double least = range.width();
  double sum = 0;
  double count = 0;
  for (const Slice& slice : slices) {
    const Image& channel = slice.channels[0];
    for (std::size_t i = 0; i < channel.size(); i += 97, ++count) {
      const double value = channel[i] - range.low;
      sum += value;
      if (value > 0 && (slice.ignored.empty() || !slice.ignored[i])) least = std::min(least, value);
    }
  }
  return sum / count > 4 * few_photons * least;
}

/// The least value above `level`, or the greatest of all.
double next_value(std::span<const Slice> slices, ValueRange range, double level) {
  double next = range.high;
  for (const Slice& slice : slices) {
    for (const Image& channel : slice.channels) {
      for (std::size_t i = 0; i < channel.size(); ++i) {
        if (channel[i] >= next || channel[i] <= level) continue;
        if (slice.ignored.empty() || !slice.ignored[i]) next = channel[i];
      }
    }
  }
  return next;
}

}  // namespace

std::optional<NoiseModel> recognise_few_photons(std::span<const Slice> slices, ValueRange range) {
  if (range.width() == 0 || plainly_many_steps(slices, range)) return std::nullopt;
  const double one = next_value(slices, range, range.low);
  const double step = one - range.low;
  if (std::abs(next_value(slices, range, one) - one - step) > 0.1 * step) return std::nullopt;
  const auto patches = sample_patches(slices);
  const bool colour = patches.size() == 3;
  NoiseModel model{.channels = {}, .photons = true};
  // An opponent channel has a third of the variance of red, green or blue.
  const PhotonLine line{.gain = colour ? step / 3 : step, .dark = range.low};
  double found = 0;
  double expected = 0;
  for (const std::vector<Patch>& channel : patches) {
    const double typical = mean_over(channel, [](const Patch& patch) { return patch.brightness; });
    if (channel.empty() || typical <= range.low || typical > range.low + few_photons * step)
      return std::nullopt;
    ChannelNoise& noise =
        model.channels.emplace_back(ChannelNoise{white_spectrum(1), line.curve(range, typical)});
    normalise(noise, channel);
    noise.detail = detail_in(channel, noise);
    expected += noise.variance();
    found += mean_over(channel,
                       [](const Patch& patch) { return mean_over_bands(patch.energies(), 5, 6); });
  }
  constexpr double most_mismatch = 1.4;  // Texture adds some variance, and chance takes some.
  if (most_mismatch * found < expected || found > most_mismatch * expected) return std::nullopt;
  return model;
}

}  // namespace elastica
