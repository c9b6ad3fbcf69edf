#pragma once

#include <algorithm>
#include <cstddef>

#include "problems/compute/aligned_buffer.hpp"

namespace elastica {

/// Rows of floats, each aligned and with room for a vector on either side.
class PaddedPlane {
 public:
  static constexpr int margin = 16;

  /// An odd number of cache lines, so that rows do not compete for cache sets.
  static std::size_t pitch_for(int cols) { return ((cols / margin + 3) | 1) * std::size_t{margin}; }

  /// Makes the columns outside equal to the nearest one inside.
  static void repeat_edges(float* row, int cols) {
    row[-1] = row[0];
    std::fill_n(row + cols, margin + 1, row[cols - 1]);
  }

  PaddedPlane() = default;
  PaddedPlane(int rows, int cols) : pitch_(pitch_for(cols)), values_(pitch_ * rows) {}

  float* row(int r) const { return values_.data() + r * pitch_ + margin; }

 private:
  std::size_t pitch_ = 0;
  AlignedBuffer<float> values_;
};

}  // namespace elastica
