#pragma once

#include <span>
#include <vector>

#include "restoration/channels.hpp"
#include "restoration/noise/patches.hpp"

namespace elastica {

/// Finds the places that hold no noise: padding, paper, burnt-out skies and drawn ramps.
class CleanParts {
 public:
  CleanParts(std::span<const Slice> slices, ValueRange range);

  /// Roughly, of all pixels.
  double share_not_blank() const { return share_not_blank_; }

  /// Sets `has_clean_part` and `blank_value`, from the patch's pixels in each channel.
  void look_in(std::span<const Image> parts, Patch& patch) const;

  /// Sets `has_padding`, once all patches are known.
  void mark_padding(std::vector<std::vector<Patch>>& channels) const;

 private:
  ValueRange range_;
  double rounding_ = 0;  ///< What it can add to a difference.
  double share_not_blank_ = 1;
};

}  // namespace elastica
