#include <gmock/gmock.h>

#include <numeric>

#include <elastica/degrade.hpp>
#include <elastica/metrics.hpp>
#include <elastica/restore.hpp>
#include <elastica/solver_table.hpp>

#include "imaging/random.hpp"
#include "tests/imaging/refusal.hpp"
#include "tests/restoration/pictures.hpp"

namespace elastica {
namespace {

using testing::HasSubstr;

Image noisy_camera(int side = 48) { return add_gaussian_noise(photograph("camera", side), 0.1, 1); }

TEST(Denoise, MeasuresAndRemovesGaussianNoise) {
  const Image clean = photograph("flower");
  for (const double sigma : {0.04, 0.1, 0.2}) {
    const Image noisy = add_gaussian_noise(clean, sigma, 1);
    const Restoration result = denoise({noisy});
    EXPECT_EQ(result.noise, Noise::gaussian);
    EXPECT_NEAR(result.sigma, sigma, 0.12 * sigma);
    EXPECT_GT(psnr(result.channels[0], clean), psnr(noisy, clean) + 30 * sigma);
  }
}

TEST(Denoise, RecoveringTextureImprovesOnTheModelAlone) {
  const Image clean = photograph("building", 91);
  const Image noisy = add_gaussian_noise(clean, 0.08, 1);
  const Restoration finished = denoise({noisy});
  const Restoration alone = denoise({noisy}, {{.epsilon = finished.model.epsilon}});
  EXPECT_GT(psnr(finished.channels[0], clean), psnr(alone.channels[0], clean) + 0.3);
}

TEST(Denoise, DoesNotTakeClippedNoiseOrFineLinesForImpulses) {
  DenoiseOptions only_look;
  only_look.strength = 0;
  for (const char* name : {"camera", "mri", "building"}) {
    for (const double sigma : {0.0, 0.05, 0.2, 0.35}) {
      const Image noisy = clipped(add_gaussian_noise(photograph(name, 256), sigma, 1));
      EXPECT_EQ(denoise({noisy}, only_look).noise, Noise::gaussian) << name << ' ' << sigma;
    }
  }
  Image chessboard(100, 100);
  for (int r = 0; r < 100; ++r) {
    for (int c = 0; c < 100; ++c) chessboard(r, c) = (r / 25 + c / 25) % 2;
  }
  const Image soft = downscale(chessboard, 75, 75);
  EXPECT_EQ(denoise({clipped(add_gaussian_noise(soft, 0.03, 1))}, only_look).noise,
            Noise::gaussian);
  Image drawing(64, 64, 1.0);
  for (int i = 0; i < 64; ++i) drawing(i, i) = drawing(20, i) = drawing(i, 41) = 0;
  EXPECT_GT(psnr(denoise({drawing}).channels[0], drawing), 60);
}

TEST(Denoise, RemovesTheBiasOfClippedNoise) {
  Image halves(64, 64, 0.5);
  std::fill_n(halves.data(), halves.size() / 2, 0.05);
  const Image result = denoise({clipped(add_gaussian_noise(halves, 0.2, 1))}).channels[0];
  constexpr int count = 24 * 64;
  // The noisy pixels have the mean 0.107 there.
  EXPECT_NEAR(std::accumulate(result.data(), result.data() + count, 0.0) / count, 0.05, 0.025);
}

TEST(Denoise, FindsSaltAndPepperAndLeavesTheOtherPixels) {
  const Image clean = tinted(photograph("flower"))[0];
  for (const double fraction : {0.003, 0.25, 0.7}) {
    const Image noisy = add_impulse_noise(clean, fraction, 1);
    const Restoration result = denoise({noisy});
    EXPECT_EQ(result.noise, Noise::impulse);
    EXPECT_NEAR(result.missing_fraction, fraction, 0.002);
    EXPECT_GT(psnr(result.channels[0], clean), 22 - 10 * std::log10(fraction));
    for (std::size_t i = 0; i < clean.size(); ++i) {
      ASSERT_TRUE(noisy[i] != clean[i] || result.channels[0][i] == clean[i]);
    }
  }
}

TEST(Denoise, KeepsRealBlackAndWhiteAmongImpulses) {
  Image clean(60, 60, 0.5);
  std::fill_n(clean.row(0), 20 * 60, 0);
  std::fill_n(clean.row(40), 20 * 60, 1);
  EXPECT_GT(psnr(denoise({add_impulse_noise(clean, 0.2, 1)}).channels[0], clean), 28);
}

TEST(Denoise, RemovesImpulsesOfRandomValue) {
  const Image clean = photograph("camera");
  Image noisy = clean;
  Random random(1);
  for (double& value : noisy.values()) {
    if (random.uniform() < 0.2) value = random.uniform();
  }
  const Restoration result = denoise({noisy});
  EXPECT_EQ(result.noise, Noise::impulse);
  EXPECT_GT(psnr(result.channels[0], clean), psnr(noisy, clean) + 9);
}

TEST(Denoise, ColourBeatsTheChannelsApart) {
  const std::vector<Image> clean = tinted(photograph("building", 64));
  for (const auto add_noise : {add_gaussian_noise, add_impulse_noise}) {
    std::vector<Image> noisy = clean;
    std::vector<Image> apart = clean;
    for (int k = 0; k < 3; ++k) {
      noisy[k] = add_noise(clean[k], 0.1, k);
      apart[k] = denoise({noisy[k]}).channels[0];
    }
    EXPECT_GT(psnr(denoise(noisy).channels, clean), psnr(apart, clean) + 1);
  }
}

TEST(Denoise, GreyStoredAsColourGivesTheGreyResult) {
  const Image noisy = noisy_camera();
  const Restoration grey = denoise({noisy});
  const Restoration colour = denoise({noisy, noisy, noisy});
  EXPECT_NEAR(colour.sigma, grey.sigma, 1e-12);
  for (const Image& channel : colour.channels) EXPECT_GT(psnr(channel, grey.channels[0]), 80);
}

TEST(Denoise, TheScaleOfTheValuesDoesNotMatter) {
  const Image noisy = noisy_camera();
  const Image expected = denoise({noisy}).channels[0];
  for (const double scale : {1e-12, 255.0, 1e30}) {
    const Image scaled = changed(noisy, [&](double value) { return (value - 1000) * scale; });
    const Image result = denoise({scaled}).channels[0];
    EXPECT_GT(psnr(changed(result, [&](double value) { return value / scale + 1000; }), expected),
              70);
  }
}

TEST(Denoise, GivenWeightsLeadToTheirMinimumWithEverySolver) {
  const Image noisy = noisy_camera(32);
  const Model model{.a = 0.1, .b = 0.01, .epsilon = 1e-3};
  const Problem problem(noisy, model);
  const double least = solve(problem, *make_solver("lbfgs"), noisy).energy;
  DenoiseOptions options{{.a = model.a, .b = model.b, .epsilon = model.epsilon}};
  for (const SolverEntry& entry : solver_table()) {
    options.solver = entry.name;
    const bool own_discretisation = entry.name == "splitting" || entry.name == "halm";
    const double bound = (own_discretisation ? 1.05 : 1.002) * least;
    EXPECT_LT(problem.energy(denoise({noisy}, options).channels[0]), bound) << entry.name;
  }
}

TEST(Denoise, LeavesAloneWhatNeedsNothing) {
  for (const auto& [rows, cols] : {std::pair(1, 1), {1, 64}, {64, 1}, {2, 3}, {20, 20}}) {
    for (const double value : {0.0, 0.3, 1.0}) {
      const std::vector<Image> flat = {Image(rows, cols, value), Image(rows, cols, 0.7),
                                       Image(rows, cols, 0.1)};
      EXPECT_EQ(denoise(flat).channels, flat);
      EXPECT_EQ(denoise({flat[0]}, {{}, Noise::impulse}).channels[0], flat[0]);
      EXPECT_EQ(denoise({flat[0]}, {{}, Noise::gaussian, 0.1}).channels[0], flat[0]);
    }
  }
  for (const Image& noisy : {clipped(noisy_camera()), add_impulse_noise(noisy_camera(), 0.3, 1)}) {
    EXPECT_EQ(denoise({noisy}, {{.a = 0, .b = 0}}).channels[0], noisy);
  }
}

TEST(Denoise, SmoothsASingleRowOrColumn) {
  for (const Image& flat : {Image(1, 64, 0.5), Image(64, 1, 0.5)}) {
    const Image noisy = add_gaussian_noise(flat, 0.1, 1);
    EXPECT_GT(psnr(denoise({noisy}).channels[0], flat), psnr(noisy, flat) + 2);
  }
}

TEST(Denoise, StrengthSmoothsMoreAndThreadsChangeNothing) {
  const Image noisy = noisy_camera();
  const Image usual = denoise({noisy}, {{.threads = 1}}).channels[0];
  EXPECT_EQ(denoise({noisy}, {{.threads = 3}}).channels[0], usual);
  EXPECT_LT(psnr(denoise({noisy}, {{.strength = 2}}).channels[0], noisy), psnr(usual, noisy) - 0.5);
}

TEST(Denoise, ReportsProgressAndCanBeCancelled) {
  std::vector<double> shares;
  DenoiseOptions options;
  options.progress = [&](double share) {
    shares.push_back(share);
    return true;
  };
  const Image clean = photograph("camera", 48);
  for (const auto& noisy : {tinted(noisy_camera()), {add_impulse_noise(clean, 0.2, 1)}}) {
    shares.clear();
    denoise(noisy, options);
    ASSERT_GT(shares.size(), 3);
    EXPECT_TRUE(std::ranges::is_sorted(shares));
    EXPECT_LT(shares[shares.size() - 2], 1);
    EXPECT_EQ(shares.back(), 1);
  }

  options.progress = [](double share) { return share == 0; };
  EXPECT_THROW(denoise({noisy_camera()}, options), Cancelled);
  options.progress = [](double share) { return share == 0 ? true : throw std::range_error(""); };
  EXPECT_THROW(denoise({noisy_camera()}, options), std::range_error);
}

TEST(Denoise, RefusesBadInput) {
  Image image(4, 5);
  const auto refusal = [&](const DenoiseOptions& options) {
    return refusal_of([&] { denoise({image}, options); });
  };
  EXPECT_THAT(refusal({{.a = -1}}), HasSubstr("weight a"));
  EXPECT_THAT(refusal({{.b = INFINITY}}), HasSubstr("weight b"));
  EXPECT_THAT(refusal({{.epsilon = 0}}), HasSubstr("epsilon"));
  EXPECT_THAT(refusal({{.strength = NAN}}), HasSubstr("strength"));
  EXPECT_THAT(refusal({{}, Noise::impulse, 0.1}), HasSubstr("sigma"));
  image(2, 3) = NAN;
  EXPECT_THAT(refusal({}), HasSubstr("(NaN) at row 2, column 3"));
  EXPECT_THROW(denoise({}), InputError);
  EXPECT_THROW(denoise({Image(2, 2), Image(2, 3)}), InputError);
}

}  // namespace
}  // namespace elastica
