// Denoising is a chain of steps. Each deals with one trait of the picture, if it has that trait,
// and hands on to the next. So traits combine: a mosaic can have hot pixels and photon noise.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <elastica/restore.hpp>

#include "restoration/channel_solver.hpp"
#include "restoration/channels.hpp"
#include "restoration/denoising/grain.hpp"
#include "restoration/denoising/impulses.hpp"
#include "restoration/denoising/parts.hpp"
#include "restoration/noise/estimate.hpp"
#include "restoration/noise/few_photons.hpp"
#include "restoration/noise/likeness.hpp"
#include "restoration/noise/mosaic.hpp"
#include "restoration/noise/scale.hpp"
#include "restoration/noise/speckle.hpp"
#include "restoration/noise/two_levels.hpp"

namespace elastica {
namespace {

constexpr double most_impulses_beside_grain = 0.05;  // With more, they are the main damage.

bool may_be(Noise kind, const DenoiseOptions& options) {
  return !options.sigma && options.noise.value_or(kind) == kind;
}

/// Beside the errors of filling impulses, a photograph's own faint grain does not matter.
bool is_negligible(const NoiseModel& noise, double impulses, std::span<const Slice> slices) {
  constexpr double fewest = 1e-3;           // With fewer, those errors do not matter.
  constexpr double error_of_a_fill = 0.03;  // Of the contrast.
  constexpr double faint = 0.004;           // One level in 8 bits.
  if (impulses < fewest) return false;
  if (noise.doubtful && impulses > most_impulses_beside_grain) return true;
  return std::min(noise.deviation(), noise.most_change) <
         (faint + error_of_a_fill * std::sqrt(impulses)) * contrast_of(slices);
}

Restoration grain_step(std::span<Slice> slices, const StepOptions& options) {
  const Clipping clipping(slices, value_range(slices));
  const Origin origin = gives_model(options) ? Origin::ignored
                        : options.is_raw     ? Origin::sensor
                                             : Origin::unknown;
  NoiseModel noise = estimate_noise(slices, clipping, options, origin);
  noise.limit_deviation(options.most_deviation);
  if (const auto factor = noise.blurred ? scale_of_noise(slices) : std::nullopt) {
    return in_block_means(slices, *factor, options, [](auto small, const StepOptions& how) {
      const Clipping of_means(small, value_range(small));
      return remove_grain(small, estimate_noise(small, of_means, how), of_means, how);
    });
  }
  if (is_negligible(noise, options.impulses, slices)) return {};
  return remove_grain(slices, noise, clipping, options);
}

Restoration channel_step(std::span<Slice> slices, const StepOptions& options) {
  const bool mixed = slices.front().channels.size() == 3;
  if (mixed && !gives_model(options) && !channels_are_alike(slices))
    return by_channels(slices, options, grain_step);
  return grain_step(slices, options);
}

Restoration impulse_step(std::span<Slice> slices, const StepOptions& options) {
  if (!may_be(Noise::impulse, options)) return channel_step(slices, options);
  double done = 0;
  StepOptions how = options;
  if (options.progress) {
    how.progress = [&](double share) { return options.progress(done = std::max(done, share)); };
  }
  const bool asked_for = options.noise == Noise::impulse;
  Restoration impulses = remove_impulses(slices, asked_for, options.filled, how);
  const double share = impulses.missing_fraction;
  if (asked_for || (share > 0 && gives_model(options))) return impulses;

  how.impulses = share;
  if (options.progress)
    how.progress = [&](double part) { return options.progress(done + (1 - done) * part); };
  Restoration grain = channel_step(slices, how);
  if (!grain.noise) return impulses;
  if (share > most_impulses_beside_grain) grain.noise = Noise::impulse;
  grain.missing_fraction = share;
  return grain;
}

/// How the variance goes with the brightness, where that must be known before outliers are.
Restoration variance_step(std::span<Slice> slices, const StepOptions& options) {
  if (may_be(Noise::poisson, options)) {
    const ValueRange range = value_range(slices);
    if (const auto noise = recognise_few_photons(slices, range))
      return remove_grain(slices, *noise, Clipping(range), options);
  }
  if (may_be(Noise::speckle, options) && (options.noise || !gives_model(options))) {
    if (const auto offset = speckle_offset(slices, options.noise.has_value())) {
      StepOptions any_kind = options;
      any_kind.noise.reset();
      any_kind.most_deviation = INFINITY;
      Restoration choices = in_logarithms(slices, *offset, any_kind, impulse_step);
      choices.noise = Noise::speckle;
      return choices;
    }
  }
  return impulse_step(slices, options);
}

Restoration layout_step(std::span<Slice> slices, const StepOptions& options) {
  if (may_be(Noise::impulse, options) && has_two_levels(slices))
    return remove_flips(slices, options);
  if (!gives_model(options) && is_mosaic(slices))
    return by_mosaic_colours(slices, options, variance_step);
  return variance_step(slices, options);
}

}  // namespace

std::vector<Restoration> denoise_stack(std::vector<Slice> slices, const DenoiseOptions& options) {
  check_options(options);
  check_slices(slices);
  if (slices.empty()) return {};
  double done = 0;
  std::vector<double> filled(slices.size());
  StepOptions watched{options};
  watched.filled = filled;
  if (options.progress)
    watched.progress = [&](double share) { return options.progress(done = share); };
  const Restoration choices = layout_step(slices, watched);
  if (options.progress && done < 1 && !options.progress(1)) throw Cancelled();

  std::vector<Restoration> results(slices.size(), choices);
  const double mean =
      std::reduce(filled.begin(), filled.end()) / static_cast<double>(filled.size());
  for (std::size_t k = 0; k < slices.size(); ++k) {
    results[k].channels = std::move(slices[k].channels);
    if (mean > 0) results[k].missing_fraction *= filled[k] / mean;
  }
  return results;
}

Restoration denoise(std::vector<Image> channels, const DenoiseOptions& options) {
  std::vector<Slice> slices(1);
  slices.front().channels = std::move(channels);
  return std::move(denoise_stack(std::move(slices), options).front());
}

}  // namespace elastica
