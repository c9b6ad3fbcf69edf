#pragma once

// Small seeded problems for the tests of the rival solvers.

#include <elastica/problem.hpp>

#include "tests/problems/samples.hpp"

namespace elastica {

using samples::uniform_image;

/// A noisy edge. With `holes`, every third pixel is missing.
inline Problem noisy_problem(int rows, int cols, const Model& model, bool holes = false) {
  Image data = uniform_image(rows, cols, 1);
  Mask missing = holes ? Mask(rows, cols) : Mask();
  for (int r = 0; r < rows; ++r) {
    for (int c = 0; c < cols; ++c) {
      data(r, c) = 0.3 * data(r, c) + (2 * c + r > cols ? 0.6 : 0.1);
      if (holes) missing(r, c) = (r + c) % 3 == 1;
    }
  }
  return {data, model, missing};
}

inline double squared_distance(const Image& from, const Image& to) {
  double sum = 0;
  for (std::size_t i = 0; i < from.size(); ++i) sum += (to[i] - from[i]) * (to[i] - from[i]);
  return sum;
}

}  // namespace elastica
