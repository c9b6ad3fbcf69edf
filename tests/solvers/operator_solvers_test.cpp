// Solvers on deblurring and zooming.
#include <gtest/gtest.h>

#include <cmath>
#include <string>

#include <elastica/block_means.hpp>
#include <elastica/blur.hpp>
#include <elastica/prox.hpp>
#include <elastica/solver_table.hpp>

#include "solvers/auto/inertial_state.hpp"
#include "solvers/continuation/continuation.hpp"
#include "solvers/dg/sweeper.hpp"
#include "tests/problems/simd_targets.hpp"
#include "tests/solvers/rival_cases.hpp"

namespace elastica {
namespace {

using namespace samples;

/// Both boundaries and a zoom, each with and without holes in the data. `side` is a multiple of 6.
std::vector<Problem> problems_with_operators(int side, const Model& model) {
  const Shape shape{side, side + 3};
  const std::vector<std::shared_ptr<const Operator>> operators{
      std::make_shared<Blur>(uniform_image(3, 4, 1), shape),
      std::make_shared<Blur>(motion_kernel(4, 30), shape, Boundary::periodic),
      std::make_shared<BlockMeans>(3, Shape{side / 3, side / 3 + 1})};
  std::vector<Problem> problems;
  for (const auto& forward : operators) {
    Image data(forward->data_shape().rows, forward->data_shape().cols);
    forward->apply(disc(shape.rows, shape.cols).data(), data.data(), 1);
    data = add_gaussian_noise(data, 0.03, 1);
    problems.emplace_back(data, model, Mask(), forward);
    problems.emplace_back(data, model, random_loss(data.rows(), data.cols(), 0.2, 1), forward);
  }
  return problems;
}

Image swept(Sweeper& sweeper, Image u, const SweepSettings& settings) {
  sweeper.sweep(settings);
  sweeper.publish(u);
  return u;
}

TEST(SweepWithAnOperator, DissipatesTheSquaredStepOverTau) {
  constexpr double tau = 0.4;
  for (const Model& model : {models()[0], models()[1], models()[2], models()[4]}) {
    for (const Problem& problem : problems_with_operators(6, model)) {
      const Image start = uniform_image(problem.rows(), problem.cols(), 4);
      for (const auto& sweeper :
           {reference_sweeper(problem, start, {}),
            std::unique_ptr<Sweeper>(simd_sweeper<double>(problem, start, {}, 1))}) {
        Image before = start;
        for (int i = 0; i < 4; ++i) {
          const Image after = swept(*sweeper, before, {tau, 1e-9});
          const auto decrease =
              static_cast<double>(plain_energy(problem, before) - plain_energy(problem, after));
          EXPECT_NEAR(squared_distance(before, after) / tau, decrease, 1e-7 * decrease);
          EXPECT_GT(decrease, 0);
          before = after;
        }
      }
    }
  }
}

TEST(SweepWithAnOperator, OnLanesAndThreadsIsTheScalarSweepInEveryOrder) {
  for (const Problem& problem :
       problems_with_operators(54, {.a = 0.02, .b = 0.002, .epsilon = 0.05})) {
    const Image start = data_as_image(problem);
    for (const std::string& name : ordering_names()) {
      const OrderOptions order{ordering_named(name)};
      const SweepSettings settings{0.5, 1e-9};
      const Image expected = swept(*reference_sweeper(problem, start, order), start, settings);
      on_every_target([&] {
        const Image serial =
            swept(*simd_sweeper<double>(problem, start, order, 1), start, settings);
        EXPECT_LT(max_difference(serial, expected), 1e-7) << name;
        EXPECT_TRUE(swept(*simd_sweeper<double>(problem, start, order, 3), start, settings) ==
                    serial);
      });
    }
  }
}

TEST(PassWithAnOperator, MeasuresThePlainEnergy) {
  for (const Model& model : {models()[0], models()[1], models()[4]}) {
    for (const Problem& problem : problems_with_operators(12, model)) {
      const Image u = uniform_image(problem.rows(), problem.cols(), 4);
      const auto truth = static_cast<double>(plain_energy(problem, u));
      InertialState state(problem, u, 1);
      EXPECT_NEAR(state.advance({.model = model, .step = 1, .penalty = 1}), truth, 1e-5 * truth);
      EXPECT_NEAR(state.energy_before(model), truth, 1e-5 * truth);
    }
  }
}

TEST(SolversWithAnOperator, AllThatMinimiseVReachTheOneMinimumOfTv) {
  for (const Problem& problem : problems_with_operators(12, {.a = 0.02, .epsilon = 1e-2})) {
    const Image start = data_as_image(problem);
    const SolveOptions options{.stop = {.max_iterations = 20000, .tolerance = 1e-14}};
    for (const SolverEntry& entry : solver_table()) {
      const Summary summary = solve(problem, *make_solver(entry), start, options);
      ASSERT_EQ(summary.status == Status::skipped, entry.name == "splitting") << entry.name;
      if (entry.name == "splitting" || entry.name == "halm") continue;  // They have no ε.
      Image gradient;
      problem.gradient(summary.image, gradient);
      EXPECT_LT(max_difference(gradient, Image(problem.rows(), problem.cols())), 2e-5)
          << entry.name;
    }
  }
}

TEST(SolversWithAnOperator, SkipTheL1FidelityAndSayWhy) {
  const Problem problem = problems_with_operators(6, models()[3]).front();
  for (const SolverEntry& entry : solver_table()) {
    const Summary summary = solve(problem, *make_solver(entry), problem.data());
    EXPECT_EQ(summary.status, Status::skipped);
    EXPECT_NE(summary.message.find("operator"), std::string::npos) << summary.message;
  }
}

TEST(AutoWithAnOperator, EndsAsLowAsIPianoAndGivesTheSameBitsOnAnyThreads) {
  for (const TvTerm tv : {TvTerm::smooth, TvTerm::exact}) {
    for (const Problem& problem :
         problems_with_operators(72, {.a = 0.01, .b = 0.001, .epsilon = 1e-3, .tv = tv})) {
      const Image start = data_as_image(problem);
      const StopRule rule{.max_iterations = 200};
      const Summary ours = solve(problem, *make_solver("auto"), start, {rule});
      EXPECT_LT(ours.energy,
                solve(problem, *make_solver("ipiano"), start, {rule}).energy * (1 + 1e-4));
      EXPECT_TRUE(solve(problem, *make_solver("auto"), start, {rule, 3}).image == ours.image);
    }
  }
}

TEST(ContinuationWithAnOperator, LeadsARivalThroughLargerEpsilonsAsAutoIsLed) {
  struct Recorder final : Solver {
    explicit Recorder(std::vector<double>& record) : seen(record) {}
    Capabilities capabilities() const override { return {.operators = true}; }
    void minimise(const Problem& problem, Image&, Monitor&) const override {
      seen.push_back(problem.model().epsilon);
    }
    std::vector<double>& seen;
  };
  std::vector<double> seen;
  SolverEntry entry;
  entry.make = [&](const Parameters&) { return std::make_unique<Recorder>(seen); };
  const auto solver = with_continuation(entry).make({{"continuation", "on"}});
  const Problem problem = problems_with_operators(6, {.a = 0.01, .b = 0.01, .epsilon = 1e-4})[0];
  solve(problem, *solver, problem.data(), {});
  ASSERT_EQ(seen.size(), 3U);
  for (int k = 0; k < 3; ++k) EXPECT_DOUBLE_EQ(seen[k], std::pow(10.0, -2 - k));
}

TEST(RegulariserProx, IsStationaryAndQuickerFromAnEarlierResult) {
  const Model model{.a = 0.5, .b = 0.05, .epsilon = 1e-4};
  constexpr double step = 0.1;
  Image v = noisy_disc(40, 30);
  const Image earlier = regulariser_prox(model, v, step).image;
  v = add_gaussian_noise(v, 1e-4, 2);
  EXPECT_LT(regulariser_prox(model, v, step, earlier).counts.work(),
            regulariser_prox(model, v, step).counts.work());

  const Image u = regulariser_prox(model, v, step, earlier, {.stop = {.tolerance = 1e-20}}).image;
  Image gradient = u;
  Regulariser(model).evaluate(u.shape(), u.data(), gradient.data());
  for (std::size_t i = 0; i < u.size(); ++i) ASSERT_NEAR(u[i] - v[i] + step * gradient[i], 0, 1e-7);
  EXPECT_EQ(regulariser_prox(model, v, 0).image, v);
}

}  // namespace
}  // namespace elastica
