#include "imaging/resize.hpp"

#include <array>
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

Image upscale(const Image& image, int factor) {
  // A new pixel lies between the old ones `first` + 1 and `first` + 2, counted from its own.
  struct Phase {
    int first;
    std::array<double, 4> weights;
  };
  std::vector<Phase> phases;
  for (int i = 0; i < factor; ++i) {
    const double place = (i + 0.5) / factor - 0.5;
    const double t = place - std::floor(place);
    const double s = 1 - t;
    phases.push_back({place < 0 ? -2 : -1,
                      {-t * s * s / 2, 1 + t * t * (1.5 * t - 2.5), 1 + s * s * (1.5 * s - 2.5),
                       -s * t * t / 2}});
  }
  Image large(image.rows() * factor, image.cols() * factor);
  std::vector<double> between(image.cols() + 4);
  for (int r = 0; r < large.rows(); ++r) {
    const Phase& down = phases[r % factor];
    std::ranges::fill(between, 0);
    for (int k = 0; k < 4; ++k) {
      const double* row = image.row(std::clamp(r / factor + down.first + k, 0, image.rows() - 1));
      for (int c = 0; c < image.cols(); ++c) between[c + 2] += down.weights[k] * row[c];
    }
    between[0] = between[1] = between[2];
    between[image.cols() + 2] = between[image.cols() + 3] = between[image.cols() + 1];
    for (int i = 0; i < factor; ++i) {
      const auto [first, w] = phases[i];
      const double* from = between.data() + 2 + first;
      for (int c = 0; c < image.cols(); ++c) {
        large(r, c * factor + i) =
            w[0] * from[c] + w[1] * from[c + 1] + w[2] * from[c + 2] + w[3] * from[c + 3];
      }
    }
  }
  return large;
}

}  // namespace elastica
