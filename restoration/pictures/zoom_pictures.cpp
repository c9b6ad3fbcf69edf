#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <elastica/block_means.hpp>
#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "imaging/metadata/zoomed.hpp"
#include "imaging/resize.hpp"
#include "restoration/channels.hpp"
#include "restoration/pictures/layers.hpp"
#include "restoration/pictures/slice_groups.hpp"

namespace elastica {
namespace {

void check_zoomed_size(std::span<const Picture> stack, int factor) {
  double samples = 0;
  for (const Picture& picture : stack) {
    const Shape large = BlockMeans(factor, picture.channels.front().shape()).image_shape();
    const std::size_t planes =
        picture.channels.size() + picture.bands.size() + (picture.alpha.empty() ? 0 : 1);
    samples += static_cast<double>(planes * large.size());
  }
  if (samples <= max_samples) return;
  throw InputError(
      fmt::format("zoomed by {} it would have {:.0f} million samples, past the limit of {} "
                  "million; split the stack, or give a smaller factor",
                  factor, samples / 1e6, max_samples / 1'000'000));
}

/// What was hidden stays hidden, as its colour means nothing. A mask of two values stays one.
Image zoomed_alpha(const Image& alpha, int factor) {
  Image blocks = repeated(alpha, factor);
  const double opaque = std::ranges::max(alpha.values());
  if (std::ranges::all_of(alpha.values(), [&](double x) { return x == 0 || x == opaque; }))
    return blocks;
  const Image smooth = upscale(alpha, factor);
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    if (blocks[i] > 0) blocks[i] = std::clamp(smooth[i], 0.0, opaque);
  }
  return blocks;
}

}  // namespace

StackRestoration zoom_pictures(std::span<Picture> stack, int factor,
                               const RestoreOptions& options) {
  check_options(options);
  layers_of(stack);  // Checks the shapes.
  check_zoomed_size(stack, factor);
  const auto zoom_slices = [&](std::vector<Slice> slices, const Progress& progress) {
    std::vector<Restoration> results;
    RestoreOptions for_slice = options;
    for (Slice& slice : slices) {
      for_slice.progress = part_of(progress, results.size(), slices.size());
      results.push_back(zoom(std::move(slice.channels), factor, for_slice));
    }
    return results;
  };
  StackRestoration result = restore_in_groups(stack, options, zoom_slices, factor);
  for (Picture& picture : stack) {
    if (!picture.alpha.empty()) picture.alpha = zoomed_alpha(picture.alpha, factor);
    note_zoomed(picture, factor);
  }
  return result;
}

}  // namespace elastica
