#include "restoration/holes/smooth_fill.hpp"

#include <algorithm>

namespace elastica {
namespace {

/// Relaxes the holes towards the mean of their neighbours, which hides the pyramid's blocks.
void relax_holes(Image& image, const Mask& missing) {
  const int last_col = image.cols() - 1;
  for (int parity = 0; parity < 4; ++parity) {
    for (int r = 0; r < image.rows(); ++r) {
      const double* above = image.row(std::max(r - 1, 0));
      const double* below = image.row(std::min(r + 1, image.rows() - 1));
      double* row = image.row(r);
      for (int c = (r + parity) % 2; c <= last_col; c += 2) {
        const double beside = row[std::max(c - 1, 0)] + row[std::min(c + 1, last_col)];
        row[c] = either(missing(r, c) != 0, (above[c] + below[c] + beside) / 4, row[c]);
      }
    }
  }
}

}  // namespace

Image smooth_fill(Image image, const Mask& missing) {
  const auto is_hole = [](std::uint8_t mark) { return mark != 0; };
  if (image.size() == 1 || std::ranges::none_of(missing.values(), is_hole)) return image;

  Image coarse((image.rows() + 1) / 2, (image.cols() + 1) / 2);
  Mask known_count(coarse.rows(), coarse.cols());
  for (int r = 0; r < image.rows(); ++r) {
    for (int c = 0; c < image.cols(); ++c) {
      const bool known = missing(r, c) == 0;
      coarse(r / 2, c / 2) += either(known, image(r, c), 0.0);
      known_count(r / 2, c / 2) += static_cast<int>(known);
    }
  }
  Mask coarse_missing(coarse.rows(), coarse.cols());
  for (std::size_t i = 0; i < coarse.size(); ++i) {
    coarse_missing[i] = known_count[i] == 0;
    coarse[i] /= std::max<int>(known_count[i], 1);
  }
  coarse = smooth_fill(std::move(coarse), coarse_missing);

  enlarge_into_holes(coarse, missing, image);
  relax_holes(image, missing);
  return image;
}

}  // namespace elastica
