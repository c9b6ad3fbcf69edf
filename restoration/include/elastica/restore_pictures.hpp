#pragma once

#include <span>

#include <elastica/picture.hpp>
#include <elastica/restore.hpp>

// Restoration of what `read_stack` gives: slices, alpha, further bands, and samples with no data.
// Samples with no data, and colour under full transparency, have no effect on any other. The
// pictures are changed in place, and after an exception they are of no use.

namespace elastica {

struct StackRestoration {
  /// For the colours of the first slice, with the missing fraction of all. It has no channels.
  Restoration choices;
  double kept_fraction = 0;  ///< Of the samples: transparent or with no data, and left unchanged.
};

/// Slices of one depth and kind share a noise estimate. Each further band has its own.
StackRestoration denoise_pictures(std::span<Picture> stack, const DenoiseOptions& options = {});

/// The noise is shared as in `denoise_pictures`. Alpha stays as it is.
StackRestoration deblur_pictures(std::span<Picture> stack, const Image& kernel,
                                 const DeblurOptions& options = {});

/// Alpha and the places with no data grow with the picture, and the resolution and geo tags follow.
StackRestoration zoom_pictures(std::span<Picture> stack, int factor,
                               const RestoreOptions& options = {});

/// Takes one mask for all slices, or one for each. Alpha stays as it is.
StackRestoration inpaint_pictures(std::span<Picture> stack, std::span<const Mask> masks,
                                  const RestoreOptions& options = {});

/// Whether the pixel with this index is fully transparent.
inline bool is_hidden(const Picture& picture, std::size_t pixel) {
  return !picture.alpha.empty() && picture.alpha[pixel] <= 0;
}

/// Whether any pixel is less than opaque or holds no data.
bool has_gaps(const Picture& picture);

/// Fills what is transparent or holds no data, and makes the pictures opaque. A pixel that is over
/// half transparent is laid over the filling; any other keeps its colour.
StackRestoration fill_gaps(std::span<Picture> stack, const RestoreOptions& options = {});

}  // namespace elastica
