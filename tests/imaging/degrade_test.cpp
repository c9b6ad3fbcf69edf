#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include <elastica/degrade.hpp>
#include <elastica/error.hpp>

#include "imaging/random.hpp"

namespace elastica {
namespace {

TEST(Random, FollowsTheEngineThatTheStandardFixes) {
  Random random(5489);
  for (int i = 1; i < 10000; ++i) random.uniform();
  EXPECT_EQ(random.uniform(), static_cast<double>(9981545732273789042ULL >> 11) * 0x1p-53);
}

TEST(Random, NormalIsThePolarMethodToRounding) {
  Random ours(3);
  Random plain(3);
  for (int i = 0; i < 10000; ++i) {
    const double x = 2 * plain.uniform() - 1;
    const double y = 2 * plain.uniform() - 1;
    const double square = x * x + y * y;
    if (square >= 1) continue;
    ASSERT_NEAR(ours.normal(), x * std::sqrt(-2 * std::log(square) / square), 1e-14);
  }
}

TEST(Degrade, GaussianNoiseHasItsMomentsAndIsNotClipped) {
  const Image noisy = add_gaussian_noise(Image(300, 300, 1.0), 0.2, 1);
  const auto moment = [&](int power) {
    double sum = 0;
    for (const double value : noisy.values()) sum += std::pow((value - 1) / 0.2, power);
    return sum / static_cast<double>(noisy.size());
  };
  EXPECT_NEAR(moment(1), 0, 0.015);
  EXPECT_NEAR(moment(2), 1, 0.02);
  EXPECT_NEAR(moment(4), 3, 0.15);
}

TEST(Degrade, ImpulsesHitTheExactShareWithBothColours) {
  const Image noisy = add_impulse_noise(Image(100, 200, 0.5), 0.25, 1);
  EXPECT_EQ(std::ranges::count(noisy.values(), 0.5), 15000);
  EXPECT_NEAR(std::ranges::count(noisy.values(), 1.0), 2500, 150);
  EXPECT_NEAR(std::ranges::count(noisy.values(), 0.0), 2500, 150);
}

TEST(Degrade, LossIsExactAndEven) {
  for (const double fraction : {0.0, 0.3, 0.95, 1.0}) {
    const Mask lost = random_loss(100, 100, fraction, 7);
    EXPECT_EQ(std::ranges::count(lost.values(), 1), std::lround(fraction * 10000));
    EXPECT_NEAR(std::ranges::count(lost.values().first(5000), 1), fraction * 5000, 100);
  }
}

TEST(Degrade, TheSeedDecides) {
  EXPECT_EQ(random_loss(9, 9, 0.5, 1), random_loss(9, 9, 0.5, 1));
  EXPECT_NE(random_loss(9, 9, 0.5, 1), random_loss(9, 9, 0.5, 2));
}

TEST(Degrade, RefusesImpossibleAmounts) {
  EXPECT_THROW(random_loss(2, 2, 1.5, 1), InputError);
  EXPECT_THROW(add_impulse_noise(Image(2, 2), NAN, 1), InputError);
  EXPECT_THROW(add_gaussian_noise(Image(2, 2), -1, 1), InputError);
}

}  // namespace
}  // namespace elastica
