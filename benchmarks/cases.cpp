#include "benchmarks/cases.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <utility>
#include <vector>

#include <elastica/degrade.hpp>
#include <elastica/image_io.hpp>

#include "imaging/random.hpp"
#include "imaging/resize.hpp"

namespace elastica::bench {

Image photograph(const std::string& name, int side) {
  const Image whole =
      read_image(std::filesystem::path(ELASTICA_SOURCE_DIR) / "data" / (name + ".png"));
  side = std::min({side, whole.rows(), whole.cols()});
  return centre_crop(whole, side, side);
}

Image shake_kernel(int side, std::uint64_t seed) {
  constexpr int steps = 400;
  Random random(seed);
  std::array<std::vector<double>, 2> path;
  double extent = 0;
  for (std::vector<double>& axis : path) {
    double velocity = random.normal();
    axis.push_back(0);
    for (int i = 0; i < steps; ++i) {
      velocity = 0.97 * velocity + 0.25 * random.normal();
      axis.push_back(axis.back() + velocity);
    }
    const auto [low, high] = std::ranges::minmax(axis);
    for (double& place : axis) place -= (low + high) / 2;
    extent = std::max(extent, high - low);
  }
  Image kernel(side, side);
  for (int i = 0; i <= steps; ++i) {
    const double y = path[0][i] * (side - 1.01) / extent + (side - 1) / 2.0;
    const double x = path[1][i] * (side - 1.01) / extent + (side - 1) / 2.0;
    for (const int r : {static_cast<int>(y), static_cast<int>(y) + 1}) {
      for (const int c : {static_cast<int>(x), static_cast<int>(x) + 1}) {
        kernel(r, c) += (1 - std::abs(r - y)) * (1 - std::abs(c - x));
      }
    }
  }
  return kernel;
}

Problem measured_through(std::shared_ptr<const Operator> forward, const Image& truth, double sigma,
                         const Model& model) {
  Image data(forward->data_shape().rows, forward->data_shape().cols);
  forward->apply(truth.data(), data.data(), 1);
  return {add_gaussian_noise(std::move(data), sigma, 1), model, {}, std::move(forward)};
}

Problem standard_case(int side, const Model& model) {
  constexpr int tile = 128;
  std::vector<Image> tiles;
  tiles.reserve(judging_photographs.size());
  for (const char* name : judging_photographs) tiles.push_back(photograph(name, tile));
  Image mosaic(side, side);
  for (int r = 0; r < side; ++r) {
    for (int c = 0; c < side; ++c) {
      mosaic(r, c) = tiles[(r / tile * 4 + c / tile) % tiles.size()](r % tile, c % tile);
    }
  }
  return {add_gaussian_noise(std::move(mosaic), 0.1, 1), model};
}

}  // namespace elastica::bench
