#pragma once

#include <array>
#include <span>
#include <vector>

#include <elastica/restore.hpp>

namespace elastica {

/// Throws InputError unless the channels and the mask, if any, have one shape and the values
/// outside the mask are finite.
void check_channels(const std::vector<Image>& channels, const Mask* missing = nullptr);

/// The same for each slice. They must have equally many channels.
void check_slices(std::span<const Slice> slices);

double share_missing(const Mask& missing);
double mean_of(const Image& image);
bool varies(const Image& image);

/// The pixels that are not ignored.
double pixels_that_count(std::span<const Slice> slices);

struct ValueRange {
  double low = 0;
  double high = 0;

  double width() const { return high - low; }
  bool ends_at(double value) const { return value == low || value == high; }
};

/// Of the values outside the mask.
ValueRange value_range(std::span<const Image> channels, const Mask& missing = {});
/// Of the pixels that are not ignored; empty at 0 if there are none.
ValueRange value_range(std::span<const Slice> slices);

/// The spread of the values that are not ignored, less the few most extreme, such as hot pixels.
double contrast_of(std::span<const Slice> slices);

/// The least difference between two adjacent values in a sample: the step that they were rounded
/// to. It is 0 if none differ.
double step_of(std::span<const Slice> slices);

/// Turns red, green and blue into their mean and two colour differences, and leaves any other
/// number of channels alone. Most of a photograph's detail then lies in the first channel.
/// The three axes are orthogonal and equally long, so white noise stays white.
void to_opponent(std::vector<Image>& channels);
void from_opponent(std::vector<Image>& channels);

/// Red, green and blue less their mean, from the two colour differences.
std::array<double, 3> tints(double red_blue, double magenta_green);

}  // namespace elastica
