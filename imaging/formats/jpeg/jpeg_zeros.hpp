#pragma once

#include <span>

#include "imaging/formats/jpeg/jpeg_segments.hpp"

// A JPEG has no checksum and zeros are valid codes, so libjpeg may decode the hole left by a failed
// copy without a warning. But gradients and patterns code to zeros too.

namespace elastica {

/// In order of severity.
enum class JpegZeros {
  ordinary,
  suspect,  ///< They are damage if the scan does not end where its bytes do.
  hole
};

JpegZeros judge_jpeg_zeros(std::span<const JpegSegment> segments);

}  // namespace elastica
