// Half-quadratic splitting: a step towards the data, and then `denoise`'s model and texture step,
// in rounds. Each round takes the noise as weaker than the last, and holds closer to its result.
#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <utility>

#include <elastica/blur.hpp>
#include <elastica/restore.hpp>

#include "imaging/resize.hpp"
#include "restoration/channel_solver.hpp"
#include "restoration/channels.hpp"
#include "restoration/deblurring/blurred_noise.hpp"
#include "restoration/deblurring/data_step.hpp"
#include "restoration/defaults.hpp"
#include "restoration/progress.hpp"
#include "restoration/smoothing.hpp"
#include "restoration/tiles.hpp"

namespace elastica {
namespace {

/// Of the contrast. No kernel is known so well that cleaner data could be trusted further.
constexpr double least_noise = 0.003;

/// Where the data lies in the scene.
Shape corner_of_data(const Image& kernel) {
  return {(kernel.rows() - 1) / 2, (kernel.cols() - 1) / 2};
}

/// The grid in a frame as wide as the kernel, which repeats its edge.
template <class T>
Grid<T> framed(const Grid<T>& grid, const Image& kernel) {
  const Shape corner = corner_of_data(kernel);
  Grid<T> scene(grid.rows() + kernel.rows() - 1, grid.cols() + kernel.cols() - 1);
  for (int r = 0; r < scene.rows(); ++r) {
    const T* row = grid.row(std::clamp(r - corner.rows, 0, grid.rows() - 1));
    for (int c = 0; c < scene.cols(); ++c)
      scene(r, c) = row[std::clamp(c - corner.cols, 0, grid.cols() - 1)];
  }
  return scene;
}

/// One slice, in opponent channels, and what is known of it.
struct BlurredSlice {
  const Slice& slice;
  const Image& kernel;
  std::vector<double> sigmas;  ///< Of each channel's noise.
  double contrast;             ///< Of one channel.
};

Model minimise_model(const BlurredSlice& given, std::vector<Image>& scenes,
                     const RestoreOptions& options) {
  const Image& data = given.slice.channels[0];
  const Shape corner = corner_of_data(given.kernel);
  Mask missing(scenes[0].rows(), scenes[0].cols(), 1);
  for (int r = 0; r < data.rows(); ++r) {
    for (int c = 0; c < data.cols(); ++c) {
      missing(corner.rows + r, corner.cols + c) =
          given.slice.ignored.empty() ? 0 : given.slice.ignored(r, c);
    }
  }
  const Model model = with_overrides(blur_model(given.sigmas.front(), given.contrast), options);
  const auto blur = std::make_shared<const Blur>(given.kernel, missing.shape());
  ChannelSolver solver(options, scenes.size() * missing.size(), blur_stop);
  for (Image& scene : scenes) scene = solver.minimiser(scene, model, missing, blur, scene);
  return model;
}

/// Returns the last round's model. The constants were fitted for PSNR on the tuning pictures.
Model split(const BlurredSlice& given, std::vector<Image>& scenes, const RestoreOptions& options) {
  constexpr int rounds = 4;
  constexpr double trust = 0.22;  // In the prior: ρ = trust (σ/level)².
  const std::vector<Image>& data = given.slice.channels;
  DataStep data_step(given.kernel, data[0].shape(), given.slice.ignored, threads_of(options));
  std::vector<Model> models(scenes.size());
  RestoreOptions for_round = options;
  for (int round = 0; round < rounds; ++round) {
    NoiseModel prior{std::vector<ChannelNoise>(scenes.size())};
    for (std::size_t k = 0; k < scenes.size(); ++k) {
      if (!varies(data[k])) continue;
      const double sigma = given.sigmas[k];
      const double first_level = 0.09 * given.contrast + 4 * sigma;
      const double last_level = 0.015 * given.contrast + 0.9 * sigma;
      const double level = first_level * std::pow(last_level / first_level, round / (rounds - 1.0));
      const double rho = trust * std::pow(sigma / level, 2);
      // The less the prior holds, the more the edges and holes make this differ from a periodic
      // solve.
      data_step.apply(scenes[k], data[k], rho, 2 + static_cast<int>(0.1 / std::sqrt(rho)));
      prior.channels[k].spectrum.fill(level * level);
      prior.channels[k].detail = level;
    }
    for (std::size_t k = 0; k < scenes.size(); ++k) {
      models[k] = with_overrides(pilot_model(prior.channels[k], prior.role_of(k)), options);
    }
    for_round.progress = part_of(options.progress, round, rounds);
    smooth_and_finish(scenes, prior, models, for_round);
  }
  return models.front();
}

Restoration deblur_slice(Slice slice, const Image& kernel, const NoiseModel& noise, double contrast,
                         const RestoreOptions& options) {
  std::vector<Image>& channels = slice.channels;
  if (contrast == 0) return {.channels = std::move(channels), .noise = Noise::gaussian};
  // The data step works in float, so it gets values near 0..1.
  const double low = value_range(channels, slice.ignored).low;
  const double unit = gives_model(options) ? 1 : contrast;
  for (Image& channel : channels) {
    for (double& value : channel.values()) value = (value - low) / unit;
  }
  to_opponent(channels);
  std::vector<Image> scenes;
  scenes.reserve(channels.size());
  for (const Image& channel : channels) scenes.push_back(framed(channel, kernel));

  // Red, green and blue share the contrast among them, unless they are one grey.
  const bool colour = channels.size() == 3 && (varies(channels[1]) || varies(channels[2]));
  BlurredSlice given{slice, kernel, {}, contrast / unit / (colour ? std::numbers::sqrt3 : 1)};
  for (const ChannelNoise& channel : noise.channels) {
    given.sigmas.push_back(
        std::max(std::sqrt(channel.variance()) / unit, least_noise * given.contrast));
  }
  Model model =
      gives_model(options) ? minimise_model(given, scenes, options) : split(given, scenes, options);
  model = {.a = model.a * unit, .b = model.b * unit, .epsilon = model.epsilon * unit * unit};

  const Shape corner = corner_of_data(kernel);
  for (std::size_t k = 0; k < channels.size(); ++k) {
    channels[k] = crop(std::exchange(scenes[k], {}), corner.rows, corner.cols, channels[k].rows(),
                       channels[k].cols());
  }
  from_opponent(channels);
  for (Image& channel : channels) {
    for (double& value : channel.values()) value = low + unit * value;
  }
  return {.channels = std::move(channels),
          .model = model,
          .noise = Noise::gaussian,
          .sigma = noise.deviation()};
}

}  // namespace

std::vector<Restoration> deblur_stack(std::vector<Slice> slices, const Image& kernel,
                                      const DeblurOptions& options) {
  check_options(options);
  check_slices(slices);
  if (slices.empty()) return {};
  Image weights;
  for (const Slice& slice : slices) weights = normalised_kernel(kernel, slice.channels[0].shape());
  const NoiseModel noise = noise_of_blurred(slices, options.sigma);
  const double contrast = contrast_of(slices);

  std::vector<Restoration> results;
  RestoreOptions for_slice = static_cast<const RestoreOptions&>(options);
  for (Slice& slice : slices) {
    for_slice.progress = part_of(options.progress, results.size(), slices.size());
    results.push_back(deblur_slice(std::move(slice), weights, noise, contrast, for_slice));
  }
  return results;
}

Restoration deblur(std::vector<Image> channels, const Image& kernel, const DeblurOptions& options) {
  std::vector<Slice> slices(1);
  slices.front().channels = std::move(channels);
  return std::move(deblur_stack(std::move(slices), kernel, options).front());
}

}  // namespace elastica
