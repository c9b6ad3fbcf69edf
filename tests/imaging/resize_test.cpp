#include "imaging/resize.hpp"

#include <gmock/gmock.h>

#include <numeric>

namespace elastica {
namespace {

Image counting_image(int rows, int cols) {
  Image image(rows, cols);
  std::iota(image.data(), image.data() + image.size(), 0);
  return image;
}

std::vector<double> listed(const Image& image) {
  return {image.values().begin(), image.values().end()};
}

TEST(Resize, CropsTheMiddleOrAllThereIs) {
  EXPECT_THAT(listed(centre_crop(counting_image(3, 4), 1, 2)), testing::ElementsAre(5, 6));
  EXPECT_EQ(centre_crop(counting_image(3, 4), 9, 9), counting_image(3, 4));
}

TEST(Resize, AveragesAreas) {
  EXPECT_THAT(listed(downscale(counting_image(2, 4), 1, 2)), testing::ElementsAre(2.5, 4.5));
  EXPECT_THAT(listed(downscale(counting_image(3, 1), 2, 1)),
              testing::ElementsAre(1.0 / 3, 5.0 / 3));
}

}  // namespace
}  // namespace elastica
