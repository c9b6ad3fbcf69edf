// tests/python/test_python_halm.py compares the iterates with the method in dense matrices.
#include <gtest/gtest.h>

#include <memory>
#include <vector>

#include <elastica/blur.hpp>
#include <elastica/solver_table.hpp>

#include "tests/problems/samples.hpp"
#include "tests/problems/simd_targets.hpp"

namespace elastica {
namespace {

Summary run_halm(const Problem& problem, int iterations, int threads = 1) {
  return solve(problem, *make_solver("halm", {{"step_tolerance", 0.0}}), data_as_image(problem),
               {.stop = {.max_iterations = iterations, .tolerance = 0}, .threads = threads});
}

std::vector<Problem> halm_problems(int rows, int cols) {
  const Image noisy = samples::noisy_disc(rows, cols);
  Mask missing(rows, cols);
  for (std::size_t i = 0; i < missing.size(); i += 3) missing[i] = 1;
  const Model model{.a = 0.1, .b = 0.2};
  return {Problem(noisy, model), Problem(noisy, model, missing),
          Problem(noisy, {.a = 0.5, .b = 0.1, .fidelity = Fidelity::l1}),
          Problem(noisy, model, {}, std::make_shared<Blur>(gaussian_kernel(1), noisy.shape()))};
}

TEST(Halm, AgreesOnEveryTargetAndIsBitIdenticalOnAnyThreads) {
  for (const Problem& problem : halm_problems(131, 139)) {
    const Image serial = run_halm(problem, 4).image;
    for (const int threads : {2, 7}) EXPECT_TRUE(run_halm(problem, 4, threads).image == serial);
    on_every_target(
        [&] { EXPECT_LT(samples::max_difference(run_halm(problem, 4).image, serial), 1e-9); });
  }
}

TEST(Halm, GoesOnAfterAFirstStepThatLeavesTheImageAsItWas) {
  const Problem problem(samples::noisy_disc(16, 16), {.a = 0.1, .b = 0.02});
  ASSERT_LT(samples::max_difference(run_halm(problem, 1).image, problem.data()), 1e-14);
  const Summary summary = solve(problem, *make_solver("halm"), problem.data());
  EXPECT_EQ(summary.status, Status::converged);
  EXPECT_GT(summary.iterations, 20);
  EXPECT_LT(summary.energy, 0.7 * problem.energy(problem.data()));
}

TEST(Halm, HonoursTheSpacing) {
  const Image noisy = samples::noisy_disc(9, 12);
  const Image fine = run_halm(Problem(noisy, {.a = 0.05, .b = 0.01, .spacing = 0.5}), 5).image;
  EXPECT_TRUE(fine == run_halm(Problem(noisy, {.a = 0.1, .b = 0.08}), 5).image);
}

TEST(Halm, KeepsAFlatImageAndDataWithoutWeights) {
  for (const Problem& problem :
       {Problem(Image(3, 5), {.a = 0.1, .b = 0.1}), Problem(Image(1, 1, 0.5), {.a = 0.1, .b = 0.1}),
        Problem(samples::noisy_disc(5, 7), {})}) {
    const Summary summary = solve(problem, *make_solver("halm"), problem.data());
    EXPECT_EQ(summary.status, Status::converged);
    EXPECT_EQ(summary.iterations, 2);
    EXPECT_LT(samples::max_difference(summary.image, problem.data()), 1e-13);
  }
}

TEST(Halm, CountsItsWork) {
  const std::vector<Problem> problems = halm_problems(12, 12);
  const Counts denoising = run_halm(problems.front(), 5).counts;
  EXPECT_EQ(denoising.gradients, 5);
  EXPECT_EQ(denoising.proxes, 5);
  EXPECT_EQ(run_halm(problems[1], 5).counts.proxes, 10);
  EXPECT_EQ(run_halm(problems.back(), 5).counts.gradients, 10);
}

}  // namespace
}  // namespace elastica
