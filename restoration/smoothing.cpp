#include "restoration/smoothing.hpp"

#include <algorithm>
#include <cmath>

#include "problems/compute/parallel.hpp"
#include "restoration/channel_solver.hpp"
#include "restoration/channels.hpp"
#include "restoration/defaults.hpp"
#include "restoration/finishing/texture.hpp"
#include "restoration/tiles.hpp"

namespace elastica {
namespace {

constexpr int tile_margin = 12;
constexpr Tiling texture_tiling{tile_margin, 448 - 2 * tile_margin, texture_grid};

void store_change(const Tile& tile, const Grid<float>& before, const Grid<float>& after,
                  Grid<float>& whole) {
  for (int r = tile.down.begin; r < tile.down.end; ++r) {
    const float* from = before.row(r - tile.down.begin + tile_margin) + tile_margin;
    const float* to = after.row(r - tile.down.begin + tile_margin) + tile_margin;
    float* change = whole.row(r) + tile.across.begin;
    for (int c = 0; c < tile.across.end - tile.across.begin; ++c) change[c] = to[c] - from[c];
  }
}

template <class To, class From, class Convert>
Grid<To> converted(const Grid<From>& grid, const Convert& convert) {
  Grid<To> result(grid.rows(), grid.cols());
  for (std::size_t i = 0; i < grid.size(); ++i) result[i] = static_cast<To>(convert(grid[i]));
  return result;
}

/// The model weighs all pixels alike, so it is given values whose noise is alike.
Image stabilised_minimiser(const Image& noisy, const ChannelNoise& noise, const Model& model,
                           ChannelSolver& solver) {
  if (noise.curve.is_level()) return solver.minimiser(noisy, model);
  const BrightnessCurve curve = noise.curve.softened(noise.variance());
  Image smoothed = solver.minimiser(
      converted<double>(noisy, [&](double value) { return curve.stabilised(value); }), model);
  for (double& value : smoothed.values()) value = curve.unstabilised(value);
  const double lost = mean_of(noisy) - mean_of(smoothed);
  for (double& value : smoothed.values()) value += lost;
  return smoothed;
}

class TiledSmoothing {
 public:
  TiledSmoothing(std::vector<Image>& channels, const NoiseModel& noise,
                 std::span<const Model> models, const RestoreOptions& options)
      : channels_(channels), noise_(noise), models_(models), options_(options) {
    for (const Image& channel : channels) changes_.emplace_back(channel.rows(), channel.cols());
  }

  double run() {
    for_each_tile(
        channels_[0].shape(), texture_tiling, options_,
        [this](const Tile& tile, const RestoreOptions& options) { restore_tile(tile, options); });
    const double kept = share_to_keep();
    run_tasks(channels_.size(), threads_of(options_), [&](std::size_t k) {
      const double unit = kept * unit_of(k);
      for (std::size_t i = 0; i < channels_[k].size(); ++i)
        channels_[k][i] += unit * changes_[k][i];
    });
    return kept;
  }

 private:
  double unit_of(std::size_t k) const { return std::sqrt(noise_.channels[k].variance()); }

  /// A change that is larger than the evidence of noise warrants is mostly the picture.
  double share_to_keep() const {
    if (std::isinf(noise_.most_change)) return 1;
    double variance = 0;
    for (std::size_t k = 0; k < changes_.size(); ++k) {
      double sum = 0;
      for (const float change : changes_[k].values()) sum += change * change;
      variance += noise_.channels[k].variance() * sum / static_cast<double>(changes_[k].size());
    }
    const double most = options_.strength * noise_.most_change;
    const double change = deviation_of_sum(variance, changes_.size());
    return change > most ? most / change : 1;
  }

  /// The noise in units of its deviation. Mirroring a thin picture repeats it, which adds to it.
  Bands spectrum_of(std::size_t k) const {
    const auto repeats = [](int size) { return 8.0 / std::min(size, 8); };
    const double scale = std::min(options_.strength * options_.strength, 1e12) *
                         repeats(channels_[k].rows()) * repeats(channels_[k].cols());
    Bands spectrum = noise_.channels[k].spectrum;
    for (double& band : spectrum) band = scale * (band / noise_.channels[k].variance());
    return spectrum;
  }

  void restore_tile(const Tile& tile, const RestoreOptions& options) {
    ChannelSolver solver(options, channels_.size() * tile.area(),
                         noise_.role_of(0) == Role::grey ? grey_pilot_stop : colour_pilot_stop);
    const bool curves_matter =
        !std::ranges::all_of(noise_.channels, &BrightnessCurve::is_level, &ChannelNoise::curve);
    Image brightness;
    Grid<float> guide;
    for (std::size_t k = 0; k < channels_.size(); ++k) {
      const bool is_colour = noise_.role_of(k) == Role::colour;
      const ChannelNoise& noise = noise_.channels[k];
      const Image noisy = tile.cut_from(channels_[k]);
      const Image smoothed = is_colour ? solver.minimiser(noisy, models_[k])
                                       : stabilised_minimiser(noisy, noise, models_[k], solver);
      if (!is_colour && curves_matter) brightness = smoothed;
      if (noise.variance() == 0) continue;

      const auto in_units = [mean = mean_of(noisy), scale = 1 / unit_of(k)](double value) {
        return (value - mean) * scale;
      };
      const Grid<float> before = converted<float>(noisy, in_units);
      const Grid<float> factors = noise.curve.is_level()
                                      ? Grid<float>(noisy.rows(), noisy.cols(), 1)
                                      : converted<float>(brightness, noise.curve);
      Grid<float> after = recover_texture({.noisy = before,
                                           .smoothed = converted<float>(smoothed, in_units),
                                           .factors = factors,
                                           .brightness = guide,
                                           .spectrum = spectrum_of(k),
                                           .role = noise_.role_of(k),
                                           .blankness = noise.blankness()});
      store_change(tile, before, after, changes_[k]);
      if (noise_.role_of(k) == Role::brightness) guide = std::move(after);
    }
  }

  std::vector<Image>& channels_;
  const NoiseModel& noise_;
  std::span<const Model> models_;
  const RestoreOptions& options_;
  /// In units of each channel's noise. Tiles read each other's pixels, so none is changed early.
  std::vector<Grid<float>> changes_;
};

}  // namespace

double smooth_and_finish(std::vector<Image>& channels, const NoiseModel& noise,
                         std::span<const Model> models, const RestoreOptions& options) {
  return TiledSmoothing(channels, noise, models, options).run();
}

}  // namespace elastica
