#pragma once

#include <span>

#include "restoration/noise/patches.hpp"

namespace elastica {

/// What the flattest of some patches hold: the noise, and whatever texture is left in them.
struct Floor {
  Bands energies{};
  double brightness = 0;
  std::size_t patches = 0;  ///< How many it was chosen from.
  /// The high frequencies of the next flattest patches, over these. Noise alone gives 1.
  double unevenness = 1;
  double lumpiness = 0;  ///< See `Patch`.
  double spikiness = 0;

  double high() const { return mean_over_bands(energies, first_high_band); }
  /// Whether it is white noise, under some texture at the lower frequencies.
  bool is_white() const;
  /// From 0 for noise, which is even and whose spectrum levels off towards low frequencies, to 1
  /// for texture, which is lumpy and whose spectrum goes on rising.
  double texture() const;
  /// Whether it leaves no doubt: it is even, within and between the patches, and not steep.
  bool is_plainly_noise() const;
  /// The same, but its strength may vary from place to place.
  bool is_likely_noise() const;
  /// Whether it is as steep as texture, but too even for most.
  bool may_be_blurred_noise() const;
};

/// `shape` is about that of the result, and weighs the bands in telling how flat a patch is.
Floor floor_of(std::span<const Patch> patches, const Bands& shape);

/// Finds the shape too.
Floor floor_of(std::span<const Patch> patches);

}  // namespace elastica
