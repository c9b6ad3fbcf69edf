#include "restoration/channels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "imaging/finite.hpp"

namespace elastica {
namespace {

constexpr double root_6 = 2.449489742783178;
constexpr double root_18 = 4.242640687119285;

ValueRange widened(ValueRange range, std::span<const double> values) {
  const double* samples = values.data();
  const std::size_t size = values.size();
  double low = range.low;
  double high = range.high;
#pragma omp simd reduction(min : low) reduction(max : high) simdlen(8)
  for (std::size_t i = 0; i < size; ++i) {
    low = samples[i] < low ? samples[i] : low;
    high = samples[i] > high ? samples[i] : high;
  }
  return {low, high};
}

}  // namespace

void check_channels(const std::vector<Image>& channels, const Mask* missing) {
  if (channels.empty()) throw InputError("the picture has no channels");
  const Image& first = channels.front();
  check_size(first.rows(), first.cols());
  if (missing && !missing->same_shape(first)) {
    throw InputError(
        fmt::format("the picture is {}x{} but the mask is {}x{} (width x height); they must agree",
                    first.cols(), first.rows(), missing->cols(), missing->rows()));
  }
  for (const Image& channel : channels) {
    if (!channel.same_shape(first)) throw InputError("the picture's channels differ in size");
    check_finite(channel, "the picture", missing ? *missing : Mask());
  }
}

void check_slices(std::span<const Slice> slices) {
  for (const Slice& slice : slices) {
    check_channels(slice.channels);
    if (slice.channels.size() != slices.front().channels.size()) {
      throw InputError("the slices differ in their number of channels");
    }
    if (!slice.ignored.empty() && !slice.ignored.same_shape(slice.channels.front())) {
      throw InputError("a slice and its mask of ignored pixels differ in size");
    }
  }
}

double share_missing(const Mask& missing) {
  const auto known = static_cast<double>(std::ranges::count(missing.values(), 0));
  return 1 - known / static_cast<double>(missing.size());
}

double mean_of(const Image& image) {
  return std::reduce(image.values().begin(), image.values().end()) /
         static_cast<double>(image.size());
}

bool varies(const Image& image) {
  return std::ranges::adjacent_find(image.values(), std::not_equal_to()) != image.values().end();
}

double pixels_that_count(std::span<const Slice> slices) {
  double pixels = 0;
  for (const Slice& slice : slices) {
    const auto ignored = slice.ignored.size() - std::ranges::count(slice.ignored.values(), 0);
    pixels += static_cast<double>(slice.channels[0].size() - ignored);
  }
  return pixels;
}

ValueRange value_range(std::span<const Image> channels, const Mask& missing) {
  ValueRange range{.low = INFINITY, .high = -INFINITY};
  for (const Image& channel : channels) {
    if (missing.empty()) {
      range = widened(range, channel.values());
      continue;
    }
    for (std::size_t i = 0; i < channel.size(); ++i) {
      if (missing[i]) continue;
      range.low = std::min(range.low, channel[i]);
      range.high = std::max(range.high, channel[i]);
    }
  }
  return range;
}

ValueRange value_range(std::span<const Slice> slices) {
  ValueRange all{.low = INFINITY, .high = -INFINITY};
  for (const Slice& slice : slices) {
    const ValueRange range = value_range(slice.channels, slice.ignored);
    all = {std::min(all.low, range.low), std::max(all.high, range.high)};
  }
  return all.low <= all.high ? all : ValueRange();
}

double contrast_of(std::span<const Slice> slices) {
  constexpr double most_samples = 50'000;
  constexpr std::size_t one_in = 500;  // As many are left out at each end.
  const std::size_t step = static_cast<std::size_t>(pixels_that_count(slices) / most_samples) | 1;
  std::vector<double> samples;
  for (const Slice& slice : slices) {
    for (const Image& channel : slice.channels) {
      for (std::size_t i = 0; i < channel.size(); i += step) {
        if (slice.ignored.empty() || !slice.ignored[i]) samples.push_back(channel[i]);
      }
    }
  }
  std::ranges::sort(samples);
  const std::size_t extreme = samples.size() / one_in;
  const double spread =
      samples.empty() ? 0 : samples[samples.size() - 1 - extreme] - samples[extreme];
  // In a field of stars, the few extreme values are the picture.
  return spread > 0 ? spread : value_range(slices).width();
}

double step_of(std::span<const Slice> slices) {
  constexpr double wanted_samples = 20'000;
  const std::size_t stride =
      static_cast<std::size_t>(pixels_that_count(slices) / wanted_samples) | 1;
  double least = INFINITY;
  for (const Slice& slice : slices) {
    const Image& plane = slice.channels[slice.channels.size() / 2];
    for (std::size_t i = 0; i + 1 < plane.size(); i += stride) {
      if (!slice.ignored.empty() && (slice.ignored[i] || slice.ignored[i + 1])) continue;
      if (plane[i] != plane[i + 1]) least = std::min(least, std::abs(plane[i] - plane[i + 1]));
    }
  }
  return std::isinf(least) ? 0 : least;
}

// Written in differences, so that grey gives its own value and two exact zeros.
void to_opponent(std::vector<Image>& channels) {
  if (channels.size() != 3) return;
  for (std::size_t i = 0; i < channels[0].size(); ++i) {
    const double green = channels[1][i];
    const double red_excess = channels[0][i] - green;
    const double blue_excess = channels[2][i] - green;
    channels[0][i] = green + (red_excess + blue_excess) / 3;
    channels[1][i] = (red_excess - blue_excess) / root_6;
    channels[2][i] = (red_excess + blue_excess) / root_18;
  }
}

void from_opponent(std::vector<Image>& channels) {
  if (channels.size() != 3) return;
  for (std::size_t i = 0; i < channels[0].size(); ++i) {
    const double brightness = channels[0][i];
    const auto tint = tints(channels[1][i], channels[2][i]);
    for (std::size_t k = 0; k < 3; ++k) channels[k][i] = brightness + tint[k];
  }
}

std::array<double, 3> tints(double red_blue, double magenta_green) {
  const double half_difference = red_blue * (root_6 / 2);
  const double excess = magenta_green * (root_18 / 6);
  return {excess + half_difference, -2 * excess, excess - half_difference};
}

}  // namespace elastica
