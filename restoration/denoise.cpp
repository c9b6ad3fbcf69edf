#include <algorithm>
#include <cmath>
#include <utility>

#include <elastica/error.hpp>
#include <elastica/restore.hpp>

#include "restoration/channel_solver.hpp"
#include "restoration/channels.hpp"
#include "restoration/defaults.hpp"
#include "restoration/holes/holes.hpp"
#include "restoration/noise/clipping.hpp"
#include "restoration/noise/estimate.hpp"
#include "restoration/noise/impulses.hpp"
#include "restoration/noise/speckle.hpp"
#include "restoration/progress.hpp"
#include "restoration/smoothing.hpp"

namespace elastica {
namespace {

/// Removes the noise that was found in a stack from one of its slices.
using SliceDenoiser = std::function<Restoration(std::vector<Image>, const RestoreOptions&)>;

std::vector<Model> models_for(const NoiseModel& noise, const RestoreOptions& options) {
  std::vector<Model> models;
  for (const ChannelNoise& channel : noise.channels) {
    const double sigma = channel.white_equivalent();
    models.push_back(gives_model(options) ? gaussian_model(sigma, channel.detail)
                                          : pilot_model(channel, noise.role_of(models.size())));
  }
  // Given weights are those of the first channel; the others keep their ratio to it.
  const Model first = models.front();
  const Model wanted = with_overrides(first, options);
  for (Model& model : models) {
    if (!is_regularised(first) || !is_regularised(model)) {
      model = with_overrides(model, options);
      continue;
    }
    const double ratio = model.a / first.a;
    model = {.a = wanted.a * ratio,
             .b = wanted.b * ratio,
             .epsilon = wanted.epsilon * (model.epsilon / first.epsilon)};
  }
  return models;
}

/// Lifts what has rung below `darkest`, and takes the light for that from the rest.
void keep_light(Image& channel, double darkest, double mean) {
  for (double& value : channel.values()) value = std::max(value, darkest);
  const double light = mean_of(channel) - darkest;
  if (light <= 0) return;
  const double scale = (mean - darkest) / light;
  for (double& value : channel.values()) value = darkest + scale * (value - darkest);
}

/// For noise in every sample: Gaussian, a camera's, or that of photons.
Restoration remove_grain(std::vector<Image> channels, const NoiseModel& noise,
                         const Clipping& clipping, const RestoreOptions& options) {
  const std::vector<Model> models = models_for(noise, options);
  const auto varies = [](const Image& channel) {
    return std::ranges::adjacent_find(channel.values(), std::not_equal_to()) !=
           channel.values().end();
  };
  if (std::ranges::any_of(models, is_regularised) && std::ranges::any_of(channels, varies)) {
    std::vector<double> means(channels.size());
    if (noise.photons) std::ranges::transform(channels, means.begin(), mean_of);
    to_opponent(channels);
    if (gives_model(options)) {
      ChannelSolver solver(options, channels.size() * channels[0].size(), gaussian_stop);
      for (std::size_t k = 0; k < channels.size(); ++k) {
        channels[k] = solver.minimiser(std::move(channels[k]), models[k]);
      }
    } else {
      smooth_and_finish(channels, noise, models, options);
    }
    from_opponent(channels);
    for (std::size_t k = 0; k < channels.size() && !gives_model(options); ++k) {
      if (noise.photons) {
        keep_light(channels[k], clipping.range().low, means[k]);
      } else {
        clipping.remove_bias(channels[k], noise);
      }
    }
  }
  return {.channels = std::move(channels),
          .model = models.front(),
          .noise = noise.photons ? Noise::poisson : Noise::gaussian,
          .sigma = noise.deviation(),
          .correlated = noise.correlated,
          .doubtful = noise.doubtful};
}

// Salt and pepper can be recognised, and says nothing of the picture: it is a set of holes.
Restoration remove_salt_and_pepper(std::vector<Image> channels, ValueRange range,
                                   const RestoreOptions& options) {
  std::vector<Mask> masks;
  if (is_regularised(with_overrides(hole_model(range.width()), options))) {
    for (const Image& channel : channels) masks.push_back(salt_and_pepper(channel, range));
  } else {
    masks.emplace_back(channels[0].rows(), channels[0].cols());
  }
  Restoration result = fill_holes(std::move(channels), masks, range, options);
  result.noise = Noise::impulse;
  return result;
}

// Impulses that could be any pixel are left to a model that discounts outliers.
Restoration remove_outliers(std::vector<Image> channels, const Model& chosen, double fraction,
                            const RestoreOptions& options) {
  const Model model = with_overrides(chosen, options);
  ChannelSolver solver(options, channels.size() * channels[0].size(), outlier_stop);
  for (Image& channel : channels) {
    if (is_regularised(model)) channel = solver.minimiser(std::move(channel), model);
  }
  return {std::move(channels), model, Noise::impulse, 0, fraction};
}

Restoration remove_speckle(std::vector<Image> channels, ValueRange range, double rate,
                           const RestoreOptions& options) {
  Restoration result =
      remove_outliers(std::move(channels), speckle_model(rate, range.width()), rate, options);
  if (gives_model(options)) return result;
  for (Image& channel : result.channels) {
    for (double& value : channel.values()) {
      value = value - range.low < range.high - value ? range.low : range.high;
    }
  }
  return result;
}

SliceDenoiser denoiser_for(std::span<const Slice> slices, const DenoiseOptions& options) {
  const ValueRange range = value_range(slices);
  const auto may_be = [&](Noise kind) {
    return !options.sigma && options.noise.value_or(kind) == kind;
  };
  const auto for_grain = [](NoiseModel noise, const Clipping& clipping) {
    return [noise = std::move(noise), clipping](std::vector<Image> channels, const auto& how) {
      return remove_grain(std::move(channels), noise, clipping, how);
    };
  };

  if (may_be(Noise::impulse) && has_two_levels(slices, range)) {
    return [range, rate = speckle_rate(slices)](std::vector<Image> channels, const auto& how) {
      return remove_speckle(std::move(channels), range, rate, how);
    };
  }
  if (may_be(Noise::poisson)) {
    if (auto noise = recognise_few_photons(slices, range))
      return for_grain(*noise, Clipping(range));
  }
  const ImpulseEvidence impulses =
      may_be(Noise::impulse) ? look_for_impulses(slices, range) : ImpulseEvidence();
  if (impulses.salt_and_pepper) {
    return [range](std::vector<Image> channels, const auto& how) {
      return remove_salt_and_pepper(std::move(channels), range, how);
    };
  }
  if (options.noise != Noise::impulse) {
    const Clipping clipping(slices, range);
    NoiseModel noise = estimate_noise(slices, clipping, options);
    // Texture everywhere has a few outliers of its own.
    const bool texture = noise.doubtful && impulses.outlier_fraction < 0.03;
    if (noise.photons || texture || !impulses.found()) return for_grain(std::move(noise), clipping);
  }
  return [range, share = impulses.outlier_fraction](std::vector<Image> channels, const auto& how) {
    return remove_outliers(std::move(channels), outlier_model(share, range.width()), share, how);
  };
}

}  // namespace

std::vector<Restoration> denoise_stack(std::vector<Slice> slices, const DenoiseOptions& options) {
  check_options(options);
  check_slices(slices);
  if (slices.empty()) return {};
  const SliceDenoiser denoiser = denoiser_for(slices, options);

  std::vector<Restoration> results;
  RestoreOptions for_slice = static_cast<const RestoreOptions&>(options);
  for (Slice& slice : slices) {
    for_slice.progress = part_of(options.progress, results.size(), slices.size());
    results.push_back(denoiser(std::move(slice.channels), for_slice));
  }
  return results;
}

Restoration denoise(std::vector<Image> channels, const DenoiseOptions& options) {
  std::vector<Slice> slices(1);
  slices.front().channels = std::move(channels);
  return std::move(denoise_stack(std::move(slices), options).front());
}

}  // namespace elastica
