#include "restoration/holes/holes.hpp"

#include <algorithm>
#include <array>

#include <elastica/error.hpp>

#include "restoration/channel_solver.hpp"
#include "restoration/defaults.hpp"
#include "restoration/holes/patch_threads.hpp"
#include "restoration/holes/patches.hpp"
#include "restoration/holes/smooth_fill.hpp"
#include "restoration/holes/wide_holes.hpp"
#include "restoration/progress.hpp"

namespace elastica {
namespace {

const Mask& mask_of(std::span<const Mask> masks, std::size_t channel) {
  return masks[masks.size() == 1 ? 0 : channel];
}

Mask union_of(std::span<const Mask> masks) {
  Mask any = masks.front();
  for (const Mask& mask : masks) {
    std::ranges::transform(any.values(), mask.values(), any.data(), std::bit_or<std::uint8_t>());
  }
  return any;
}

double mean_share_missing(std::span<const Mask> masks) {
  double sum = 0;
  for (const Mask& mask : masks) sum += share_missing(mask);
  return sum / static_cast<double>(masks.size());
}

Mask intersection_of(std::span<const Mask> masks) {
  Mask all = masks.front();
  for (const Mask& mask : masks) {
    std::ranges::transform(all.values(), mask.values(), all.data(),
                           [](std::uint8_t a, std::uint8_t b) { return std::min(a, b); });
  }
  return all;
}

std::vector<Mask> crop_each(std::span<const Mask> masks, const Region& region) {
  std::vector<Mask> parts;
  parts.reserve(masks.size());
  for (const Mask& mask : masks) parts.push_back(crop(mask, region));
  return parts;
}

/// With zeros in the holes, which are not read: another thread may be filling them.
Image known_values(const Image& channel, const Region& region, const Mask& missing) {
  static constexpr double zero = 0;
  Image part(region.rows, region.cols);
  for (int r = 0; r < region.rows; ++r) {
    const double* row = channel.row(region.top + r) + region.left;
    for (int c = 0; c < region.cols; ++c) {
      // A table, as a branch on scattered holes would often be mispredicted.
      const std::array sources{row + c, &zero};
      part(r, c) = *sources[missing(r, c) != 0];
    }
  }
  return part;
}

/// Estimates the channels within one region of a picture. The masks cover that region only.
class RegionFiller {
 public:
  RegionFiller(std::span<const Image> picture, std::span<const Mask> masks, const Region& region,
               const Model& model, ChannelSolver& solver)
      : picture_(picture), region_(region), masks_(masks), model_(model), solver_(solver) {}

  /// With `steering_range`, the scale of the values, the solver's result is steered.
  std::vector<Image> filled(std::optional<double> steering_range) && {
    for (std::size_t k = 0; k < picture_.size(); ++k) {
      known_.push_back(known_values(picture_[k], region_, mask_of(masks_, k)));
    }
    channels_ = known_;
    const Mask incomplete = union_of(masks_);
    const double complete = 1 - share_missing(incomplete);
    const bool in_colour =
        channels_.size() == 3 && complete > (1 - mean_share_missing(masks_)) / 20;
    if (in_colour && steering_range) {
      steer_in_colour(*steering_range);
    } else if (in_colour) {
      solve_in_colour(incomplete);
    } else {
      fill_apart(steering_range);
    }
    return std::move(channels_);
  }

 private:
  void solve_channel(std::size_t k, const Mask& missing) {
    channels_[k] = solver_.minimiser(std::move(channels_[k]), model_, missing);
  }

  void fill_apart(std::optional<double> range) {
    for (std::size_t k = 0; k < channels_.size(); ++k) solve_channel(k, mask_of(masks_, k));
    if (!range) return;
    const Directions lines = level_line_directions(channels_, *range);
    for (std::size_t k = 0; k < channels_.size(); ++k) {
      solver_.steer_holes(channels_[k], mask_of(masks_, k), lines, *range);
    }
  }

  // Colour differences are smooth, so the pixels with all three channels are enough to fill them.
  // Given them, any one channel tells the brightness.
  void solve_in_colour(const Mask& incomplete) {
    to_opponent(channels_);
    for (const int k : {1, 2}) solve_channel(k, incomplete);
    solve_channel(0, deduce_brightness(tints));
    from_opponent(channels_);
  }

  // The same with red less green and blue less green, which two known channels are enough to tell.
  // They are steered along the edges of the brightness, and then gain nothing from the model.
  void steer_in_colour(double range) {
    // So scaled, they count in the directions about as much as opponent colours would.
    static constexpr double scale = 0.4;
    const auto tints_of = [](double red, double blue) {
      const double green = (red + blue) * (-1 / (3 * scale));
      return std::array{green + red * (1 / scale), green, green + blue * (1 / scale)};
    };
    std::array<Mask, 3> missing;
    for (const int k : {1, 2}) {
      const int colour = k == 1 ? 0 : 2;
      std::ranges::transform(known_[colour].values(), known_[1].values(), channels_[k].data(),
                             [](double value, double green) { return scale * (value - green); });
      missing[k] = union_of(std::array{mask_of(masks_, colour), mask_of(masks_, 1)});
      channels_[k] = solver_.minimiser(std::move(channels_[k]), Model(), missing[k]);
    }
    missing[0] = deduce_brightness(tints_of);
    solve_channel(0, missing[0]);

    const Directions lines = level_line_directions(channels_, range);
    for (const int k : {1, 2}) solver_.steer_holes(channels_[k], missing[k], lines, range);
    deduce_brightness(tints_of);
    solver_.steer_holes(channels_[0], missing[0], lines, range);
    for (std::size_t i = 0; i < missing[0].size(); ++i) {
      const double brightness = channels_[0][i];
      const auto tint = tints_of(channels_[1][i], channels_[2][i]);
      for (std::size_t k = 0; k < 3; ++k) channels_[k][i] = brightness + tint[k];
    }
  }

