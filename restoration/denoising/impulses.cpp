#include "restoration/denoising/impulses.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "restoration/channel_solver.hpp"
#include "restoration/channels.hpp"
#include "restoration/defaults.hpp"
#include "restoration/holes/holes.hpp"
#include "restoration/noise/outliers.hpp"
#include "restoration/noise/salt_and_pepper.hpp"
#include "restoration/noise/two_levels.hpp"

namespace elastica {
namespace {

std::size_t samples_in(std::span<const Slice> slices) {
  std::size_t samples = 0;
  for (const Slice& slice : slices) samples += slice.channels.size() * slice.channels[0].size();
  return samples;
}

Restoration minimise_l1(std::span<Slice> slices, const Model& chosen, double fraction,
                        const RestoreOptions& options) {
  const Model model = with_overrides(chosen, options);
  ChannelSolver solver(options, samples_in(slices), outlier_stop);
  for (Slice& slice : slices) {
    for (Image& channel : slice.channels) {
      if (is_regularised(model)) channel = solver.minimiser(std::move(channel), model);
    }
  }
  return {.channels = {}, .model = model, .noise = Noise::impulse, .missing_fraction = fraction};
}

/// What was found in each channel of a slice.
struct Found {
  template <class Find>
  Found(const Slice& slice, const Find& find) {
    for (const Image& channel : slice.channels) {
      const Mask& mask = masks.emplace_back(find(channel, slice.ignored));
      if (!mask.empty()) share += share_missing(mask) / static_cast<double>(slice.channels.size());
    }
  }

  std::vector<Mask> masks;
  double share = 0;
};

/// Returns the model.
Model fill(Slice& slice, std::vector<Mask> masks, const RestoreOptions& options) {
  ValueRange known{.low = INFINITY, .high = -INFINITY};
  for (std::size_t k = 0; k < masks.size(); ++k) {
    const Image& channel = slice.channels[k];
    if (masks[k].empty()) masks[k] = Mask(channel.rows(), channel.cols());
    const ValueRange range = value_range({&channel, 1}, masks[k]);
    known = {std::min(known.low, range.low), std::max(known.high, range.high)};
  }
  const Model any = with_overrides(hole_model(1), options);
  if (!is_regularised(any)) return any;
  Restoration filled = fill_holes(std::move(slice.channels), masks, known, options);
  slice.channels = std::move(filled.channels);
  return filled.model;
}

/// Replaces the samples that the L1 model moves far, and returns their share. It does nothing if
/// they are far more than the share of outliers that was `found`: the model also erases thin lines.
std::optional<double> replace_by_l1(Slice& slice, const Model& model, double found,
                                    const RestoreOptions& options) {
  constexpr double far = 0.05;         // Of the contrast.
  constexpr double very_far = 0.3;     // As ink is from paper.
  constexpr double most_excess = 1.4;  // Medians miss some outliers.
  const double contrast = contrast_of({&slice, 1});
  const std::size_t samples = samples_in({&slice, 1});
  ChannelSolver solver(options, samples, outlier_stop);
  std::vector<Image> results;
  double moved = 0;
  double moved_very_far = 0;
  for (const Image& channel : slice.channels) {
    Image& result = results.emplace_back(solver.minimiser(channel, model));
    for (std::size_t i = 0; i < channel.size(); ++i) {
      const double distance = std::abs(result[i] - channel[i]);
      if (distance <= far * contrast) result[i] = channel[i];
      moved += distance > far * contrast ? 1 : 0;
      moved_very_far += distance > very_far * contrast ? 1 : 0;
    }
  }
  if (moved_very_far > most_excess * found * static_cast<double>(samples)) return std::nullopt;
  slice.channels = std::move(results);
  return moved / static_cast<double>(samples);
}

}  // namespace

Restoration remove_flips(std::span<Slice> slices, const RestoreOptions& options) {
  constexpr double most_excess = 2;  // Of the changes over the flips. Then half would be wrong.
  const ValueRange range = value_range(slices);
  const double rate = flip_rate(slices);
  const Model chosen = flip_model(rate, range.width());
  if (gives_model(options)) return minimise_l1(slices, chosen, rate, options);

  const Model model = with_overrides(chosen, options);
  ChannelSolver solver(options, samples_in(slices), outlier_stop);
  for (Slice& slice : slices) {
    for (Image& channel : slice.channels) {
      if (!is_regularised(model)) continue;
      const Image smoothed = solver.minimiser(channel, model);
      Mask flips(channel.rows(), channel.cols());
      for (std::size_t i = 0; i < flips.size(); ++i)
        flips[i] = std::abs(smoothed[i] - channel[i]) > range.width() / 2;
      // The model erases print that is one pixel thick.
      if (share_missing(flips) > most_excess * options.strength * rate)
        flips = scattered_at_ends(channel, range, rate, rate);
      for (std::size_t i = 0; i < flips.size(); ++i) {
        if (flips[i]) channel[i] = channel[i] == range.low ? range.high : range.low;
      }
    }
  }
  return {.channels = {}, .model = model, .noise = Noise::impulse, .missing_fraction = rate};
}

Restoration remove_impulses(std::span<Slice> slices, bool asked_for, std::span<double> filled,
                            const RestoreOptions& options) {
  // Outliers this common hide each other, and show once the first are filled.
  constexpr double common = 0.01;
  constexpr int most_rounds = 3;
  constexpr double dense = 0.04;  // From here on the L1 model finds them better than medians do.
  const ValueRange range = value_range(slices);
  const auto count = static_cast<double>(slices.size());
  Restoration choices{.channels = {}, .noise = Noise::impulse};
  if (range.width() == 0) return choices;
  double outliers_left = 0;
  for (std::size_t k = 0; k < slices.size(); ++k) {
    const auto reporting = [&](double found) {
      RestoreOptions part = options;
      if (!options.progress) return part;
      part.progress = [&, weight = std::min(found / common, 0.9)](double share) {
        return options.progress(weight * (static_cast<double>(k) + share) / count);
      };
      return part;
    };
    const auto fill_found = [&](Found found) {
      if (found.share == 0) return;
      choices.model = fill(slices[k], std::move(found.masks), reporting(found.share));
      choices.missing_fraction += found.share / count;
      filled[k] += found.share;
    };
    Found ends(slices[k], [&](const Image& plane, const Mask& ignored) {
      return find_salt_and_pepper(plane, ignored, range);
    });
    const bool only_ends = ends.share > 0 && (gives_model(options) || options.strength == 0);
    fill_found(std::move(ends));
    if (only_ends) continue;
    for (int round = 0; round < most_rounds; ++round) {
      Found outliers(slices[k], find_outliers);
      const double share = outliers.share;
      if (gives_model(options)) {
        outliers_left += share / count;
        break;
      }
      if (share > dense && options.strength > 0) {
        const Model model = with_overrides(outlier_model(share, range.width()), options);
        const RestoreOptions for_l1 = reporting(share);
        if (const auto replaced = replace_by_l1(slices[k], model, share, for_l1)) {
          choices.model = model;
          choices.missing_fraction += *replaced / count;
          filled[k] += *replaced;
          break;
        }
      }
      fill_found(std::move(outliers));
      if (share < common || options.strength == 0) break;
    }
  }
  if (gives_model(options) && choices.missing_fraction == 0 &&
      (asked_for || outliers_left > common))
    return minimise_l1(slices, outlier_model(outliers_left, range.width()), outliers_left, options);
  return choices;
}

}  // namespace elastica
