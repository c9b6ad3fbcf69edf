#include <gtest/gtest.h>

#include <cmath>

#include <elastica/error.hpp>
#include <elastica/image_io.hpp>
#include <elastica/metrics.hpp>

namespace elastica {
namespace {

TEST(Metrics, PsnrHasItsClosedForm) {
  EXPECT_NEAR(psnr(Image(3, 4, 0.5), Image(3, 4, 0.6)), 20, 1e-12);
  EXPECT_EQ(psnr(Image(3, 4, 0.5), Image(3, 4, 0.5)), INFINITY);
}

TEST(Metrics, PsnrPoolsTheChannelsErrors) {
  const std::vector<Image> black(2, Image(2, 2));
  const std::vector<Image> half_wrong = {Image(2, 2), Image(2, 2, 1.0)};
  EXPECT_NEAR(psnr(black, half_wrong), 10 * std::log10(2), 1e-12);
}

TEST(Metrics, SsimOfFlatImagesIsItsLuminanceTerm) {
  EXPECT_NEAR(ssim(Image(11, 13, 0.2), Image(11, 13, 0.4)).value_or(0), 0.1601 / 0.2001, 1e-12);
}

// structural_similarity(building / 255, flower / 255, data_range=1, gaussian_weights=True,
// use_sample_covariance=False) in scikit-image 0.26.
TEST(Metrics, SsimAgreesWithScikitImage) {
  const Image building = read_image(ELASTICA_SOURCE_DIR "/data/building.png");
  const Image flower = read_image(ELASTICA_SOURCE_DIR "/data/flower.png");
  EXPECT_NEAR(ssim(building, flower).value_or(0), 0.18554500545633898, 1e-12);
}

TEST(Metrics, SsimNeedsAWholeWindow) { EXPECT_FALSE(ssim(Image(10, 50), Image(10, 50))); }

TEST(Metrics, RefuseDifferentShapes) {
  EXPECT_THROW(psnr(Image(2, 3), Image(3, 2)), InputError);
  EXPECT_THROW(ssim(Image(20, 30), Image(30, 20)), InputError);
}

}  // namespace
}  // namespace elastica
