#include <gtest/gtest.h>

#include <cmath>
#include <utility>
#include <vector>

#include "solvers/dg/sweeper.hpp"
#include "tests/problems/samples.hpp"
#include "tests/problems/simd_targets.hpp"

namespace elastica {
namespace {

using namespace samples;

const std::vector<OrderOptions> every_order{{Ordering::natural},
                                            {Ordering::red_black},
                                            {Ordering::random},
                                            {Ordering::block, 6},
                                            {Ordering::colour}};

Image after_sweeps(Sweeper& sweeper, Image shape, const SweepSettings& settings, int sweeps = 1) {
  for (int i = 0; i < sweeps; ++i) sweeper.sweep(settings);
  sweeper.publish(shape);
  return shape;
}

/// The first root by doubling and bisection, on differences of the whole energy.
Image brute_force_sweep(const Problem& problem, Image u, double tau, const OrderOptions& order) {
  for (const Pixel pixel : pixel_order(order, u.rows(), u.cols(), problem.dependency_radius())) {
    double& value = u(pixel.row, pixel.col);
    const double old = value;
    const long double before = plain_energy(problem, u);
    const auto descends = [&](double beta) {
      value = old + beta;
      return plain_energy(problem, u) - before + beta * beta / tau < 0;
    };
    double low = descends(1e-9) ? 1e-9 : -1e-9;
    if (!descends(low)) low = 0;
    while (low != 0 && descends(2 * low)) low *= 2;
    double high = 2 * low;
    for (int i = 0; i < 42; ++i) (descends((low + high) / 2) ? low : high) = (low + high) / 2;
    value = old + low;
  }
  return u;
}

TEST(ReferenceSweep, EqualsBruteForce) {
  std::uint64_t seed = 0;
  for (const Model& model : models()) {
    for (const OrderOptions& order : every_order) {
      const Problem problem = random_problem(4, 6, model, ++seed);
      const Image start = seed % 3 == 0 ? problem.data() : uniform_image(4, 6, seed + 100);
      const Image u = after_sweeps(*reference_sweeper(problem, start, order), start, {0.3, 1e-12});
      EXPECT_LT(max_difference(u, brute_force_sweep(problem, start, 0.3, order)), 1e-9) << seed;
    }
  }
}

void expect_simd_equals_reference(int rows, int cols, const Model& model, double root_tolerance,
                                  double allowed) {
  const Problem problem = random_problem(rows, cols, model, rows + cols);
  const Image start = uniform_image(rows, cols, 77);
  const SweepSettings settings{0.1, root_tolerance};
  for (const OrderOptions& order : every_order) {
    const Image expected = after_sweeps(*reference_sweeper(problem, start, order), start, settings);
    on_every_target([&] {
      const Image u =
          after_sweeps(*simd_sweeper<double>(problem, start, order, 1), start, settings);
      EXPECT_LT(max_difference(u, expected), allowed)
          << rows << "×" << cols << ", ordering " << static_cast<int>(order.ordering);
    });
  }
}

TEST(SimdSweep, EqualsReferenceOnEverySmallSize) {
  for (int rows = 1; rows <= 7; ++rows) {
    for (int cols = 1; cols <= 7; ++cols) {
      for (const Model& model : models())
        expect_simd_equals_reference(rows, cols, model, 1e-12, 1e-9);
    }
  }
}

TEST(SimdSweep, EqualsReferenceAcrossVectorsAndTiles) {
  for (const auto& [rows, cols] : {std::pair{1, 70}, {70, 1}, {3, 41}, {58, 19}, {39, 67}}) {
    for (const int model : {0, 1})
      expect_simd_equals_reference(rows, cols, models()[model], 1e-12, 1e-8);
  }
}

// Roots are unique here, so starting from a guess must find the same ones.
TEST(SimdSweep, EqualsReferenceAtTheDefaultTolerance) {
  for (const int model : {1, 5}) expect_simd_equals_reference(31, 37, models()[model], 1e-6, 2e-5);
  expect_simd_equals_reference(31, 37, {.a = 0.13, .b = 0.02, .epsilon = 1e-2}, 1e-6, 2e-5);
}

TEST(SimdSweep, FloatFollowsDouble) {
  const Image start = noisy_disc(61, 35);
  for (const double b : {0.0, 0.02}) {
    const Problem problem(start, {.a = 0.13, .b = b, .epsilon = 1e-2});
    for (const OrderOptions& order : every_order) {
      const Image expected =
          after_sweeps(*simd_sweeper<double>(problem, start, order, 1), start, {0.1, 1e-5});
      on_every_target([&] {
        const Image u =
            after_sweeps(*simd_sweeper<float>(problem, start, order, 1), start, {0.1, 1e-5});
        EXPECT_LT(max_difference(u, expected), 1e-4);
      });
    }
  }
}

TEST(SimdSweep, IsBitIdenticalOnAnyThreadCount) {
  for (const int model : {0, 1}) {
    const Problem problem = random_problem(131, 101, models()[model], model);
    for (const OrderOptions& order : every_order) {
      const auto run = [&](int threads) {
        const auto sweeper = simd_sweeper<double>(problem, problem.data(), order, threads);
        const double decrease = sweeper->sweep({0.1, 1e-3}).decrease;
        return std::pair{decrease, after_sweeps(*sweeper, problem.data(), {0.1, 1e-3})};
      };
      const auto serial = run(1);
      for (const int threads : {2, 3, 7}) EXPECT_TRUE(run(threads) == serial) << threads;
    }
  }
}

std::vector<std::unique_ptr<Sweeper>> both_kernels(const Problem& problem, const Image& start) {
  std::vector<std::unique_ptr<Sweeper>> sweepers;
  sweepers.push_back(reference_sweeper(problem, start, {}));
  sweepers.push_back(simd_sweeper<double>(problem, start, {Ordering::colour}, 1));
  return sweepers;
}

TEST(Sweep, DissipatesTheSquaredStepOverTau) {
  constexpr double tau = 0.2;
  for (const Model& model : models()) {
    const Problem problem = random_problem(13, 18, model, 3);
    for (const auto& sweeper : both_kernels(problem, problem.data())) {
      Image before = problem.data();
      for (int i = 0; i < 5; ++i) {
        const SweepResult result = sweeper->sweep({tau, 1e-9});
        Image after = before;
        sweeper->publish(after);
        double step_square = 0;
        for (std::size_t j = 0; j < after.size(); ++j)
          step_square += std::pow(after[j] - before[j], 2);
        const auto decrease =
            static_cast<double>(plain_energy(problem, before) - plain_energy(problem, after));
        EXPECT_NEAR(step_square / tau, decrease, 1e-7 * decrease);
        EXPECT_NEAR(result.decrease, decrease, 1e-10 * decrease);
        EXPECT_NEAR(result.step_square, step_square, 1e-10 * step_square);
        before = after;
      }
    }
  }
}

TEST(Sweep, NeverRaisesTheEnergyWhateverTauAndTolerance) {
  std::vector<Model> hard = models();
  hard.push_back({.a = 0.13, .b = 0.5, .epsilon = 1e-8});
  for (const Model& model : hard) {
    const Problem problem = random_problem(9, 11, model, 5);
    for (int exponent = -6; exponent <= 6; exponent += 2) {
      for (const double tolerance : {1e-6, 0.5}) {
        for (const auto& sweeper : both_kernels(problem, problem.data())) {
          const long double first = plain_energy(problem, problem.data());
          long double energy = first;
          for (int i = 0; i < 8; ++i) {
            const long double next = plain_energy(
                problem,
                after_sweeps(*sweeper, problem.data(), {std::pow(10, exponent), tolerance}));
            ASSERT_LE(next, energy) << "tau 1e" << exponent << ", tolerance " << tolerance;
            energy = next;
          }
          EXPECT_LT(energy, first);
        }
      }
    }
  }
}

// A difference of two local energies would stall near a gradient of 1e-7.
TEST(Sweep, ReachesAGradientAtRounding) {
  const Problem problem(noisy_disc(12, 14), models()[0]);
  for (const auto& sweeper : both_kernels(problem, problem.data())) {
    Image gradient;
    problem.gradient(after_sweeps(*sweeper, problem.data(), {0.1, 1e-6}, 600), gradient);
    EXPECT_LT(max_difference(gradient, Image(12, 14)), 1e-11);
  }
}

}  // namespace
}  // namespace elastica
