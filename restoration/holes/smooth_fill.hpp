#pragma once

#include <algorithm>
#include <array>

#include <elastica/image.hpp>

namespace elastica {

/// Fills the holes with weighted means of the known pixels, taken from as far away as each hole
/// needs. A quick start for a solver; some pixel must be known.
Image smooth_fill(Image image, const Mask& missing);

/// `condition ? yes : no` without a branch, which scattered holes would often mispredict.
template <class T>
T either(bool condition, T yes, T no) {
  const std::array values{no, yes};
  return values[static_cast<int>(condition)];
}

/// Sets the holes of `fine` by linear interpolation in a grid of half the size.
template <class T>
void enlarge_into_holes(const Grid<T>& coarse, const Mask& missing, Grid<T>& fine) {
  const auto neighbour = [](int i, int size) {
    return std::clamp(i / 2 + 2 * (i % 2) - 1, 0, size - 1);
  };
  for (int r = 0; r < fine.rows(); ++r) {
    const T* near = coarse.row(r / 2);
    const T* far = coarse.row(neighbour(r, coarse.rows()));
    for (int c = 0; c < fine.cols(); ++c) {
      const int beside = neighbour(c, coarse.cols());
      const T between = (9 * near[c / 2] + 3 * near[beside] + 3 * far[c / 2] + far[beside]) / 16;
      fine(r, c) = either(missing(r, c) != 0, between, fine(r, c));
    }
  }
}

}  // namespace elastica
