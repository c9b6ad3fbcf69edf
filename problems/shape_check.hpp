#pragma once

#include <fmt/format.h>

#include <cmath>
#include <string_view>

#include <elastica/error.hpp>
#include <elastica/image.hpp>

namespace elastica {

template <class T>
void require_shape(Shape shape, const Grid<T>& grid, std::string_view name,
                   std::string_view other = "the image") {
  if (grid.shape() == shape) return;
  throw InputError(fmt::format("{} is {}×{} but {} is {}×{} (width×height); make them equal", name,
                               grid.cols(), grid.rows(), other, shape.cols, shape.rows));
}

inline void require_finite(const Image& image, std::string_view name) {
  for (std::size_t i = 0; i < image.size(); ++i) {
    if (std::isfinite(image[i])) continue;
    throw InputError(fmt::format("{} holds {} at row {}, column {}; every value must be finite",
                                 name, image[i], i / image.cols(), i % image.cols()));
  }
}

}  // namespace elastica
