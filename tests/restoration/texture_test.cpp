#include "restoration/finishing/texture.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include <elastica/degrade.hpp>

#include "problems/compute/simd_targets.hpp"

#include <hwy/targets.h>

namespace elastica {
namespace {

Grid<float> waves(int rows, int cols, double amplitude, double sigma) {
  const Image noise = add_gaussian_noise(Image(rows, cols), sigma, 1);
  Grid<float> plane(rows, cols);
  for (int r = 0; r < rows; ++r) {
    for (int c = 0; c < cols; ++c) {
      plane(r, c) = static_cast<float>(amplitude * std::sin(0.9 * c + 0.4 * r) + noise(r, c));
    }
  }
  return plane;
}

double rms_difference(const Grid<float>& a, const Grid<float>& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += std::pow(a[i] - b[i], 2);
  return std::sqrt(sum / static_cast<double>(a.size()));
}

constexpr Bands unit_noise{1, 1, 1, 1, 1, 1, 1};

TEST(Texture, PassesEverythingThatIsFarAboveTheNoise) {
  for (int cols = 16; cols <= 140; cols += texture_grid) {
    const Grid<float> signal = waves(20, cols, 0, 1e4);
    const Grid<float> even(20, cols, 1);
    EXPECT_LT(rms_difference(recover_texture({signal, signal, even, {}, unit_noise}), signal), 1);
  }
}

TEST(Texture, RestoresAWeakenedWaveOnEveryInstructionSet) {
  const Grid<float> truth = waves(48, 76, 3, 0);
  const Grid<float> noisy = waves(48, 76, 3, 1);
  const Grid<float> weakened = waves(48, 76, 1, 0);
  const Grid<float> even(48, 76, 1);
  const Grid<float> edges = waves(48, 76, 50, 0);
  const Grid<float> first = recover_texture({noisy, weakened, even, {}, unit_noise});
  EXPECT_LT(rms_difference(first, truth), 0.45);
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    const Grid<float> alone = recover_texture({noisy, weakened, even, {}, unit_noise});
    const Grid<float> guided =
        recover_texture({noisy, weakened, even, edges, unit_noise, Role::colour});
    hwy::SetSupportedTargetsForTest(0);
    EXPECT_LT(rms_difference(alone, first), 1e-4) << hwy::TargetName(target);
    EXPECT_LT(rms_difference(guided, truth), 0.8 * rms_difference(alone, truth));
  }
}

}  // namespace
}  // namespace elastica
