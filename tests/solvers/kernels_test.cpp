// The three fast kernels against the plain energy, on every kind of problem.
#include <gtest/gtest.h>

#include <cmath>

#include "solvers/auto/inertial_state.hpp"
#include "solvers/dg/sweeper.hpp"
#include "tests/problems/samples.hpp"
#include "tests/problems/simd_targets.hpp"

namespace elastica {
namespace {

using namespace samples;

/// Calls check(problem, u, V(u), ∇V(u)). A random u lies on no kink.
template <class Check>
void on_every_kind(const Check& check) {
  for (const Shape shape : {Shape{1, 1}, {1, 6}, {5, 1}, {4, 17}}) {
    int kind = 0;
    for (const Problem& problem : every_kind(shape.rows, shape.cols)) {
      SCOPED_TRACE(testing::Message() << "kind " << kind++ << ", " << shape.cols << " columns");
      const Image u = uniform_image(shape.rows, shape.cols, 99);
      Image gradient = u;
      for (std::size_t i = 0; i < u.size(); ++i) gradient[i] = central_difference(problem, u, i);
      on_every_target(
          [&] { check(problem, u, static_cast<double>(plain_energy(problem, u)), gradient); });
    }
  }
}

TEST(EnergyKernel, IsThePlainEnergy) {
  on_every_kind([](const Problem& problem, const Image& u, double energy, const Image& expected) {
    Image gradient;
    EXPECT_NEAR(problem.gradient(u, gradient), energy, 1e-13);
    // For the exact TV term it gives the smooth one's gradient.
    if (problem.regulariser().smooth()) {
      EXPECT_LT(max_difference(gradient, expected), 1e-5);
    }
  });
}

// With no damping β is 1, so a pixel at rest moves by −2 step/D ∂V/∂u. D is unknown to the test,
// unless the data term is so stiff that it is all of D. In holes, the direction is checked.
TEST(PassKernel, MeasuresThePlainEnergyAndMovesDownItsGradient) {
  on_every_kind([](const Problem& problem, const Image& u, double energy, const Image& gradient) {
    constexpr double stiffness = 1e12;
    constexpr double alpha = 1e-3;
    constexpr double exact_flux =
        1e5;  // So high a penalty projects every flux onto the unit circle.
    InertialState state(problem, u, 1);
    const PassSettings settings{.model = problem.model(),
                                .step = alpha / 2 * stiffness,
                                .data_stiffness = stiffness,
                                .penalty = exact_flux};
    EXPECT_NEAR(state.advance(settings), energy, 1e-5 * energy);
    state.advance(settings);
    state.keep_before();
    Image moved = u;
    state.publish_kept(moved);
    for (int r = 0; r < u.rows(); ++r) {
      for (int c = 0; c < u.cols(); ++c) {
        const double slope = (u(r, c) - moved(r, c)) / alpha;
        if (!problem.data_term().known(r, c)) {
          EXPECT_GE(slope * gradient(r, c), 0);
        } else if (std::abs(u(r, c) - problem.data()(r, c)) > 20 * alpha) {  // No step over a kink.
          EXPECT_NEAR(slope, gradient(r, c), 2e-3 * (1 + std::abs(gradient(r, c))));
        }
      }
    }
  });
}

TEST(SweepKernel, LowersThePlainEnergyByWhatItSays) {
  on_every_kind([](const Problem& problem, const Image& u, double energy, const Image& gradient) {
    for (const double tau : {1e-7, 0.3}) {
      const auto sweeper = simd_sweeper<double>(problem, u, {Ordering::colour}, 1);
      const double decrease = sweeper->sweep({tau, 1e-9}).decrease;
      Image moved = u;
      sweeper->publish(moved);
      EXPECT_NEAR(decrease, energy - plain_energy(problem, moved), 1e-12);
      // As τ → 0 a sweep is a step down the gradient.
      for (std::size_t i = 0; i < u.size() && tau < 1e-6; ++i) {
        EXPECT_NEAR((u[i] - moved[i]) / tau, gradient[i], 1e-3);
      }
    }
  });
}

}  // namespace
}  // namespace elastica
