// Noise that is not white and even: what is found of it, and what that gains.
#include <gmock/gmock.h>

#include <elastica/degrade.hpp>
#include <elastica/error.hpp>
#include <elastica/metrics.hpp>
#include <elastica/restore.hpp>

#include "imaging/random.hpp"
#include "restoration/channels.hpp"
#include "restoration/noise/estimate.hpp"
#include "tests/restoration/scenes.hpp"

namespace elastica {
namespace {

using scenes::with_grain;
using testing::HasSubstr;

Image photon_counts(const Image& light) {
  Random random(1);
  return changed(light, [&](double mean) { return scenes::poisson(mean, random); });
}

Image scaled(const Image& image, double factor) {
  return changed(image, [&](double value) { return factor * value; });
}

Image ramp(int side) {
  Image image(side, side);
  for (int r = 0; r < side; ++r) std::fill_n(image.row(r), side, 0.1 + 0.8 * r / side);
  return image;
}

NoiseModel noise_of(std::vector<Image> channels) {
  const std::vector<Slice> slices{{std::move(channels)}};
  return estimate_noise(slices, Clipping(value_range(slices)), {});
}

Image flipped(const Image& page, double rate) {
  Random random(1);
  return changed(page, [&](double value) { return random.uniform() < rate ? 1 - value : value; });
}

/// Rings from one to four pixels thick.
Image printed_page() {
  Image page(120, 120, 1);
  for (int r = 0; r < 120; ++r) {
    for (int c = 0; c < 120; ++c) {
      const double radius = std::hypot(r % 30 - 14.5, c % 30 - 14.5);
      const int thickness = 1 + c / 30;
      if (radius > 7 && radius < 7.4 + thickness) page(r, c) = 0;
    }
  }
  return page;
}

TEST(NoiseEstimate, BandsHoldTheCoefficientsThatTheyAreSaidTo) {
  Bands counts{};
  for (int r = 0; r < 8; ++r) {
    for (int c = r == 0 ? 1 : 0; c < 8; ++c) ++counts[band_of(std::hypot(r, c))];
  }
  EXPECT_EQ(counts, band_sizes);
}

TEST(NoiseEstimate, FindsTheSpectrumOfGrain) {
  const NoiseModel noise = noise_of({with_grain(Image(200, 200), 0.05, 1)});
  EXPECT_TRUE(noise.correlated);
  EXPECT_TRUE(noise.channels[0].curve.is_level());
  EXPECT_NEAR(noise.deviation(), 0.05, 0.007);
  // A mean of 2×2 passes low frequencies with 4 times the variance, and the highest not at all.
  EXPECT_NEAR(noise.channels[0].spectrum[1] / 0.0025, 3.6, 1);
  EXPECT_LT(noise.channels[0].spectrum[6] / 0.0025, 0.15);
}

TEST(NoiseEstimate, FollowsTheBrightness) {
  Image image = ramp(240);
  const Image white = add_gaussian_noise(Image(240, 240), 1, 1);
  const auto sigma = [](double value) { return 0.04 - 0.03 * value; };
  for (std::size_t i = 0; i < image.size(); ++i) image[i] += sigma(image[i]) * white[i];
  const NoiseModel noise = noise_of({image});
  EXPECT_FALSE(noise.correlated || noise.photons);
  for (const double value : {0.25, 0.5, 0.75}) {
    EXPECT_NEAR(noise.deviation_at(value), sigma(value), 0.12 * sigma(value));
  }
}

TEST(NoiseEstimate, TellsTheChannelsApart) {
  std::vector<Image> channels{add_gaussian_noise(ramp(128), 0.01, 1),
                              add_gaussian_noise(Image(128, 128), 0.04, 2),
                              add_gaussian_noise(Image(128, 128), 0.02, 3)};
  from_opponent(channels);
  const NoiseModel noise = noise_of(channels);
  const std::array sigmas{0.01, 0.04, 0.02};
  for (int k = 0; k < 3; ++k) {
    EXPECT_NEAR(std::sqrt(noise.channels[k].variance()), sigmas[k], 0.08 * sigmas[k]);
  }
}

TEST(NoiseEstimate, StabilisingEvensTheNoiseAndCanBeUndone) {
  const BrightnessCurve curve({{0, 0.2}, {1, 3}, {1.5, 0.5}});
  for (int i = -10; i < 25; ++i) {
    const double value = 0.1 * i + 0.03;
    EXPECT_NEAR(curve.unstabilised(curve.stabilised(value)), value, 1e-12);
    const double slope = (curve.stabilised(value + 1e-6) - curve.stabilised(value - 1e-6)) / 2e-6;
    EXPECT_NEAR(slope * slope * curve(value), 1, 1e-6);
  }
}

TEST(RealNoise, GrainIsRemovedBetterThanByAnySigma) {
  const Image clean = photograph("astronaut", 200);
  const Image noisy = with_grain(clean, 0.04, 1);
  const Restoration result = denoise({noisy});
  EXPECT_THAT(describe(result), HasSubstr("correlated gaussian"));
  const double ours = psnr(result.channels[0], clean);
  EXPECT_GT(ours, psnr(noisy, clean) + 2.5);
  for (const double sigma : {0.04, 0.05, 0.065, 0.08}) {
    EXPECT_GT(ours, psnr(denoise({noisy}, {{}, std::nullopt, sigma}).channels[0], clean));
  }
}

TEST(RealNoise, PhotonCountsAreRecognisedAndKeepTheirLight) {
  const Image clean = photograph("camera", 200);
  for (const auto& [peak, least_gain] : {std::pair(0.3, 17), {1, 15}, {10, 9}, {200, 4}}) {
    for (const double read_noise : {0.0, 0.5}) {
      if (peak < 1 && read_noise > 0) continue;
      const Image counts = add_gaussian_noise(photon_counts(scaled(clean, peak)), read_noise, 2);
      const Restoration result = denoise({counts});
      const Image& light = result.channels[0];
      SCOPED_TRACE(testing::Message() << "peak " << peak << ", read noise " << read_noise);
      EXPECT_EQ(result.noise, Noise::poisson);
      EXPECT_NEAR(mean_of(light) / mean_of(counts), 1, 1e-3);
      EXPECT_GE(std::ranges::min(light.values()), std::ranges::min(counts.values()));
      EXPECT_GT(psnr(scaled(light, 1 / peak), clean),
                psnr(scaled(counts, 1 / peak), clean) + least_gain);
    }
  }
}

TEST(RealNoise, PoissonCanBeAskedFor) {
  const Image counts = photon_counts(Image(40, 40, 100));
  const Restoration result = denoise({counts}, {{}, Noise::poisson});
  EXPECT_EQ(result.noise, Noise::poisson);
  EXPECT_NEAR(result.sigma, 10, 1.5);
  EXPECT_THROW(denoise({counts}, {{}, Noise::poisson, 10}), InputError);
}

TEST(RealNoise, WhiteNoiseIsTakenForNothingElse) {
  for (const char* name : {"astronaut", "coins", "mri", "rocket"}) {
    for (const double sigma : {0.03, 0.1, 0.25}) {
      const Image noisy = clipped(add_gaussian_noise(photograph(name, 256), sigma, 1));
      const Restoration found = denoise({noisy}, {{.strength = 0}});
      EXPECT_EQ(found.noise, Noise::gaussian) << name << ' ' << sigma;
      EXPECT_FALSE(found.correlated) << name << ' ' << sigma;
    }
  }
}

TEST(RealNoise, WeakWhiteNoiseOnAGrainyPictureIsStillWhite) {
  const Image noisy = add_gaussian_noise(photograph("coins", 160), 0.015, 1);
  EXPECT_FALSE(noise_of({noisy}).correlated);
}

TEST(RealNoise, ABlankPictureIsSmoothedHard) {
  const Image clean = ramp(128);
  const Image noisy = add_gaussian_noise(clean, 0.2, 1);
  EXPECT_GT(psnr(denoise({noisy}).channels[0], clean), psnr(noisy, clean) + 21);
}

TEST(RealNoise, SpeckleIsRemovedFromAPageOfTwoValues) {
  const Image page = printed_page();
  EXPECT_EQ(denoise({page}).channels[0], page);
  for (const double rate : {0.005, 0.02, 0.08}) {
    const Restoration result = denoise({flipped(page, rate)});
    EXPECT_NEAR(result.missing_fraction, rate, 0.3 * rate);
    const Image& mended = result.channels[0];
    EXPECT_TRUE(std::ranges::all_of(mended.values(), [](double v) { return v == 0 || v == 1; }));
    EXPECT_GT(psnr(mended, page), -10 * std::log10(0.35 * rate)) << rate;
  }
}

TEST(RealNoise, DitheringIsNotSpeckle) {
  Image dithered(96, 96, 1);
  for (int r = 0; r < 96; r += 4) {
    for (int c = 0; c < 96; c += 4) dithered(r, c) = 0;
  }
  EXPECT_EQ(denoise({dithered}).channels[0], dithered);
}

TEST(RealNoise, CleanTextureIsLeftAlone) {
  for (const char* name : {"brick", "building", "cat", "coins"}) {
    const Image clean = photograph(name, 256);
    EXPECT_GT(psnr(denoise({clean}).channels[0], clean), 40) << name;
  }
  // A heap of discs has no flat place at all.
  Image heap(320, 320);
  Random random(1);
  for (int disc = 0; disc < 12'000; ++disc) {
    const int y = static_cast<int>(320 * random.uniform());
    const int x = static_cast<int>(320 * random.uniform());
    const double shade = random.uniform();
    for (int r = std::max(y - 7, 0); r < std::min(y + 8, 320); ++r) {
      for (int c = std::max(x - 7, 0); c < std::min(x + 8, 320); ++c) {
        if (std::hypot(r - y, c - x) < 7) heap(r, c) = shade;
      }
    }
  }
  heap = downscale(heap, 160, 160);
  const Restoration result = denoise({heap});
  EXPECT_GT(psnr(result.channels[0], heap), 40);
  EXPECT_THAT(describe(result), HasSubstr("little was removed"));
}

TEST(Stack, SharesOneEstimateThatLeavesOutIgnoredPixels) {
  Slice half_void{{add_gaussian_noise(Image(80, 80), 0.1, 1)}, Mask(80, 80)};
  for (int i = 0; i < 40 * 80; ++i) {
    half_void.channels[0][i] /= 100;
    half_void.ignored[i] = 1;
  }
  const Slice tiny{{add_gaussian_noise(Image(2, 3), 0.1, 2)}};
  const std::vector<Restoration> results = denoise_stack({half_void, tiny});
  EXPECT_NEAR(results[0].sigma, 0.1, 0.012);
  EXPECT_EQ(results[1].sigma, results[0].sigma);
  EXPECT_THROW(denoise_stack({tiny, {{Image(2, 2)}, Mask(3, 3)}}), InputError);
  EXPECT_THROW(denoise_stack({tiny, {{Image(2, 2), Image(2, 2)}}}), InputError);
}

TEST(Stack, BlankAndCleanSlicesDoNotHideTheNoise) {
  std::vector<Slice> slices(40, {{Image(64, 64, 0.5)}});
  slices[0].channels = {photograph("camera", 64)};
  for (const int k : {1, 2}) slices[k].channels = {add_gaussian_noise(ramp(64), 0.1, k)};
  EXPECT_NEAR(denoise_stack(slices, {{.strength = 0}})[0].sigma, 0.1, 0.01);
}

TEST(Stack, EachSliceHasItsOwnShareOfImpulses) {
  const auto hit = [](double share) { return Slice{{add_impulse_noise(ramp(96), share, 1)}}; };
  const std::vector<Restoration> results = denoise_stack({hit(0.05), hit(0.3)});
  EXPECT_NEAR(results[0].missing_fraction, 0.05, 0.005);
  EXPECT_NEAR(results[1].missing_fraction, 0.3, 0.005);
}

TEST(Tiles, LeaveNoSeamAndDoNotDependOnThreads) {
  const Image wide = crop(add_gaussian_noise(photograph("camera", 512), 0.1, 1), 200, 0, 48, 512);
  DenoiseOptions options{{.threads = 1}, Noise::gaussian, 0.1};
  const Image in_two = denoise({wide}, options).channels[0];
  const Image in_one = denoise({crop(wide, 0, 128, 48, 256)}, options).channels[0];
  const double half_a_level = 20 * std::log10(2 * 255);
  EXPECT_GT(psnr(crop(in_two, 0, 248, 48, 16), crop(in_one, 0, 120, 48, 16)), half_a_level);
  options.threads = 3;
  EXPECT_EQ(denoise({wide}, options).channels[0], in_two);
  options.progress = [](double) { return false; };
  EXPECT_THROW(denoise({wide}, options), Cancelled);
}

TEST(RealNoise, AnyShapeAndKindGivesFiniteValuesNearTheData) {
  Random random(1);
  const auto below = [&](int limit) { return static_cast<int>(limit * random.uniform()); };
  for (int trial = 0; trial < 200; ++trial) {
    const int rows = 1 + below(trial % 3 == 0 ? 6 : 60);
    const int cols = 1 + below(trial % 5 == 0 ? 6 : 60);
    const double scale = std::pow(10.0, below(41) - 20);
    const double light = std::pow(10.0, below(4) - 2);
    std::vector<Image> channels(1 + below(4));
    for (Image& channel : channels) {
      channel = scaled(crop(photograph("camera", 200), below(140), below(140), rows, cols), light);
      if (trial % 4 == 1) channel = photon_counts(channel);
      if (trial % 4 == 2) channel = with_grain(channel, 0.05 * light, trial);
      channel = scaled(channel, scale);
    }
    DenoiseOptions options;
    options.strength = std::array{1.0, 1.0, 1e-9, 1e9}[below(4)];
    if (below(2) == 0) options.noise = static_cast<Noise>(below(3));
    const ValueRange given = value_range(channels);
    for (const Image& channel : denoise(channels, options).channels) {
      for (const double value : channel.values()) {
        ASSERT_LE(std::abs(value - given.low), 2.0001 * given.width()) << trial;
      }
    }
  }
}

}  // namespace
}  // namespace elastica
