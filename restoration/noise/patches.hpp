#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include <elastica/restore.hpp>

#include "restoration/noise/clipping.hpp"
#include "restoration/noise/noise_model.hpp"

namespace elastica {

/// A patch with no greater share of clipped samples is taken as it is.
inline constexpr double slightly_clipped = 0.125;

/// Up to 2×2 blocks of 8×8 pixels in one channel.
struct Patch {
  std::size_t slice = 0;
  double brightness = 0;
  /// Mean squared cosine coefficients, on the black and on the white squares of a chessboard of
  /// frequencies. Their noise is independent, so choosing patches by one does not bias the other.
  std::array<Bands, 2> halves{};
  double first_block = 0;  ///< The same over the lower frequencies of one block.
  /// The covariance, from block to block, of the logarithms of the two halves' energies at low
  /// frequencies. It is 0 on average for noise, however correlated; texture comes in lumps.
  double lumpiness = 0;
  double spikiness = 0;  ///< The same at the highest, of which JPEG keeps a few strong ones.
  /// Half the squared difference of the two pixels whose neighbours are calmest. Its mean is the
  /// variance of the noise, and strokes of print do not raise it.
  std::optional<double> calm_square = std::nullopt;  ///< Only some patches have it.
  double ignored = 0;                                ///< The share of its pixels that are.
  double clipped = 0;                                ///< The same.
  /// Whether some 4×4 pixels hold no noise beyond rounding, and their value if they are all equal.
  bool has_clean_part = false;
  std::optional<double> blank_value = std::nullopt;
  bool has_padding = false;  ///< That value is black, white, or the picture's commonest such.

  Bands energies() const;
};

/// For each channel, a few thousand patches from all over the slices, which must have equally many
/// channels. Three are turned into opponent ones. Pictures of under 8 pixels have no patches.
std::vector<std::vector<Patch>> sample_patches(std::span<const Slice> slices);

/// The same from the parts that are not blank, with the energies that clipping took put back.
std::vector<std::vector<Patch>> sample_patches(std::span<const Slice> slices,
                                               const Clipping& clipping);

/// See `ChannelNoise::detail`.
double detail_in(std::span<const Patch> patches, const ChannelNoise& noise);

/// Scales the curve to a mean of 1 over the patches, and the spectrum to match.
void normalise(ChannelNoise& noise, std::span<const Patch> patches);

/// The mean of `of(patch)`, or 0 if there are none.
template <class Of>
double mean_over(std::span<const Patch> patches, const Of& of) {
  double sum = 0;
  for (const Patch& patch : patches) sum += of(patch);
  return patches.empty() ? 0 : sum / static_cast<double>(patches.size());
}

}  // namespace elastica
