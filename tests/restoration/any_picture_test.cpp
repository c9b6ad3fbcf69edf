// Pictures unlike a plain photograph, and noises that come together.
#include <gmock/gmock.h>

#include <elastica/error.hpp>
#include <elastica/metrics.hpp>
#include <elastica/restore.hpp>

#include "restoration/channels.hpp"
#include "tests/restoration/scenes.hpp"

namespace elastica {
namespace {

Image denoised(const Image& image) { return denoise({image}, {{.threads = 1}}).channels[0]; }

double gain_on(const Image& noisy, const Image& clean) {
  return psnr(denoised(noisy), clean) - psnr(noisy, clean);
}

TEST(AnyPicture, IsNeverFurtherFromTheTruthThanItWas) {
  using namespace scenes;
  constexpr std::array kinds{any_photograph, text, drawing, dots};
  constexpr std::array noises{white,   in_bytes,        grain,    photons,
                              speckle, salt_and_pepper, outliers, hot_pixels};
  constexpr std::array frames{unframed, on_black, on_grey, with_ramp};
  Random random(1);
  for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
    for (std::size_t noise = 0; noise < noises.size(); ++noise) {
      for (std::size_t frame = 0; frame < frames.size(); ++frame) {
        const Image clean = kinds[kind](64 + below(random, 48), random);
        const Image noisy = noises[noise](clean, random);
        EXPECT_GE(gain_on(frames[frame](noisy), frames[frame](clean)), 0)
            << "scene " << kind << ", noise " << noise << ", frame " << frame;
      }
    }
  }
}

TEST(AnyPicture, CleanTextDrawingsAndStarsAreLeftAlone) {
  Random random(2);
  for (const auto kind : {scenes::text, scenes::drawing, scenes::dots}) {
    for (int trial = 0; trial < 6; ++trial) {
      const Image clean = kind(120, random);
      EXPECT_GT(psnr(denoised(clean), clean), 40) << describe(denoise({clean}));
    }
  }
}

TEST(AnyPicture, EvenTextureWithNoPictureAboveItIsHardlyChanged) {
  const Image sand = scenes::with_grain(Image(200, 200, 0.5), 0.1, 1);
  const Restoration result = denoise({sand});
  EXPECT_GT(psnr(result.channels[0], sand), 40);
  EXPECT_TRUE(result.doubtful);
}

TEST(AnyPicture, AFrameDoesNotHideTheNoise) {
  const Image noisy = add_gaussian_noise(photograph("camera", 96), 0.06, 1);
  for (const auto frame : {scenes::on_black, scenes::on_grey, scenes::with_ramp})
    EXPECT_NEAR(denoise({frame(noisy)}).sigma, 0.06, 0.009);
}

TEST(AnyPicture, NoiseOnWhitePaperIsMeasuredThoughHalfIsClipped) {
  Image page(160, 160, 1);
  for (int r = 10; r < 100; r += 9) scenes::stroke(page, {1.0 * r, 10, r + 3.0, 150}, 1, 0);
  const Image noisy = clipped(add_gaussian_noise(page, 0.04, 1));
  EXPECT_NEAR(denoise({noisy}).sigma, 0.04, 0.008);
  EXPECT_GT(gain_on(noisy, page), 3);
}

TEST(AnyPicture, ScatteredNoDataDoesNotHideTheNoise) {
  Slice slice{{add_gaussian_noise(Image(96, 96, 0.5), 0.05, 1)}, random_loss(96, 96, 0.1, 2)};
  for (std::size_t i = 0; i < slice.ignored.size(); ++i) {
    if (slice.ignored[i]) slice.channels[0][i] = 0.5;
  }
  EXPECT_NEAR(denoise_stack({slice})[0].sigma, 0.05, 0.005);
}

TEST(Outliers, GoWithTheNoiseInOneRun) {
  const Image clean = photograph("flower", 128);
  const Image noisy = add_gaussian_noise(clean, 0.04, 1);
  const double without = psnr(denoised(noisy), clean);
  for (const double value : {1.5, 1e9}) {
    Image hot = noisy;
    for (std::size_t i = 70; i<hot.size(); i += value> 2 ? 5003 : 331) hot[i] = value;
    const Restoration result = denoise({hot});
    EXPECT_GT(psnr(result.channels[0], clean), without - 0.3) << value;
    EXPECT_THAT(describe(result), testing::HasSubstr("and impulses on"));
  }
}

TEST(Outliers, StarsStayWhereHotPixelsGo) {
  Random random(1);
  const Image sky = scenes::dots(160, random);
  Image noisy = add_gaussian_noise(sky, 0.01, 1);
  for (std::size_t i = 70; i < noisy.size(); i += 503) noisy[i] += sky[i] < 0.101 ? 0.6 : 0;
  const Image result = denoised(noisy);
  for (std::size_t i = 0; i < sky.size(); ++i) ASSERT_NEAR(result[i], sky[i], 0.08) << i;
}

TEST(Speckle, IsRecognisedAndKeepsItsLight) {
  const Image clean = changed(photograph("camera", 160), [](double v) { return std::pow(100, v); });
  Random random(1);
  const Image noisy = scenes::speckle(clean, random);
  const Restoration result = denoise({noisy});
  EXPECT_EQ(result.noise, Noise::speckle);
  EXPECT_NEAR(mean_of(result.channels[0]) / mean_of(clean), 1, 0.04);
  EXPECT_GT(psnr(result.channels[0], clean), psnr(noisy, clean) + 7);
  EXPECT_THROW(denoise({changed(noisy, [](double v) { return v - 5; })}, {{}, Noise::speckle}),
               InputError);
}

TEST(Layout, UnlikeChannelsAreDenoisedApart) {
  const std::vector<Image> stains{add_gaussian_noise(photograph("camera"), 0.1, 1),
                                  add_gaussian_noise(photograph("coins"), 0.01, 2),
                                  add_gaussian_noise(photograph("mri"), 0.03, 3)};
  const std::vector<Image> together = denoise(stains).channels;
  for (int k = 0; k < 3; ++k) EXPECT_EQ(together[k], denoised(stains[k]));
}

TEST(Layout, AMosaicKeepsItsColours) {
  Image mosaic = photograph("camera", 191);
  for (int r = 0; r < mosaic.rows(); ++r) {
    for (int c = 0; c < mosaic.cols(); ++c)
      mosaic(r, c) *= std::array{0.5, 1.0, 0.7}[r % 2 + c % 2];
  }
  EXPECT_GT(gain_on(add_gaussian_noise(mosaic, 0.06, 1), mosaic), 3);
}

TEST(Layout, FineDetailInAMosaicIsNotNoise) {
  Image mosaic = downscale(photograph("cat", 256), 160, 160);
  for (int r = 0; r < mosaic.rows(); ++r) {
    for (int c = 0; c < mosaic.cols(); ++c)
      mosaic(r, c) *= std::array{0.5, 1.0, 0.7}[r % 2 + c % 2];
  }
  EXPECT_GT(gain_on(add_gaussian_noise(mosaic, 0.012, 1), mosaic), 0);
}

TEST(Layout, EnlargedNoiseIsRemovedAtItsOwnScale) {
  const Image small = photograph("camera", 80);
  for (const int factor : {2, 3, 4}) {
    const Image noisy = upscale(add_gaussian_noise(small, 0.06, 1), factor);
    EXPECT_GT(gain_on(noisy, upscale(small, factor)), 2) << factor;
  }
}

}  // namespace
}  // namespace elastica
