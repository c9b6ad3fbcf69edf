#include "experiments/plan/fit.hpp"

#include <algorithm>
#include <cmath>

#include <elastica/image_io.hpp>

#include "imaging/resize.hpp"

namespace elastica::experiments {

Image scale_to_cover(const Image& image, Size size, int factor) {
  const Size coarse{image.rows() / factor, image.cols() / factor};
  const double scale = std::max(1.0 * size.rows / coarse.rows, 1.0 * size.cols / coarse.cols);
  const long rows = factor * std::lround(scale * coarse.rows);
  const long cols = factor * std::lround(scale * coarse.cols);
  check_size(rows, cols);
  return downscale(image, static_cast<int>(rows), static_cast<int>(cols));
}

Image white_holes(const Mask& mask) {
  Image holes(mask.rows(), mask.cols());
  for (std::size_t i = 0; i < mask.size(); ++i) holes[i] = mask[i] != 0 ? 1 : 0;
  return holes;
}

Mask scale_to_cover(const Mask& mask, Size size, int factor) {
  const Image holes = scale_to_cover(white_holes(mask), size, factor);
  Mask scaled(holes.rows(), holes.cols());
  for (std::size_t i = 0; i < scaled.size(); ++i) scaled[i] = holes[i] > 0 ? 1 : 0;
  return scaled;
}

}  // namespace elastica::experiments
