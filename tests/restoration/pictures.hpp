#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include <elastica/image_io.hpp>

#include "imaging/resize.hpp"

namespace elastica {

/// The middle of one of the project's photographs.
inline Image photograph(const std::string& name, int side = 96) {
  return centre_crop(read_image(ELASTICA_SOURCE_DIR "/data/" + name + ".png"), side, side);
}

/// As in a colour photograph, the channels share their detail and differ smoothly.
inline std::vector<Image> tinted(const Image& grey) {
  std::vector<Image> channels(3, grey);
  for (int k = 0; k < 3; ++k) {
    for (int r = 0; r < grey.rows(); ++r) {
      for (int c = 0; c < grey.cols(); ++c) {
        channels[k](r, c) = 0.15 + 0.7 * grey(r, c) + 0.1 * std::sin(2 * k + 0.03 * (r + k * c));
      }
    }
  }
  return channels;
}

template <class Change>
Image changed(Image image, Change change) {
  for (double& value : image.values()) value = change(value);
  return image;
}

inline Image clipped(const Image& image) {
  return changed(image, [](double value) { return std::clamp(value, 0.0, 1.0); });
}

}  // namespace elastica
