#pragma once

#include <span>

#include <elastica/restore.hpp>

#include "restoration/channels.hpp"
#include "restoration/noise/noise_model.hpp"

namespace elastica {

/// Whether a picture's noise was cut off at black or white, as in any 8-bit file.
class Clipping {
 public:
  /// None.
  explicit Clipping(ValueRange range) : range_(range) {}
  Clipping(std::span<const Slice> slices, ValueRange range);

  ValueRange range() const { return range_; }

  /// Of some samples, those that are clipped.
  double share_in(std::span<const Image> channels) const;

  /// The share of Gaussian noise's variance that is left once this share of it is clipped.
  static double variance_left(double clipped);

  /// The mean of clipped noise is not zero, so smoothing leaves shadows too bright and highlights
  /// too dark. This maps each smoothed value back to the one that has it as its mean.
  void remove_bias(Image& smoothed, const NoiseModel& noise) const;

 private:
  ValueRange range_;
  bool at_low_ = false;
  bool at_high_ = false;
};

}  // namespace elastica