  /// Sets the brightness wherever a channel is known, and returns the other pixels.
  template <class Tints>
  Mask deduce_brightness(const Tints& tints_of) {
    const std::array masks{mask_of(masks_, 0).data(), mask_of(masks_, 1).data(),
                           mask_of(masks_, 2).data()};
    const std::array known{known_[0].data(), known_[1].data(), known_[2].data()};
    const std::array planes{channels_[0].data(), channels_[1].data(), channels_[2].data()};
    for (std::size_t i = 0; i < region_.area(); ++i) {
      const auto tint = tints_of(planes[1][i], planes[2][i]);
      double sum = 0;
      int count = 0;
      for (std::size_t k = 0; k < 3; ++k) {
        const bool is_known = masks[k][i] == 0;
        sum += either(is_known, known[k][i] - tint[k], 0.0);
        count += static_cast<int>(is_known);
      }
      if (count > 0) planes[0][i] = sum / count;
    }
    return intersection_of(masks_);
  }

  std::span<const Image> picture_;
  Region region_;
  std::span<const Mask> masks_;
  const Model& model_;
  ChannelSolver& solver_;
  std::vector<Image> known_;
  std::vector<Image> channels_;
};

/// The window of a patch, with the holes of its core filled.
std::vector<Image> filled_window(std::span<const Image> picture, std::span<const Mask> all_masks,
                                 const HolePatch& patch, const Model& model,
                                 std::optional<double> steering_range,
                                 const RestoreOptions& options) {
  const std::vector<Mask> masks = crop_each(all_masks, patch.window);
  const std::size_t samples = picture.size() * patch.window.area();
  if (!steering_range) {
    ChannelSolver solver(options, samples, hole_stop);
    return RegionFiller(picture, masks, patch.window, model, solver).filled(std::nullopt);
  }
  RestoreOptions first_half = options;
  first_half.progress = part_of(options.progress, 0, 2);
  ChannelSolver solver(first_half, 2 * samples, hole_pilot_stop);
  std::vector<Image> parts =
      RegionFiller(picture, masks, patch.window, model, solver).filled(steering_range);

  const Region core{patch.core.top - patch.window.top, patch.core.left - patch.window.left,
                    patch.core.rows, patch.core.cols};
  complete_wide_holes(parts, intersection_of(masks), core, [&](double share) {
    if (options.progress && !options.progress((1 + share) / 2)) throw Cancelled();
  });
  return parts;
}

/// Limits the new values to `known`, since curvature can make a fill overshoot.
void paste_into_holes(const Image& part, const HolePatch& patch, const Mask& missing,
                      ValueRange known, Image& channel) {
  double unused = 0;
  for (int r = patch.core.top; r < patch.core.bottom(); ++r) {
    const double* row = part.row(r - patch.window.top);
    for (int c = patch.core.left; c < patch.core.right(); ++c) {
      const std::array targets{&unused, &channel(r, c)};
      *targets[missing(r, c) != 0] = std::clamp(row[c - patch.window.left], known.low, known.high);
    }
  }
}

}  // namespace

Restoration fill_holes(std::vector<Image> channels, std::span<const Mask> masks, ValueRange range,
                       const RestoreOptions& options) {
  const Model model = with_overrides(hole_model(range.width()), options);
  const bool steered = !gives_model(options) && is_regularised(model);
  const double missing_fraction = mean_share_missing(masks);
  // With the chosen weights a hole hardly feels pixels far from it; with others it may.
  std::vector<HolePatch> patches;
  if (steered) {
    patches = patches_round_holes(masks);
  } else if (missing_fraction > 0) {
    const Region whole{0, 0, channels[0].rows(), channels[0].cols()};
    patches.push_back({whole, whole});
  }

  std::vector<ValueRange> known(channels.size());
  for (std::size_t k = 0; k < channels.size(); ++k) {
    known[k] = value_range(std::span(&channels[k], 1), mask_of(masks, k));
  }
  for_each_patch(patches, options, [&](const HolePatch& patch, const RestoreOptions& how) {
    const std::vector<Image> parts = filled_window(
        channels, masks, patch, model, steered ? std::optional(range.width()) : std::nullopt, how);
    for (std::size_t k = 0; k < channels.size(); ++k) {
      paste_into_holes(parts[k], patch, mask_of(masks, k), known[k], channels[k]);
    }
  });
  return {.channels = std::move(channels), .model = model, .missing_fraction = missing_fraction};
}

}  // namespace elastica
