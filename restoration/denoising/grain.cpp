#include "restoration/denoising/grain.hpp"

#include <algorithm>
#include <utility>

#include "restoration/channel_solver.hpp"
#include "restoration/channels.hpp"
#include "restoration/defaults.hpp"
#include "restoration/progress.hpp"
#include "restoration/smoothing.hpp"

namespace elastica {
namespace {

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

void minimise_models(std::vector<Image>& channels, std::span<const Model> models,
                     const RestoreOptions& options) {
  to_opponent(channels);
  ChannelSolver solver(options, channels.size() * channels[0].size(), gaussian_stop);
  for (std::size_t k = 0; k < channels.size(); ++k)
    channels[k] = solver.minimiser(std::move(channels[k]), models[k]);
  from_opponent(channels);
}

/// Returns the share of the change that was kept.
double smooth(std::vector<Image>& channels, const NoiseModel& noise, const Clipping& clipping,
              std::span<const Model> models, const RestoreOptions& options) {
  std::vector<double> means(channels.size());
  if (noise.photons) std::ranges::transform(channels, means.begin(), mean_of);
  to_opponent(channels);
  const double kept = smooth_and_finish(channels, noise, models, options);
  from_opponent(channels);
  for (std::size_t k = 0; k < channels.size(); ++k) {
    if (noise.photons) {
      keep_light(channels[k], clipping.range().low, means[k]);
    } else if (kept == 1) {
      clipping.remove_bias(channels[k], noise);
    }
  }
  return kept;
}

}  // namespace

Restoration remove_grain(std::span<Slice> slices, const NoiseModel& noise, const Clipping& clipping,
                         const RestoreOptions& options) {
  constexpr double worth_a_word = 0.7;  // If less of the change is kept, the user is told.
  const std::vector<Model> models = models_for(noise, options);
  bool doubtful = noise.doubtful;
  RestoreOptions for_slice = options;
  for (std::size_t k = 0; k < slices.size(); ++k) {
    std::vector<Image>& channels = slices[k].channels;
    if (std::ranges::none_of(models, is_regularised) || std::ranges::none_of(channels, varies))
      continue;
    for_slice.progress = part_of(options.progress, k, slices.size());
    if (gives_model(options)) {
      minimise_models(channels, models, for_slice);
    } else if (smooth(channels, noise, clipping, models, for_slice) < worth_a_word) {
      doubtful = true;
    }
  }
  return {.channels = {},
          .model = models.front(),
          .noise = noise.photons ? Noise::poisson : Noise::gaussian,
          .sigma = noise.deviation(),
          .correlated = noise.correlated,
          .doubtful = doubtful};
}

}  // namespace elastica
