#include "restoration/noise/speckle.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include <elastica/error.hpp>

#include "imaging/resize.hpp"
#include "restoration/channels.hpp"
#include "restoration/noise/evidence.hpp"
#include "restoration/noise/neighbourhoods.hpp"

namespace elastica {
namespace {

/// Texture grows with the light on it too, but it is not even. Impulses are even, but have far more
/// energy than the medians show, which gave `strength`.
bool logarithm_has_plain_noise(const Slice& slice, const Image& plane, double offset,
                               double strength) {
  constexpr double most_excess = 2;  // Speckle of one look has 1.5.
  constexpr int side = 1024;         // Enough to judge by.
  std::vector<Slice> part{{{centre_crop(plane, side, side)}}};
  if (!slice.ignored.empty()) part[0].ignored = centre_crop(slice.ignored, side, side);
  for (double& value : part[0].channels[0].values())
    value = std::log(std::max(value, 0.0) + offset);
  const Floor floor = evidence_floor(part);
  return floor.is_plainly_noise() && std::sqrt(floor.high()) < most_excess * strength;
}

}  // namespace

std::optional<double> speckle_offset(std::span<const Slice> slices, bool assumed) {
  constexpr double wanted_samples = 4000;
  constexpr double least_span = 2;      // Of the brightness. Over less, any law fits.
  constexpr double least_power = 0.75;  // Halfway from that of photons to that of speckle.
  constexpr double most_power = 1.3;
  constexpr double least_strength = 0.06;  // A photograph's own texture can be this strong.
  const Slice& slice = slices[slices.size() / 2];
  const Image& plane = slice.channels[slice.channels.size() / 2];
  const auto samples = sample_neighbourhoods(plane, slice.ignored, wanted_samples);
  std::vector<Scatter> scatters = scatter_by_brightness(samples);
  std::erase_if(scatters,
                [](const Scatter& at) { return at.brightness <= 0 || at.deviation == 0; });

  // The median slope between any two groups, since those at edges hold more than noise.
  std::vector<double> powers;
  std::vector<double> strengths;
  for (const Scatter& dark : scatters) {
    strengths.push_back(dark.deviation / dark.brightness);
    for (const Scatter& bright : scatters) {
      if (bright.brightness < least_span * dark.brightness) continue;
      powers.push_back(std::log(bright.deviation / dark.deviation) /
                       std::log(bright.brightness / dark.brightness));
    }
  }
  const auto fits = [&] {
    if (powers.size() < 3 || quantile(strengths, 0.5) < least_strength) return false;
    const double power = quantile(powers, 0.5);
    return power >= least_power && power <= most_power;
  };
  if (!assumed && !fits()) return std::nullopt;
  if (value_range(slices).low < 0) {
    if (!assumed) return std::nullopt;
    throw InputError(
        "speckle noise cannot give negative values, but this picture has some; set noise to "
        "gaussian");
  }
  constexpr double of_the_darkest = 0.02;  // Little enough to leave the noise even.
  if (scatters.empty()) return std::nullopt;
  const double offset = of_the_darkest * scatters[0].brightness;
  if (!assumed && !logarithm_has_plain_noise(slice, plane, offset, quantile(strengths, 0.5)))
    return std::nullopt;
  return offset;
}

}  // namespace elastica
