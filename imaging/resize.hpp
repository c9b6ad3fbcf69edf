#pragma once

#include <algorithm>

#include <elastica/image.hpp>

namespace elastica {

/// The rectangle must lie inside the grid.
template <class T>
Grid<T> crop(const Grid<T>& grid, int top, int left, int rows, int cols) {
  Grid<T> part(rows, cols);
  for (int r = 0; r < rows; ++r) std::copy_n(grid.row(top + r) + left, cols, part.row(r));
  return part;
}

/// The middle rows × cols, or as much of it as there is.
template <class T>
Grid<T> centre_crop(const Grid<T>& grid, int rows, int cols) {
  rows = std::min(rows, grid.rows());
  cols = std::min(cols, grid.cols());
  return crop(grid, (grid.rows() - rows) / 2, (grid.cols() - cols) / 2, rows, cols);
}

/// Each new pixel is the mean of the area that it covers; the ratio need not be whole.
Image downscale(const Image& image, int rows, int cols);

/// Cubic interpolation, with Keys's weights, to `factor` times as many rows and columns.
Image upscale(const Image& image, int factor);

}  // namespace elastica
