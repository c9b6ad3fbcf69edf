// Denoising is a chain of steps. Each deals with one trait of the picture, if it has that trait,
// and hands on to the next. So traits combine: a mosaic can have hot pixels and photon noise.
#include <algorithm>
#include <cmath>
#include <utility>

#include <elastica/restore.hpp>

#include "restoration/channel_solver.hpp"
#include "restoration/channels.hpp"
#include "restoration/denoising/grain.hpp"
#include "restoration/denoising/impulses.hpp"
#include "restoration/denoising/parts.hpp"
#include "restoration/noise/estimate.hpp"
#include "restoration/noise/evidence.hpp"
#include "restoration/noise/few_photons.hpp"
#include "restoration/noise/layout.hpp"
#include "restoration/noise/speckle.hpp"
#include "restoration/noise/two_levels.hpp"

namespace elastica {
namespace {

bool may_be(Noise kind, const DenoiseOptions& options) {
  return !options.sigma && options.noise.value_or(kind) == kind;
}

/// The least reduction at which the noise is plain, as that of an enlarged picture is.
std::optional<int> scale_of_noise(std::span<const Slice> slices) {
  constexpr std::size_t fewest_patches = 300;  // With fewer, texture can pass for noise.
  // Of the contrast. Gravel, reduced enough, is noise too, but then no picture stands out from it.
  constexpr double most_noise = 0.11;
  for (const int factor : {2, 3, 4, 6, 8}) {
    const std::vector<Slice> small = block_means_of(slices.subspan(slices.size() / 2, 1), factor);
    const Floor floor = evidence_floor(small);
    if (floor.patches < fewest_patches) break;
    if (!floor.is_plainly_noise()) continue;
    if (std::sqrt(mean_over_bands(floor.energies)) > most_noise * contrast_of(small)) break;
    return factor;
  }
  return std::nullopt;
}

/// Noise below `negligible` times the contrast is left.
Restoration grain_step(std::span<Slice> slices, const DenoiseOptions& options, double negligible) {
  const Clipping clipping(slices, value_range(slices));
  const NoiseModel noise = estimate_noise(slices, clipping, options,
                                          gives_model(options) ? Doubt::ignored : Doubt::weighed);
  if (noise.blurred && !options.sigma && !gives_model(options)) {
    if (const auto factor = scale_of_noise(slices)) {
      return in_block_means(slices, *factor, options, [](auto small, const DenoiseOptions& how) {
        const Clipping of_means(small, value_range(small));
        return remove_grain(small, estimate_noise(small, of_means, how), of_means, how);
      });
    }
  }
  if (negligible > 0 && (noise.doubtful || std::min(noise.deviation(), noise.most_change) <
                                               negligible * contrast_of(slices)))
    return {};
  return remove_grain(slices, noise, clipping, options);
}

Restoration channel_step(std::span<Slice> slices, const DenoiseOptions& options,
                         double negligible) {
  const auto next = [&](std::span<Slice> part, const DenoiseOptions& how) {
    return grain_step(part, how, negligible);
  };
  const bool mixed = slices.front().channels.size() == 3;
  if (mixed && !gives_model(options) && !channels_are_alike(slices))
    return by_channels(slices, options, next);
  return next(slices, options);
}

Restoration impulse_step(std::span<Slice> slices, const DenoiseOptions& options) {
  if (!may_be(Noise::impulse, options)) return channel_step(slices, options, 0);
  double done = 0;
  DenoiseOptions how = options;
  if (options.progress) {
    how.progress = [&](double share) { return options.progress(done = std::max(done, share)); };
  }
  const bool asked_for = options.noise == Noise::impulse;
  Restoration impulses = remove_impulses(slices, asked_for, how);
  const double share = impulses.missing_fraction;
  if (asked_for || (share > 0 && gives_model(options))) return impulses;

  // Beside the errors of filling, a photograph's own faint grain does not matter.
  constexpr double fewest = 1e-3;
  constexpr double error_of_a_fill = 0.03;  // Of the contrast.
  constexpr double faint = 0.004;           // One level in 8 bits.
  const double negligible = share < fewest ? 0 : faint + error_of_a_fill * std::sqrt(share);
  if (options.progress)
    how.progress = [&](double part) { return options.progress(done + (1 - done) * part); };
  Restoration grain = channel_step(slices, how, negligible);
  if (!grain.noise) return impulses;
  constexpr double most_beside_grain = 0.05;  // With more, they are the main damage.
  if (share > most_beside_grain) grain.noise = Noise::impulse;
  grain.missing_fraction = share;
  return grain;
}

/// How the variance goes with the brightness, where that must be known before outliers are.
Restoration variance_step(std::span<Slice> slices, const DenoiseOptions& options) {
  if (may_be(Noise::poisson, options)) {
    const ValueRange range = value_range(slices);
    if (const auto noise = recognise_few_photons(slices, range))
      return remove_grain(slices, *noise, Clipping(range), options);
  }
  if (may_be(Noise::speckle, options) && (options.noise || !gives_model(options))) {
    if (const auto offset = speckle_offset(slices, options.noise.has_value())) {
      DenoiseOptions any_kind = options;
      any_kind.noise.reset();
      Restoration choices = in_logarithms(slices, *offset, any_kind, impulse_step);
      choices.noise = Noise::speckle;
      return choices;
    }
  }
  return impulse_step(slices, options);
}

Restoration layout_step(std::span<Slice> slices, const DenoiseOptions& options) {
  if (may_be(Noise::impulse, options) && has_two_levels(slices, value_range(slices)))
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
  DenoiseOptions watched = options;
  if (options.progress)
    watched.progress = [&](double share) { return options.progress(done = share); };
  const Restoration choices = layout_step(slices, watched);
  if (options.progress && done < 1 && !options.progress(1)) throw Cancelled();

  std::vector<Restoration> results(slices.size(), choices);
  for (std::size_t k = 0; k < slices.size(); ++k)
    results[k].channels = std::move(slices[k].channels);
  return results;
}

Restoration denoise(std::vector<Image> channels, const DenoiseOptions& options) {
  std::vector<Slice> slices(1);
  slices.front().channels = std::move(channels);
  return std::move(denoise_stack(std::move(slices), options).front());
}

}  // namespace elastica
