#pragma once

#include <elastica/image.hpp>

#include "experiments/config/grammar.hpp"

namespace elastica::experiments {

/// The middle of the grid, mirrored outwards where the grid is too small.
template <class T>
Grid<T> middle_of(const Grid<T>& grid, Size size) {
  const auto source = [](int index, int wanted, int available) {
    const int period = 2 * available;
    const int place = ((index + (available - wanted) / 2) % period + period) % period;
    return place < available ? place : period - 1 - place;
  };
  Grid<T> middle(size.rows, size.cols);
  for (int r = 0; r < size.rows; ++r) {
    const T* row = grid.row(source(r, size.rows, grid.rows()));
    for (int c = 0; c < size.cols; ++c) middle(r, c) = row[source(c, size.cols, grid.cols())];
  }
  return middle;
}

/// The least scaling, equal along both axes, that is at least `size`. Throws InputError if that
/// is too large.
Image scale_to_cover(const Image& image, Size size);

/// 1 where data is missing, and 0 elsewhere.
Image white_holes(const Mask& mask);

/// A new pixel is missing if any that it covers is, so no damaged value counts as known.
Mask scale_to_cover(const Mask& mask, Size size);

}  // namespace elastica::experiments
