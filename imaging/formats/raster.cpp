#include "imaging/formats/raster.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <type_traits>

#include <elastica/image_io.hpp>

namespace elastica {
namespace {

/// Calls `action` with the sample that stands for 1, in the type that holds it.
template <class Action>
void with_white(Depth depth, Action action) {
  switch (depth) {
    case Depth::uint16:
      return action(std::numeric_limits<std::uint16_t>::max());
    case Depth::int16:
      return action(std::numeric_limits<std::int16_t>::max());
    case Depth::float32:
      return action(1.0F);
    case Depth::float64:
      return action(1.0);
    default:
      return action(static_cast<std::uint8_t>((1 << bits_per_sample(depth)) - 1));
  }
}

template <class Sample>
Image upright_channel(const Raster& raster, int channel, Sample white) {
  const int turn = raster.orientation;
  const bool sideways = raster.is_sideways();
  const bool reverse_rows = turn == 3 || turn == 4 || turn == 6 || turn == 7;
  const bool reverse_cols = turn == 2 || turn == 3 || turn == 7 || turn == 8;
  Image image = sideways ? Image(raster.cols, raster.rows) : Image(raster.rows, raster.cols);
  for (int r = 0; r < raster.rows; ++r) {
    const unsigned char* source = raster.row(r) + channel * sizeof(Sample);
    const int y = reverse_rows ? raster.rows - 1 - r : r;
    for (int c = 0; c < raster.cols; ++c, source += raster.channels * sizeof(Sample)) {
      Sample sample;
      std::memcpy(&sample, source, sizeof sample);
      const int x = reverse_cols ? raster.cols - 1 - c : c;
      (sideways ? image(x, y) : image(y, x)) = static_cast<double>(sample) / white;
    }
  }
  return image;
}

template <class Sample>
Sample quantise(double value, Sample white) {
  if constexpr (std::is_floating_point_v<Sample>) {
    return static_cast<Sample>(value);
  } else {
    if (std::isnan(value)) return 0;
    const double least = std::numeric_limits<Sample>::min();
    return static_cast<Sample>(std::lround(std::clamp<double>(value * white, least, white)));
  }
}

}  // namespace

void Raster::set_size(std::int64_t row_count, std::int64_t col_count) {
  check_size(row_count, col_count);
  rows = static_cast<int>(row_count);
  cols = static_cast<int>(col_count);
}

void Raster::allocate() {
  samples = std::make_unique_for_overwrite<unsigned char[]>(rows * row_bytes());
}

std::size_t Raster::sample_bytes() const { return (bits_per_sample(depth) + 7) / 8; }

int bits_per_sample(Depth depth) {
  constexpr int bits[] = {1, 2, 4, 8, 16, 16, 32, 64};
  return bits[static_cast<int>(depth)];
}

Picture to_picture(const Raster& raster) {
  Picture picture{.channels = {}, .depth = raster.depth, .profile = raster.profile};
  with_white(raster.depth, [&](auto white) {
    for (int k = 0; k < raster.channels; ++k) {
      picture.channels.push_back(upright_channel(raster, k, white));
    }
  });
  if (raster.has_alpha()) {
    picture.alpha = std::move(picture.channels.back());
    picture.channels.pop_back();
  }
  for (Image& channel : picture.channels) {
    for (std::size_t i = 0; i < channel.size(); ++i) {
      if (raster.premultiplied && picture.alpha[i] > 0) channel[i] /= picture.alpha[i];
      if (raster.inverted) channel[i] = 1 - channel[i];
    }
  }
  return picture;
}

Raster to_raster(const Picture& picture, Depth depth, bool with_alpha) {
  std::vector<const Image*> planes;
  planes.reserve(picture.channels.size() + 1);
  for (const Image& channel : picture.channels) planes.push_back(&channel);
  if (with_alpha) planes.push_back(&picture.alpha);

  Raster raster;
  raster.set_size(picture.rows(), picture.cols());
  raster.channels = static_cast<int>(planes.size());
  raster.depth = depth;
  raster.profile = picture.profile;
  raster.allocate();
  with_white(depth, [&](auto white) {
    unsigned char* target = raster.samples.get();
    for (std::size_t i = 0; i < planes.front()->size(); ++i) {
      for (const Image* plane : planes) {
        const auto sample = quantise((*plane)[i], white);
        std::memcpy(target, &sample, sizeof sample);
        target += sizeof sample;
      }
    }
  });
  return raster;
}

}  // namespace elastica
