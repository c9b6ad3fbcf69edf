#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "problems/compute/parallel.hpp"

namespace elastica {

/// An image stored front by front, where a front is the pixels with equal row + lag·col. The
/// pixels of a front are independent and contiguous, and so is each of their neighbours, at an
/// offset that is the same everywhere. A vector may be loaded at any pixel and up to two rows and
/// columns outside; lanes that are not in the image then hold other, finite values.
template <class T>
class SkewedPlane {
 public:
  SkewedPlane(int rows, int cols, int lag)
      : rows_(rows),
        cols_(cols),
        // Odd, so that neighbouring fronts do not compete for cache sets.
        row_step_(std::min(cols, (rows + lag - 1) / lag) | 1),
        col_step_(lag * row_step_ + 1),
        margin_(2 * (row_step_ + col_step_) + widest_vector),
        values_(offset(rows - 1, cols - 1) + 1 + 2 * margin_) {}

  std::ptrdiff_t offset(int row, int col) const { return row * row_step_ + col * col_step_; }
  T* origin() { return values_.data() + margin_; }
  const T* origin() const { return values_.data() + margin_; }

  /// Calls visit(row, col, offset) for every pixel, in tiles that suit both layouts' caches.
  template <class Visit>
  void for_each_pixel(int threads, const Visit& visit) const {
    constexpr int tile_cols = 16;
    for_each_band(rows_, 128, threads, [&](int top, int bottom) {
      for (int left = 0; left < cols_; left += tile_cols) {
        const int right = std::min(cols_, left + tile_cols);
        for (int row = top; row < bottom; ++row) {
          std::ptrdiff_t at = offset(row, left);
          for (int col = left; col < right; ++col, at += col_step_) visit(row, col, at);
        }
      }
    });
  }

 private:
  static constexpr int widest_vector = 64;

  int rows_;
  int cols_;
  std::ptrdiff_t row_step_;
  std::ptrdiff_t col_step_;
  std::ptrdiff_t margin_;
  std::vector<T> values_;
};

}  // namespace elastica
