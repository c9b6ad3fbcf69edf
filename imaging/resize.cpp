#include "imaging/resize.hpp"

#include <cstdint>

#include <elastica/image_io.hpp>

namespace elastica {
namespace {

// In units of 1/(old × new) of the side, old pixels are `new` long and new pixels `old` long.
Image rescale_rows_and_transpose(const Image& image, int cols) {
  const std::int64_t old_length = cols;
  const std::int64_t new_length = image.cols();
  Image result(cols, image.rows());
  for (int r = 0; r < image.rows(); ++r) {
    for (int c = 0; c < cols; ++c) {
      const std::int64_t begin = c * new_length;
      const std::int64_t end = begin + new_length;
      double sum = 0;
      for (std::int64_t k = begin / old_length; k * old_length < end; ++k) {
        const auto overlap = std::min(end, (k + 1) * old_length) - std::max(begin, k * old_length);
        sum += static_cast<double>(overlap) * image.row(r)[k];
      }
      result.row(c)[r] = sum / static_cast<double>(new_length);
    }
  }
  return result;
}

}  // namespace

Image downscale(const Image& image, int rows, int cols) {
  check_size(rows, cols);
  if (rows == image.rows() && cols == image.cols()) return image;
  return rescale_rows_and_transpose(rescale_rows_and_transpose(image, cols), rows);
}

}  // namespace elastica
