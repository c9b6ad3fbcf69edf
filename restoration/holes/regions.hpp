#pragma once

#include <algorithm>

#include <elastica/image.hpp>

#include "imaging/resize.hpp"

namespace elastica {

struct Region {
  int top = 0;
  int left = 0;
  int rows = 0;
  int cols = 0;

  int bottom() const { return top + rows; }
  int right() const { return left + cols; }
  std::size_t area() const { return static_cast<std::size_t>(rows) * cols; }

  /// With `margin` more on each side, as far as a grid of the shape `limit` allows.
  Region widened(int margin, Shape limit) const {
    const int r = std::max(top - margin, 0);
    const int c = std::max(left - margin, 0);
    return {r, c, std::min(bottom() + margin, limit.rows) - r,
            std::min(right() + margin, limit.cols) - c};
  }

  /// Grows to hold the pixel.
  void include(int r, int c) {
    if (rows == 0) *this = {r, c, 1, 1};
    const int first_row = std::min(top, r);
    const int first_col = std::min(left, c);
    *this = {first_row, first_col, std::max(bottom(), r + 1) - first_row,
             std::max(right(), c + 1) - first_col};
  }
};

template <class T>
Grid<T> crop(const Grid<T>& grid, const Region& region) {
  return crop(grid, region.top, region.left, region.rows, region.cols);
}

}  // namespace elastica
