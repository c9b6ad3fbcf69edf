#include <elastica/picture.hpp>

#include <algorithm>

namespace elastica {

Image luma(const Picture& picture) {
  if (picture.channels.size() < 3) return picture.channels.front();
  const Image& red = picture.channels[0];
  const Image& blue = picture.channels[2];
  Image grey = picture.channels[1];
  for (std::size_t i = 0; i < grey.size(); ++i) {
    grey[i] += 0.299 * (red[i] - grey[i]) + 0.114 * (blue[i] - grey[i]);
  }
  return grey;
}

Mask to_mask(const Picture& picture) {
  const bool layer = std::ranges::count(picture.alpha.values(), 0.0) > 0;
  Mask mask(picture.rows(), picture.cols());
  for (const Image& marks : layer ? std::span(&picture.alpha, 1) : std::span(picture.channels)) {
    for (std::size_t i = 0; i < mask.size(); ++i) mask[i] |= marks[i] != 0;
  }
  return mask;
}

}  // namespace elastica
