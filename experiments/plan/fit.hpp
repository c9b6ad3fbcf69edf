#pragma once

#include <elastica/image_io.hpp>

#include "experiments/config/grammar.hpp"

namespace elastica::experiments {

// With a `factor`, the grid has that many pixels for each one of `size`. It is then cut or scaled
// just as the coarse grid would be, so the two still match.

/// The middle of the grid, mirrored outwards where the grid is too small.
template <class T>
Grid<T> middle_of(const Grid<T>& grid, Size size, int factor = 1) {
  const auto source = [factor](int index, int wanted, int available) {
    const int period = 2 * available;
    const int first = (available - wanted) / (2 * factor) * factor;
    const int place = ((index + first) % period + period) % period;
    return place < available ? place : period - 1 - place;
  };
  check_size(std::int64_t{factor} * size.rows, std::int64_t{factor} * size.cols);
  size = {factor * size.rows, factor * size.cols};
  Grid<T> middle(size.rows, size.cols);
  for (int r = 0; r < size.rows; ++r) {
    const T* row = grid.row(source(r, size.rows, grid.rows()));
    for (int c = 0; c < size.cols; ++c) middle(r, c) = row[source(c, size.cols, grid.cols())];
  }
  return middle;
}

/// The least scaling, equal along both axes, that is at least `size`. Throws InputError if that
/// is too large.
Image scale_to_cover(const Image& image, Size size, int factor = 1);

/// 1 where data is missing, and 0 elsewhere.
Image white_holes(const Mask& mask);

/// A new pixel is missing if any that it covers is, so no damaged value counts as known.
Mask scale_to_cover(const Mask& mask, Size size, int factor = 1);

}  // namespace elastica::experiments
