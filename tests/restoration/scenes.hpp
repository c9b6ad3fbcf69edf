#pragma once

// Made-up scenes, noises and frames, for trying `denoise` on any combination of them.

#include <array>
#include <cmath>
#include <functional>

#include <elastica/degrade.hpp>

#include "imaging/random.hpp"
#include "tests/restoration/pictures.hpp"

namespace elastica::scenes {

inline int below(Random& random, int limit) { return static_cast<int>(limit * random.uniform()); }
inline double between(Random& random, double low, double high) {
  return low + (high - low) * random.uniform();
}

/// Draws a line, with soft edges, in this shade.
inline void stroke(Image& page, std::array<double, 4> ends, double width, double shade) {
  const auto [y0, x0, y1, x1] = ends;
  const double length = std::pow(y1 - y0, 2) + std::pow(x1 - x0, 2) + 1e-9;
  const auto first = [&](double p, double q) {
    return std::max(0, static_cast<int>(std::min(p, q) - width - 1));
  };
  for (int r = first(y0, y1); r < std::min(std::max(y0, y1) + width + 1, 1.0 * page.rows()); ++r) {
    for (int c = first(x0, x1); c < std::min(std::max(x0, x1) + width + 1, 1.0 * page.cols());
         ++c) {
      const double t = std::clamp(((r - y0) * (y1 - y0) + (c - x0) * (x1 - x0)) / length, 0.0, 1.0);
      const double distance = std::hypot(r - y0 - t * (y1 - y0), c - x0 - t * (x1 - x0));
      page(r, c) = std::lerp(page(r, c), shade, std::clamp(width / 2 + 0.5 - distance, 0.0, 1.0));
    }
  }
}

inline Image any_photograph(int side, Random& random) {
  constexpr std::array names{"astronaut", "brick", "building", "camera", "cat",
                             "coffee",    "coins", "flower",   "mri",    "rocket"};
  const Image whole = photograph(names[below(random, names.size())], 256);
  return crop(whole, below(random, 257 - side), below(random, 257 - side), side, side);
}

/// Lines of small letters, each a stem and two strokes from it.
inline Image text(int side, Random& random) {
  const double paper = random.uniform() < 0.5 ? 1 : 0.9;
  Image page(side, side, paper);
  const int size = 7 + below(random, 8);
  for (int top = 4; top + size < side; top += size + 5) {
    for (int left = 4; left + size < side; left += 2 * size / 3 + 2) {
      const auto y = [&] { return top + size / 2.0 * below(random, 3); };
      const auto x = [&] { return left + size / 4.0 * below(random, 3); };
      if (below(random, 6) == 0) continue;
      const double stem = left + below(random, size / 2);
      stroke(page, {1.0 * top, stem, 1.0 * top + size, stem}, size / 9.0, 1 - paper);
      for (int k = 0; k < 2; ++k) stroke(page, {y(), stem, y(), x()}, size / 9.0, 1 - paper);
      if (below(random, 10) == 0) page(top - 2, static_cast<int>(stem)) = 1 - paper;  // As on an i.
    }
  }
  return page;
}

inline Image drawing(int side, Random& random) {
  Image page(side, side, random.uniform() < 0.5 ? 1 : 0.5);
  const auto place = [&] { return side * random.uniform(); };
  for (int k = 0; k < 12; ++k)
    stroke(page, {place(), place(), place(), place()}, k < 4 ? 20 : 1,
           k < 4 ? random.uniform() : 0);
  return page;
}

/// Stars as sharp as a lens gives them.
inline Image dots(int side, Random& random) {
  Image sky(side, side, 0.1);
  const double radius = between(random, 0.6, 1.4);
  for (int star = side * side / 300; star > 0; --star) {
    const double y = between(random, 4, side - 5);
    const double x = between(random, 4, side - 5);
    const double peak = between(random, 0.2, 0.85);
    for (int r = static_cast<int>(y) - 4; r <= y + 4; ++r) {
      for (int c = static_cast<int>(x) - 4; c <= x + 4; ++c)
        sky(r, c) += peak * std::exp(-0.5 * std::pow(std::hypot(r - y, c - x) / radius, 2));
    }
  }
  return clipped(sky);
}

inline Image white(const Image& image, Random& random) {
  return add_gaussian_noise(image, between(random, 0.02, 0.15), below(random, 1000));
}

inline Image in_bytes(const Image& image, Random& random) {
  return changed(clipped(white(image, random)), [](double v) { return std::round(255 * v) / 255; });
}

/// White noise, averaged over 2×2 pixels to the deviation `sigma`.
inline Image with_grain(Image image, double sigma, int seed) {
  const Image white = add_gaussian_noise(Image(image.rows() + 1, image.cols() + 1), sigma, seed);
  for (int r = 0; r < image.rows(); ++r) {
    for (int c = 0; c < image.cols(); ++c)
      image(r, c) += (white(r, c) + white(r + 1, c) + white(r, c + 1) + white(r + 1, c + 1)) / 2;
  }
  return image;
}

inline Image grain(const Image& image, Random& random) {
  return with_grain(image, between(random, 0.02, 0.08), below(random, 1000));
}

inline double exponential(Random& random) { return -std::log(1 - random.uniform()); }

inline int poisson(double mean, Random& random) {
  int count = 0;
  for (double time = exponential(random); time < mean; time += exponential(random)) ++count;
  return count;
}

inline Image photons(const Image& image, Random& random) {
  const double peak = std::pow(10, between(random, 0.3, 2));
  return changed(image, [&](double value) { return poisson(peak * value, random) / peak; });
}

inline Image speckle(const Image& image, Random& random) {
  const int looks = 1 + below(random, 8);
  return changed(image, [&](double value) {
    double sum = 0;
    for (int look = 0; look < looks; ++look) sum += exponential(random);
    return value * sum / looks;
  });
}

inline Image salt_and_pepper(const Image& image, Random& random) {
  return add_impulse_noise(image, std::pow(10, between(random, -2, -0.5)), below(random, 1000));
}

inline Image outliers(const Image& image, Random& random) {
  const double rate = std::pow(10, between(random, -2, -0.7));
  return changed(image,
                 [&](double value) { return random.uniform() < rate ? random.uniform() : value; });
}

inline Image hot_pixels(const Image& image, Random& random) {
  return changed(white(image, random), [&](double value) {
    return random.uniform() < 0.005 ? value + between(random, 0.5, 2) : value;
  });
}

/// The image in the corner of one twice as wide, whose other pixels are `fill(row)`.
inline Image beside(const Image& image, const std::function<double(int)>& fill) {
  Image whole(image.rows() + 20, 2 * image.cols());
  for (int r = 0; r < whole.rows(); ++r) {
    std::fill_n(whole.row(r), whole.cols(), fill(r));
    if (r < image.rows()) std::copy_n(image.row(r), image.cols(), whole.row(r));
  }
  return whole;
}

inline Image unframed(const Image& image) { return image; }
inline Image on_black(const Image& image) {
  return beside(image, [](int) { return 0.0; });
}
inline Image on_grey(const Image& image) {
  return beside(image, [](int) { return 0.5; });
}
inline Image with_ramp(const Image& image) {
  return beside(image, [&](int r) { return std::round(255.0 * r / (image.rows() + 20)) / 255; });
}

}  // namespace elastica::scenes
