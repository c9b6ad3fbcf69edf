#include "experiments/plan/fit.hpp"

#include <algorithm>
#include <cmath>

#include <elastica/image_io.hpp>

#include "imaging/resize.hpp"

namespace elastica::experiments {

Image scale_to_cover(const Image& image, Size size) {
  const double scale = std::max(1.0 * size.rows / image.rows(), 1.0 * size.cols / image.cols());
  const long rows = std::lround(scale * image.rows());
  const long cols = std::lround(scale * image.cols());
  check_size(rows, cols);
  return downscale(image, static_cast<int>(rows), static_cast<int>(cols));
}

Image white_holes(const Mask& mask) {
  Image holes(mask.rows(), mask.cols());
  for (std::size_t i = 0; i < mask.size(); ++i) holes[i] = mask[i] != 0 ? 1 : 0;
  return holes;
}

Mask scale_to_cover(const Mask& mask, Size size) {
  const Image holes = scale_to_cover(white_holes(mask), size);
  Mask scaled(holes.rows(), holes.cols());
  for (std::size_t i = 0; i < scaled.size(); ++i) scaled[i] = holes[i] > 0 ? 1 : 0;
  return scaled;
}

}  // namespace elastica::experiments
