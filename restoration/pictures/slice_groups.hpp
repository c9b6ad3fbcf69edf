#pragma once

#include <functional>

#include <elastica/restore_pictures.hpp>

#include "restoration/progress.hpp"

namespace elastica {

/// Restores slices that share their noise, and reports how far it is.
using RestoreSlices = std::function<std::vector<Restoration>(std::vector<Slice>, const Progress&)>;

/// Calls `restore` on the slices of each depth and kind, and on each further band. Samples that are
/// hidden or hold no data are filled smoothly for it, and then put back. `restore` makes each plane
/// `factor` times as wide and as high.
StackRestoration restore_in_groups(std::span<Picture> stack, const RestoreOptions& options,
                                   const RestoreSlices& restore, int factor = 1);

/// Each pixel as a block of factor × factor.
template <class T>
Grid<T> repeated(const Grid<T>& grid, int factor) {
  Grid<T> large(grid.rows() * factor, grid.cols() * factor);
  for (int r = 0; r < large.rows(); ++r) {
    for (int c = 0; c < large.cols(); ++c) large(r, c) = grid(r / factor, c / factor);
  }
  return large;
}

}  // namespace elastica
