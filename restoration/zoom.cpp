#include <algorithm>
#include <memory>
#include <utility>

#include <elastica/block_means.hpp>
#include <elastica/restore.hpp>

#include "imaging/resize.hpp"
#include "restoration/channel_solver.hpp"
#include "restoration/channels.hpp"
#include "restoration/defaults.hpp"
#include "restoration/tiles.hpp"

namespace elastica {
namespace {

/// Adds what the blocks' means lack: as smooth corrections first, and then the rest exactly.
void match_means(Image& large, const Image& small, const BlockMeans& means, int smooth_rounds) {
  Image lack = small;
  for (int round = 0; round <= smooth_rounds; ++round) {
    means.apply(large.data(), lack.data(), 1);
    for (std::size_t i = 0; i < lack.size(); ++i) lack[i] = small[i] - lack[i];
    const Image correction =
        round < smooth_rounds ? upscale(lack, means.factor()) : means.first_guess(lack);
    for (std::size_t i = 0; i < large.size(); ++i) large[i] += correction[i];
  }
}

Image zoom_channel(const Image& small, int factor, const Model& model, ChannelSolver& solver,
                   bool exact_means) {
  const auto means = std::make_shared<const BlockMeans>(factor, small.shape());
  Image large = upscale(small, factor);
  match_means(large, small, *means, 2);
  if (!is_regularised(model)) return large;
  large = solver.minimiser(small, model, {}, means, std::move(large));
  if (exact_means) match_means(large, small, *means, 1);
  return large;
}

std::vector<Image> zoom_by_tiles(const std::vector<Image>& channels, int factor, const Model& model,
                                 const RestoreOptions& options) {
  constexpr int margin = 4;         // Samples; one has next to no effect further off.
  constexpr int tile_pixels = 320;  // A side of the zoomed tile, whose planes then fit the cache.
  const Tiling tiling{margin, std::max(tile_pixels / factor, 4 * margin), 1};
  std::vector<Image> large;
  large.reserve(channels.size());
  for (const Image& channel : channels)
    large.emplace_back(factor * channel.rows(), factor * channel.cols());
  for_each_tile(
      channels[0].shape(), tiling, options, [&](const Tile& tile, const RestoreOptions& how) {
        ChannelSolver solver(how, channels.size() * tile.area() * factor * factor, zoom_stop);
        for (std::size_t k = 0; k < channels.size(); ++k) {
          const Image part = zoom_channel(tile.cut_from(channels[k]), factor, model, solver, true);
          for (int r = 0; r < factor * (tile.down.end - tile.down.begin); ++r) {
            std::copy_n(&part(factor * margin + r, factor * margin),
                        factor * (tile.across.end - tile.across.begin),
                        &large[k](factor * tile.down.begin + r, factor * tile.across.begin));
          }
        }
      });
  return large;
}

}  // namespace

Restoration zoom(std::vector<Image> channels, int factor, const RestoreOptions& options) {
  check_options(options);
  check_channels(channels);
  const Shape large = BlockMeans(factor, channels[0].shape()).image_shape();
  Slice slice{std::move(channels)};
  const double contrast = contrast_of({&slice, 1});
  channels = std::move(slice.channels);
  const Model model = with_overrides(zoom_model(factor, contrast > 0 ? contrast : 1), options);
  if (factor > 1 || gives_model(options)) {
    to_opponent(channels);
    if (gives_model(options)) {
      ChannelSolver solver(options, channels.size() * large.size(), zoom_stop);
      for (Image& channel : channels) channel = zoom_channel(channel, factor, model, solver, false);
    } else {
      channels = zoom_by_tiles(channels, factor, model, options);
    }
    from_opponent(channels);
  }
  return {.channels = std::move(channels), .model = model, .zoom_factor = factor};
}

}  // namespace elastica
