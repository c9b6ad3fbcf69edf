#include "restoration/holes.hpp"

#include <algorithm>

#include "restoration/channel_solver.hpp"
#include "restoration/defaults.hpp"

namespace elastica {
namespace {

const Mask& mask_of(std::span<const Mask> masks, std::size_t channel) {
  return masks[masks.size() == 1 ? 0 : channel];
}

Mask union_of(std::span<const Mask> masks) {
  Mask any = masks.front();
  for (const Mask& mask : masks) {
    for (std::size_t i = 0; i < any.size(); ++i) any[i] |= mask[i];
  }
  return any;
}

void fill_apart(std::vector<Image>& channels, std::span<const Mask> masks, const Model& model,
                ChannelSolver& solver) {
  for (std::size_t k = 0; k < channels.size(); ++k) {
    const Mask& missing = mask_of(masks, k);
    const Image filled = solver.minimiser(channels[k], model, missing);
    for (std::size_t i = 0; i < filled.size(); ++i) {
      if (missing[i]) channels[k][i] = filled[i];
    }
  }
}

/// Each channel less the brightness, filled in from the pixels that have all three channels.
std::vector<Image> fill_tints(std::vector<Image> channels, const Mask& incomplete,
                              const Model& model, ChannelSolver& solver) {
  to_opponent(channels);
  channels[0] = {};  // Its memory is needed.
  for (const int k : {1, 2}) {
    channels[k] = solver.minimiser(std::move(channels[k]), model, incomplete);
  }
  channels[0] = Image(incomplete.rows(), incomplete.cols());
  from_opponent(channels);
  return channels;
}

// Tints are smooth and so are filled well. Given them, any one channel tells the brightness.
void fill_in_colour(std::vector<Image>& channels, std::span<const Mask> masks,
                    const Mask& incomplete, const Model& model, ChannelSolver& solver) {
  const std::vector<Image> tints = fill_tints(channels, incomplete, model, solver);
  Image brightness(incomplete.rows(), incomplete.cols());
  Mask unknown(incomplete.rows(), incomplete.cols());
  for (std::size_t i = 0; i < brightness.size(); ++i) {
    int count = 0;
    for (std::size_t k = 0; k < 3; ++k) {
      if (mask_of(masks, k)[i]) continue;
      brightness[i] += (channels[k][i] - tints[k][i] - brightness[i]) / ++count;
    }
    unknown[i] = count == 0;
  }
  brightness = solver.minimiser(std::move(brightness), model, unknown);
  for (std::size_t k = 0; k < 3; ++k) {
    for (std::size_t i = 0; i < brightness.size(); ++i) {
      if (mask_of(masks, k)[i]) channels[k][i] = brightness[i] + tints[k][i];
    }
  }
}

}  // namespace

Restoration fill_holes(std::vector<Image> channels, std::span<const Mask> masks, ValueRange range,
                       const RestoreOptions& options) {
  double missing = 0;
  for (const Mask& mask : masks) missing += share_missing(mask) / static_cast<double>(masks.size());
  const Model model = with_overrides(hole_model(range.width()), options);
  if (missing == 0) return {.channels = std::move(channels), .model = model};

  std::vector<ValueRange> known(channels.size());
  for (std::size_t k = 0; k < channels.size(); ++k) {
    known[k] = value_range(std::span(&channels[k], 1), mask_of(masks, k));
  }
  ChannelSolver solver(options, channels.size(), hole_tolerance);
  const Mask incomplete = union_of(masks);
  const double complete = 1 - share_missing(incomplete);
  if (channels.size() == 3 && complete > (1 - missing) / 20) {
    fill_in_colour(channels, masks, incomplete, model, solver);
  } else {
    fill_apart(channels, masks, model, solver);
  }
  // Curvature can make a fill overshoot.
  for (std::size_t k = 0; k < channels.size(); ++k) {
    for (double& value : channels[k].values()) {
      value = std::clamp(value, known[k].low, known[k].high);
    }
  }
  return {.channels = std::move(channels), .model = model, .missing_fraction = missing};
}

}  // namespace elastica
