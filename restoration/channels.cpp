#include "restoration/channels.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>

#include "imaging/finite.hpp"

namespace elastica {
namespace {

constexpr double root_6 = 2.449489742783178;
constexpr double root_18 = 4.242640687119285;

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

double share_missing(const Mask& missing) {
  const auto known = static_cast<double>(std::ranges::count(missing.values(), 0));
  return 1 - known / static_cast<double>(missing.size());
}

ValueRange value_range(std::span<const Image> channels, const Mask& missing) {
  ValueRange range{.low = INFINITY, .high = -INFINITY};
  for (const Image& channel : channels) {
    for (std::size_t i = 0; i < channel.size(); ++i) {
      if (!missing.empty() && missing[i]) continue;
      range.low = std::min(range.low, channel[i]);
      range.high = std::max(range.high, channel[i]);
    }
  }
  return range;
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
    const double difference = channels[1][i] * root_6;
    const double sum = channels[2][i] * root_18;
    const double green = channels[0][i] - sum / 3;
    channels[0][i] = green + (sum + difference) / 2;
    channels[1][i] = green;
    channels[2][i] = green + (sum - difference) / 2;
  }
}

}  // namespace elastica
