#pragma once

#include <algorithm>
#include <cstddef>

#include <elastica/image.hpp>

#include "problems/compute/aligned_buffer.hpp"

namespace elastica::planes {

inline constexpr int band_rows = 16;
inline constexpr int band_cols = 64;

/// An image in a frame of zeros: a row above, a row below, and a whole vector between rows. So
/// kernels load neighbours without tests. They keep the frame zero.
class Plane {
 public:
  static constexpr int margin = 8;

  Plane(int rows, int cols)
      : rows_(rows),
        cols_(cols),
        stride_(static_cast<std::size_t>(cols + 2 * margin - 1) / margin * margin),
        values_(stride_ * (rows + 2)) {}

  explicit Plane(const Image& image) : Plane(image.rows(), image.cols()) {
    for (int r = 0; r < rows_; ++r) std::copy_n(image.row(r), cols_, row(r));
  }

  void copy_to(Image& image) const {
    for (int r = 0; r < rows_; ++r) std::copy_n(row(r), cols_, image.row(r));
  }

  int rows() const { return rows_; }
  int cols() const { return cols_; }
  std::size_t stride() const { return stride_; }
  double* row(int r) { return values_.data() + stride_ * (r + 1); }
  const double* row(int r) const { return values_.data() + stride_ * (r + 1); }

 private:
  int rows_;
  int cols_;
  std::size_t stride_;
  AlignedBuffer<double> values_;
};

}  // namespace elastica::planes
