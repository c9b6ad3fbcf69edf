#include "restoration/noise/processing.hpp"

#include <algorithm>
#include <cmath>

#include "restoration/channels.hpp"

namespace elastica {
namespace {

/// From 0 at `from` to 1 at `to`.
double ramp_between(double from, double to, double value) {
  return std::clamp((value - from) / (to - from), 0.0, 1.0);
}

/// Of the deviation at high frequencies to that at middle ones: 0 for a camera's, 1 for a shallow
/// one.
double shallowness(const Floor& floor) {
  if (floor.energies[2] == 0) return 0;
  return ramp_between(0.45, 0.55, std::sqrt(floor.energies[4] / floor.energies[2]));
}

/// From 0 for texture to 1 for noise, which is even from block to block. A shallow spectrum is even
/// from patch to patch too, though less so where JPEG has left spikes in it.
double belief_in(const Floor& floor) {
  constexpr double lumpiest_noise = 0.1;    // Among the pictures that were tried.
  constexpr double evenest_texture = 0.14;  // The same.
  const double compressed = ramp_between(0.08, 0.16, floor.spikiness - floor.lumpiness);
  const double uneven =
      ramp_between(1.25, 1.5, floor.unevenness - compressed / 2) * shallowness(floor);
  // A picture of 64×64 pixels has 300 patches, and chance moves their lumpiness by about a tenth.
  const double chance = 40 / static_cast<double>(std::max<std::size_t>(floor.patches, 1));
  const double lumpiness = floor.lumpiness + 0.06 * uneven + chance;
  return 1 - ramp_between(lumpiest_noise, evenest_texture, lumpiness);
}

/// From 0 to 1. Processing leaves a floor that is faint, uneven, spiky and steep. Raw noise is
/// even, and texture that fills a picture is strong.
double signs_of_processing(const Floor& floor, double level) {
  const double faint = 1 - ramp_between(5, 7, std::sqrt(floor.energies[1]) / level);
  const double uneven = ramp_between(1.15, 1.35, floor.unevenness);
  const double spiky = ramp_between(0.02, 0.06, floor.spikiness);
  return std::max(faint, belief_in(floor)) * uneven * spiky * (1 - shallowness(floor));
}

}  // namespace

Units units_of(std::span<const Slice> slices) {
  constexpr double fewest_steps = 16;  // With fewer it is a drawing, and its step is no rounding.
  const double contrast = contrast_of(slices);
  const double step = step_of(slices);
  return {contrast, std::max(contrast / 255, fewest_steps * step <= contrast ? step : 0)};
}

double warranted_change(double noise, const Floor& floor, Units units) {
  constexpr double most_of_noise = 1.3;  // Its estimate errs low.
  // Fine grass is as even as noise, but no picture stands out from it. Nor does one from the noise
  // on a wall, which is faint.
  const double deviation = std::sqrt(mean_over_bands(floor.energies));
  const double is_all = ramp_between(0.08, 0.11, deviation / units.contrast) *
                        ramp_between(8, 12, deviation / units.level);
  const double belief = belief_in(floor) * (1 - is_all);
  return std::max(slight_change(units), most_of_noise * std::sqrt(belief) * noise);
}

void allow_for_processing(NoiseModel& noise, const Floor& floor, Units units, bool has_colour) {
  const double level = units.level;
  // Fitted for PSNR on photographs from three cameras.
  constexpr double gain = 2.4;         // On the floor's deviation.
  constexpr double least = 2.5;        // In levels, beside that.
  constexpr double most = 6;           // In levels. Stronger noise shows in the floor as it is.
  constexpr double colour_fall = 0.7;  // Of the colours' variance, from band to band.
  constexpr double high = 0.8;  // Of the middle frequencies: what the high ones had before JPEG.
  const double processed = signs_of_processing(floor, level);
  for (int b = 0; b < band_count; ++b) {
    const double shown = std::max(floor.energies[std::max(b, 1)], high * high * floor.energies[2]);
    const double variance =
        std::min(gain * gain * shown + std::pow(least * level, 2), std::pow(most * level, 2));
    for (std::size_t k = 0; k < noise.channels.size(); ++k) {
      const bool is_colour = noise.channels.size() == 3 && k > 0;
      double& band = noise.channels[k].spectrum[b];
      if (k == 0 || (is_colour && has_colour))
        band = std::max(band, processed * variance * (is_colour ? std::pow(colour_fall, b) : 1));
    }
  }
  noise.doubtful = noise.doubtful && processed < 0.5;
}

}  // namespace elastica
