#include "restoration/denoising/parts.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "imaging/resize.hpp"
#include "restoration/channels.hpp"
#include "restoration/noise/mosaic.hpp"
#include "restoration/noise/scale.hpp"
#include "restoration/progress.hpp"

namespace elastica {
namespace {

/// Runs `next` on `count` parts in turn, and sums up what it chose.
template <class Take, class Put>
Restoration by_parts(std::span<Slice> slices, std::size_t count, const StepOptions& options,
                     const DenoisingStep& next, const Take& take, const Put& put) {
  Restoration first;
  double variance = 0;
  double missing = 0;
  StepOptions for_part = options;
  for (std::size_t k = 0; k < count; ++k) {
    std::vector<Slice> parts;
    for (Slice& slice : slices) parts.push_back(take(slice, k));
    for_part.progress = part_of(options.progress, k, count);
    Restoration choices = next(parts, for_part);
    for (std::size_t i = 0; i < slices.size(); ++i)
      put(std::move(parts[i].channels[0]), slices[i], k);
    variance += choices.sigma * choices.sigma / static_cast<double>(count);
    missing += choices.missing_fraction / static_cast<double>(count);
    if (k == 0) first = std::move(choices);
  }
  first.sigma = std::sqrt(variance);
  first.missing_fraction = missing;
  return first;
}

template <class T>
Grid<T> every_other(const Grid<T>& grid, int top, int left) {
  if (grid.empty()) return {};
  Grid<T> part((grid.rows() + 1 - top) / 2, (grid.cols() + 1 - left) / 2);
  for (int r = 0; r < part.rows(); ++r) {
    for (int c = 0; c < part.cols(); ++c) part(r, c) = grid(2 * r + top, 2 * c + left);
  }
  return part;
}

/// The samples' mean over that of the smoothed values, which is a geometric mean and so too low.
/// Both are given as logarithms.
double shortfall_of(const std::vector<double>& samples, const Image& smoothed, std::size_t step) {
  constexpr double most_ratio = 12;  // Speckle of one look goes further in 6 of a million samples.
  double given = 0;
  double found = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double light = std::exp(smoothed[i * step]);
    given += std::min(std::exp(samples[i]), most_ratio * light);
    found += light;
  }
  return given / found;
}

}  // namespace

Restoration by_mosaic_colours(std::span<Slice> slices, const StepOptions& options,
                              const DenoisingStep& next) {
  const auto take = [](const Slice& slice, std::size_t k) {
    const int top = static_cast<int>(k / 2);
    const int left = static_cast<int>(k % 2);
    return Slice{{every_other(slice.channels[0], top, left)},
                 every_other(slice.ignored, top, left)};
  };
  const auto put = [](const Image& part, Slice& slice, std::size_t k) {
    for (int r = 0; r < part.rows(); ++r) {
      double* row = slice.channels[0].row(2 * r + static_cast<int>(k / 2)) + k % 2;
      for (int c = 0; c < part.cols(); ++c, row += 2) *row = part(r, c);
    }
  };
  StepOptions raw = options;
  raw.is_raw = true;
  if (!options.sigma) raw.most_deviation = noise_in_greens(slices);
  return by_parts(slices, 4, raw, next, take, put);
}

Restoration by_channels(std::span<Slice> slices, const StepOptions& options,
                        const DenoisingStep& next) {
  const auto take = [](Slice& slice, std::size_t k) {
    Slice part{std::vector<Image>(1), slice.ignored};
    part.channels[0] = std::move(slice.channels[k]);
    return part;
  };
  const auto put = [](Image part, Slice& slice, std::size_t k) {
    slice.channels[k] = std::move(part);
  };
  return by_parts(slices, slices.front().channels.size(), options, next, take, put);
}

Restoration in_logarithms(std::span<Slice> slices, double offset, const StepOptions& options,
                          const DenoisingStep& next) {
  const auto step_in = [](const Image& channel) {
    constexpr std::size_t wanted_samples = 100'000;
    return channel.size() / wanted_samples | 1;
  };
  std::vector<std::vector<double>> samples;
  for (Slice& slice : slices) {
    for (Image& channel : slice.channels) {
      for (double& value : channel.values()) value = std::log(std::max(value, 0.0) + offset);
      std::vector<double>& some = samples.emplace_back();
      for (std::size_t i = 0; i < channel.size(); i += step_in(channel)) some.push_back(channel[i]);
    }
  }
  Restoration choices = next(slices, options);
  auto some = samples.begin();
  for (Slice& slice : slices) {
    for (Image& channel : slice.channels) {
      const double factor = shortfall_of(*some++, channel, step_in(channel));
      for (double& value : channel.values())
        value = std::max(factor * std::exp(value) - offset, 0.0);
    }
  }
  return choices;
}

Restoration in_block_means(std::span<Slice> slices, int factor, const StepOptions& options,
                           const DenoisingStep& next) {
  std::vector<Slice> before = block_means_of(slices, factor);
  std::vector<Slice> after = before;
  Restoration choices = next(after, options);
  for (std::size_t i = 0; i < slices.size(); ++i) {
    for (std::size_t k = 0; k < slices[i].channels.size(); ++k) {
      Image& small = after[i].channels[k];
      for (std::size_t j = 0; j < small.size(); ++j) small[j] -= before[i].channels[k][j];
      const Image change = upscale(small, factor);
      Image& channel = slices[i].channels[k];
      for (int r = 0; r < channel.rows(); ++r) {
        for (int c = 0; c < channel.cols(); ++c) channel(r, c) += change(r, c);
      }
    }
  }
  return choices;
}

}  // namespace elastica
