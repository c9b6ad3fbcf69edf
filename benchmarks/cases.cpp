#include "benchmarks/cases.hpp"

#include <filesystem>
#include <utility>

#include <elastica/degrade.hpp>
#include <elastica/image_io.hpp>

namespace elastica::bench {

Image photograph(const std::string& name) {
  return read_image(std::filesystem::path(ELASTICA_SOURCE_DIR) / "data" / (name + ".png"));
}

Problem standard_case(int side, const Model& model) {
  const Image camera = photograph("camera");
  Image tiled(side, side);
  for (int r = 0; r < side; ++r) {
    for (int c = 0; c < side; ++c) tiled(r, c) = camera(r % camera.rows(), c % camera.cols());
  }
  return {add_gaussian_noise(std::move(tiled), 0.1, 1), model};
}

}  // namespace elastica::bench
